"""The list of checks. It loads no Sage, so that bad options are refused at once."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from typing import Literal, NamedTuple

from polargrass_verification.harness.cases import Case, Passed, Space


class Check(NamedTuple):
    """``home`` names a function under ``checks``; ``subject`` is what that function looks at."""

    home: str
    subject: Literal["field", "form", "enumerator", "library"]
    # Where it makes no sense, a check is planned only if it is asked for by name.
    covers: Callable[[Space], bool] = lambda space: True

    def function(self) -> Callable[[Case], Passed]:
        found: Callable[[Case], Passed] = pkgutil.resolve_name(f"{__package__}.checks.{self.home}")
        return found

    def narrow(self, space: Space) -> Space:
        """Forget the parameters on which the check does not depend."""
        if self.subject == "field":
            return Space("", 0, 0, space.q)
        return space._replace(k=0) if self.subject == "form" else space


CHECKS = {
    "field": Check("arithmetic:field", "field"),
    "matrices": Check("matrices:matrices", "field"),
    "form": Check("arithmetic:form", "form"),
    "basis": Check("own_forms:basis", "form", lambda s: s.family != "linear"),
    "points": Check("listed:points", "enumerator"),
    "fining": Check("listed:fining", "enumerator", lambda s: s.family != "linear" or s.k < s.n),
    "counts": Check("listed:counts", "enumerator"),
    "order": Check("listed:order", "enumerator"),
    "samples": Check("sampled:samples", "enumerator"),
    "membership": Check("sampled:membership", "enumerator"),
    "prefixes": Check("prefixes:prefixes", "library"),
    "random": Check("uniformity:random", "library"),
    "fast-paths": Check("fast_paths:fast_paths", "library"),
    "code": Check("codes:code", "library"),
    "dimension": Check("codes:dimension", "library"),
    "symbols": Check("codes:symbols", "library"),
    "unencode": Check("codec:unencode", "library"),
    "local": Check("codec:local", "library"),
    "decode": Check("decoding:decode", "library"),
    "weights": Check("weights:weights", "library"),
    "distance": Check("weights:distance", "library"),
    "distance-only": Check("distance_only:distance_only", "library"),
    "bounds": Check("bounds:bounds", "library"),
    "line-weights": Check(
        "line_weights:line_weights", "library", lambda s: (s.family, s.k) == ("symplectic", 2)
    ),
}
