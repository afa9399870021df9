"""Draw how the time to unrank a line grows in n and in q: `python benchmarks/plot_growth.py`."""

from __future__ import annotations

import io
from pathlib import Path

from bench_enumerator import per_item
from matplotlib.figure import Figure

from polargrass import PolarGrassmannian
from polargrass._runtime import atomic_write
from polargrass._spaces import PAPER_FAMILIES
from polargrass_verification.paper.enumerator import PaperEnumerator

TARGET = Path(__file__).resolve().parent.parent / "docs" / "growth.png"
RANKS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
ORDERS = (2, 3, 5, 7, 11, 31, 101, 307, 1009, 3001, 10007)
# The paper's algorithm takes seconds for one line past these.
PAPER_LIMITS = {"n": 100, "q": 31}


def _microseconds(enumerator: type, family: str, n: int, q: int) -> float:
    space = enumerator(family, n, 2, q)
    if enumerator is PaperEnumerator:
        return 1e6 * per_item(space, 3)["unrank"]
    return 1e6 * per_item(space, 10 if q > 300 else 50, 2_000 if q < 10 else 0)["unrank"]


def main() -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    sweeps = (("n", RANKS, {"q": 3}), ("q", ORDERS, {"n": 10}))
    for axes, (name, values, fixed) in zip(panels, sweeps, strict=True):
        for family, colour in zip(PAPER_FAMILIES, ("tab:blue", "tab:orange"), strict=True):
            for enumerator, label, style, shown in (
                (PolarGrassmannian, "polargrass", "o-", values),
                (
                    PaperEnumerator,
                    "the paper",
                    "s--",
                    [x for x in values if x <= PAPER_LIMITS[name]],
                ),
            ):
                times = [_microseconds(enumerator, family, **fixed, **{name: x}) for x in shown]
                axes.loglog(shown, times, style, color=colour, label=f"{family}, {label}")
        ((other, value),) = fixed.items()
        axes.set(xlabel=name, title=f"Growth in {name}, with {other} = {value}")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("microseconds to unrank a line")
    panels[0].legend()
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=110, metadata={"Software": None})
    atomic_write(TARGET, picture.getvalue())


if __name__ == "__main__":
    main()
