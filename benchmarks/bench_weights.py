"""Whole weight distributions, against the time T that Sage needs for symplectic (3,2,3).

Each code has a new process and an empty store. A time covers the choice of method, the generator
matrix and the engine's own checks, with the kernels loaded. Sage's covers its search alone.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Measurement, duration, in_new_process, memory, seconds, speedup

Code = tuple[str, int, int, int]

BESIDE_SAGE = (("symplectic", 3, 2, 3), ("symplectic", 4, 2, 2))
IN_A_TENTH_OF_T = (
    *(("orthogonal", *code) for code in ((3, 2, 3), (3, 2, 4), (4, 2, 2))),
    *(("symplectic", *code) for code in ((4, 3, 2), (4, 4, 2), (4, 2, 3), (3, 3, 5))),
)
IN_T = (
    *(("orthogonal", *code) for code in ((3, 3, 3), (3, 3, 4), (3, 2, 5))),
    *(("symplectic", *code) for code in ((4, 4, 3), (5, 2, 2))),
)
STRETCH = (
    *(("orthogonal", *code) for code in ((4, 2, 3), (5, 2, 2))),
    *(("symplectic", *code) for code in ((4, 3, 3), (4, 4, 4))),
)
# Between them these load the kernels for short and long codes, with and without a group.
WARM_UP = (("symplectic", 2, 2, 3), ("symplectic", 3, 3, 3), ("symplectic", 3, 2, 7))


def _name(code: Code) -> str:
    return "{} ({},{},{})".format(*code)


def _ours(code: Code, peaks: dict[Code, float]) -> tuple[float, dict[int, int]]:
    with TemporaryDirectory() as folder:
        saved = Path(folder, "weights.json")
        elapsed, peaks[code] = in_new_process(
            f"import json, os, pathlib; os.environ['POLARGRASS_CACHE'] = {folder!r}\n"
            f"for other in {WARM_UP}: PolarGrassmannCode(*other).weight_distribution()\n"
            f"started = time.perf_counter()\n"
            f"weights = PolarGrassmannCode(*{code}).weight_distribution()\n"
            f"pathlib.Path({str(saved)!r}).write_text(json.dumps(list(weights.items())))"
        )
        return elapsed, dict(json.loads(saved.read_text()))


def _sages(code: Code) -> tuple[float, dict[int, int]]:
    from polargrass_sage.oracle import SageCode

    sage = SageCode(*code)
    # Sage remembers the distribution, so only the timed call searches.
    return seconds(sage.linear_code.weight_distribution), sage.weight_distribution()


def run() -> Iterator[Measurement]:
    peaks: dict[Code, float] = {}
    sage_times = []
    for code in BESIDE_SAGE:
        (ours, weights), (theirs, expected) = _ours(code, peaks), _sages(code)
        if weights != expected:
            raise AssertionError(f"the weights of {_name(code)} differ from Sage's")
        sage_times.append(theirs)
        yield speedup(f"{_name(code)} against Sage on the same code", ours, theirs, 200)
    for codes, target in ((IN_A_TENTH_OF_T, 10), (IN_T, 1), (STRETCH, None)):
        for code in codes:
            ours, weights = _ours(code, peaks)
            work = f"{_name(code)}, d = {min(filter(None, weights))}"
            if target is None:
                yield Measurement(work, f"{duration(ours)}, or {ours / sage_times[0]:.2g} T")
            else:
                yield speedup(f"{work}, against T", ours, sage_times[0], target)
    largest = max(peaks, key=peaks.__getitem__)
    yield memory(f"memory, the most of any code: {_name(largest)}", peaks[largest], 4000)
