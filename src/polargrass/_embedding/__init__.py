"""The Plücker embedding, and encoding with it."""

from polargrass._embedding.code import Code, check_array
