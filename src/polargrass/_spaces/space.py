"""All that the rest of the library knows of a family. Each family overrides what differs."""

from __future__ import annotations

from polargrass._spaces.coordinates import Coordinates
from polargrass._spaces.isometries import Isometries
from polargrass._spaces.residues import Residues


class Space(Coordinates, Isometries, Residues):
    """A vector space with a standard form."""
