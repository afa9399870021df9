"""Enumerators that stop at a known point, so that a test can act in the middle of a run."""

import os
import time
from pathlib import Path

from polargrass import PolarGrassmannian


class Waits(PolarGrassmannian):
    """Leaves its process's number in the current folder, and goes on once `go` is there."""

    def unrank(self, rank):
        Path(f"waiting-{os.getpid()}").touch()
        while not Path("go").exists():
            time.sleep(0.02)
        return super().unrank(rank)
