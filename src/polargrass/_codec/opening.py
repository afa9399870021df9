"""The way to the decoder, which loads NumPy and Numba and holds the generator matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING

from polargrass._embedding import Code, check_array

if TYPE_CHECKING:
    from polargrass._codec.decoder import Decoder


def open_decoder(code: Code) -> Decoder:
    entries = code.length() * code.dimension()
    check_array("the decoder's generator matrix", entries, "correct_locally needs none")
    from polargrass._codec.decoder import Decoder

    return Decoder(code)
