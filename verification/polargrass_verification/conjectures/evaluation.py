"""The exact value of a parsed term, within a fixed allowance of work."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction

from polargrass_verification.conjectures.arithmetic import (
    FUNCTIONS,
    NoValueError,
    RunawayError,
    bits,
    power,
    require_size,
    whole,
)
from polargrass_verification.conjectures.parser import Term

# One unit is an operation on small numbers; long ones cost more, as schoolbook division does.
_MAX_WORK = 100_000
_OPERATIONS: dict[str, Callable[..., Fraction | int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "mod": operator.mod,
    "^": power,
    "negate": operator.neg,
    "sum": operator.add,
    "prod": operator.mul,
    **{name: function.apply for name, function in FUNCTIONS.items()},
}


def evaluate(
    term: Term, values: Mapping[str, int], weights: Mapping[int, int] | None = None
) -> Fraction:
    """Return the value, or raise ``NoValueError`` naming the part that has none.

    ``weights`` is the distribution that A(w) reads.

    >>> from polargrass_verification.conjectures.parser import parse
    >>> evaluate(parse("sum(q^-i, i=0..n) < 2").sides[0], {"q": 2, "n": 3})
    Fraction(15, 8)
    """
    return _Evaluation(weights).value(term, values)


def evaluate_known_parts(term: Term, values: Mapping[str, int]) -> None:
    """Raise now for any part that fails whatever the missing letters turn out to be."""
    _Evaluation().known_parts(term, values)


class _Evaluation:
    def __init__(self, weights: Mapping[int, int] | None = None) -> None:
        self.work = 0
        self.operations = dict(_OPERATIONS)
        if weights is not None:
            self.operations["A"] = lambda weight: weights.get(whole(weight), 0)

    def known_parts(self, term: Term, values: Mapping[str, int]) -> None:
        if term.letters <= values.keys():
            self.value(term, values)
        else:
            for operand in term.operands:
                self.known_parts(operand, values)

    def value(self, term: Term, values: Mapping[str, int]) -> Fraction:
        if term.operator in ("number", "letter"):
            return Fraction(term.name if term.operator == "number" else values[term.name])
        if term.operator not in ("sum", "prod"):
            return self.apply(term, *(self.value(operand, values) for operand in term.operands))
        body, *limits = term.operands
        low, high = (self.value(limit, values) for limit in limits)
        if low.denominator != 1 or high.denominator != 1:
            raise NoValueError(f"{term.source} needs integer limits")
        if high - low > _MAX_WORK:
            raise RunawayError(f"{term.source} is too large: it has more than {_MAX_WORK} terms")
        total = Fraction(term.operator == "prod")
        for index in range(whole(low), whole(high) + 1):
            total = self.apply(term, total, self.value(body, {**values, term.name: index}))
        return total

    def apply(self, term: Term, *operands: Fraction) -> Fraction:
        try:
            result = Fraction(self.operations[term.operator](*operands))
            require_size(bits(result))
        except ZeroDivisionError:
            raise NoValueError(f"{term.source} divides by zero") from None
        except NoValueError as error:
            raise type(error)(f"{term.source} {error}") from None
        self.work += 1 + (max(map(bits, (result, *operands))) // 4096) ** 2
        if self.work > _MAX_WORK:
            raise RunawayError(f"{term.source} is too large: it takes too many operations")
        return result
