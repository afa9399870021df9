"""A weight distribution with the record of how it was found, and its JSON document."""

from __future__ import annotations

import re
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Any

from polargrass._algebra import Row, describe, field_vector
from polargrass._embedding import Code
from polargrass._engine import word_weight
from polargrass._weights.identities import Check, check_identities
from polargrass._weights.line_formula import has_line_formula
from polargrass._weights.words import Word, lightest_minor, word_of

FORMAT_VERSION = 1

_FORMULA = "formula"


@dataclass(frozen=True)
class Method:
    """The group stabilises a subspace of dimension ``stabilised``; 0 stands for no group."""

    seed: int
    stabilised: int
    generators: int
    layers: list[int]
    orbits: list[int]

    @property
    def evidence(self) -> str:
        return "exact by symmetry" if self.layers else "exhaustive"


@dataclass(frozen=True)
class Weights:
    """``witness`` is a message of the least non-zero weight. The formula has no ``method``."""

    code: Code
    weights: dict[int, int]
    witness: Row
    method: Method | None

    @property
    def minimum_distance(self) -> int:
        return min(filter(None, self.weights), default=0)

    @property
    def word(self) -> Word:
        return word_of(self.code.coordinates, self.witness)

    @property
    def evidence(self) -> str:
        return self.method.evidence if self.method else _FORMULA

    @cached_property
    def checks(self) -> list[Check]:
        """What can be checked without finding the weights again."""
        return [*check_identities(self.code, self.weights), self._check_witness()]

    def _check_witness(self) -> Check:
        if self.method:
            weight = word_weight(self.code, self.witness)
            detail = f"the witness encodes to a word of weight {weight}"
        else:
            weight, minor = lightest_minor(self.code)
            if self.word != minor:
                return Check("witness", "failed", "the formula's witness is the first minor alone")
            detail = f"prefix counts give the witness the weight {describe(weight)}"
        return Check.of("witness", 0 < weight == self.minimum_distance, detail)

    def document(self) -> dict[str, Any]:
        return {
            **header(self.code),
            "minimum_distance": self.minimum_distance,
            "weights": {str(weight): count for weight, count in self.weights.items()},
            "witness": list(self.witness),
            "evidence": self.evidence,
            "method": self.method and asdict(self.method),
        }


def header(code: Code) -> dict[str, Any]:
    return {"format_version": FORMAT_VERSION, **code_record(code)}


def code_record(code: Code) -> dict[str, Any]:
    return {
        "family": code.family,
        "n": code.n,
        "k": code.k,
        "q": code.q,
        "length": code.length(),
        "dimension": code.dimension(),
    }


def entry(document: Any, key: str, kind: type) -> Any:
    if not isinstance(document, dict) or key not in document:
        raise ValueError(f'it has no "{key}", so it is not the output of `weights --json`')
    if type(document[key]) is not kind:
        names = {int: "an integer", str: "a string", list: "a list", dict: "an object"}
        raise ValueError(f'"{key}" must be {names[kind]}')
    return document[key]


def read_code(document: Any) -> Code:
    if (version := entry(document, "format_version", int)) != FORMAT_VERSION:
        raise ValueError(
            f"it has format version {version}, and this release reads {FORMAT_VERSION}"
        )
    if "classes" in document:
        raise ValueError("it holds polynomials in q, and no result for one field")
    numbers = (entry(document, key, int) for key in "nkq")
    code = Code(entry(document, "family", str), *numbers)
    if document.get("bounds"):
        raise ValueError("it holds bounds only, and no exact result")
    return code


def read_weights(document: Any, code: Code) -> dict[int, int]:
    counts, weights = entry(document, "weights", dict), {}
    numeral = re.compile(f"0|[1-9][0-9]{{0,{code.length().bit_length() // 3}}}")
    for key in counts:
        if not numeral.fullmatch(key) or int(key) > code.length():
            raise ValueError(f"{key[:40]!r} is not a weight of this code")
        weights[int(key)] = entry(counts, key, int)
    return dict(sorted(weights.items()))


def from_document(document: Any) -> Weights:
    """Read a document without trusting it; ValueError says what is malformed."""
    code = read_code(document)
    weights = read_weights(document, code)
    try:
        symbols = entry(document, "witness", list)
        witness = field_vector(symbols, code.q, "the witness", code.dimension())
    except TypeError as error:
        raise ValueError(str(error)) from None
    if document.get("evidence") == _FORMULA and has_line_formula(code):
        return Weights(code, weights, witness, None)
    return Weights(code, weights, witness, read_method(entry(document, "method", dict), code))


def read_method(record: dict[str, Any], code: Code) -> Method:
    entries = (entry(record, f.name, int if f.type == "int" else list) for f in fields(Method))
    method = Method(*entries)
    if not (
        all(type(count) is int and count > 0 for count in method.layers + method.orbits)
        and min(method.seed, method.generators, method.stabilised) >= 0
        and method.stabilised <= code.n
        and len(method.layers) == len(method.orbits)
        and sum(method.layers) < code.dimension()
        and bool(method.layers) == bool(method.stabilised) == bool(method.generators)
    ):
        raise ValueError('"method" describes no possible computation for this code')
    return method
