"""What is known of a minimum distance that is out of reach."""

from __future__ import annotations

from typing import NamedTuple


class DistanceBounds(NamedTuple):
    """``lower`` is proved. ``upper`` is the exact weight of a word that was found.

    That word is the sum of the minors ``word`` = {columns: factor}, with the columns from 0.
    """

    lower: int
    upper: int
    word: dict[tuple[int, ...], int]
