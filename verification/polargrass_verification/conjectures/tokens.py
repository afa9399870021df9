"""The words of a formula. Plain, Python, Unicode and LaTeX spellings become one set of tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from polargrass_verification.conjectures.arithmetic import FUNCTIONS

MAX_LENGTH = 2000

_SPELLINGS = {
    "=": ["=", "=="],
    "!=": ["!=", "<>", "≠", r"\ne", r"\neq"],
    "<=": ["<=", "≤", "⩽", r"\le", r"\leq", r"\leqslant"],
    ">=": [">=", "≥", "⩾", r"\ge", r"\geq", r"\geqslant"],
    "<": ["<", r"\lt"],
    ">": [">", r"\gt"],
    "+": ["+"],
    "-": ["-", "−", "–"],
    "*": ["*", "×", "·", "⋅", "∗", r"\cdot", r"\times"],
    "/": ["/", "÷"],
    "//": ["//"],
    "mod": ["%", "mod", r"\bmod"],
    "^": ["^", "**"],
    "{": ["{", r"\{"],
    "}": ["}", r"\}"],
    "⌊": ["⌊", r"\lfloor"],
    "⌋": ["⌋", r"\rfloor"],
    "⌈": ["⌈", r"\lceil"],
    "⌉": ["⌉", r"\rceil"],
    "frac": [r"\frac", r"\dfrac", r"\tfrac"],
    "choose": ["choose", r"\choose"],
    "brack": [r"\brack"],
    "prod": ["prod", "product", "∏", r"\prod"],
    "sum": ["sum", "∑", r"\sum"],
    **{mark: [mark] for mark in ("(", ")", "[", "]", ",", "!", "_", "..", "range")},
    **{name: [name, name.capitalize(), "\\" + name] for name in FUNCTIONS},
}
_KINDS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings}
_KINDS |= dict.fromkeys(["binom", "comb", r"\binom", r"\dbinom", r"\tbinom"], "binomial")
_KINDS |= dict.fromkeys(["q_binomial", "gaussian_binomial"], "qbinomial")

_LAYOUT = r"\s+|\$|\\[,;:! ]|\\(?:left|right|[bB]igg?[lr]?|displaystyle|limits|q?quad)(?![A-Za-z])"
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏⁱ"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789+-nki")
_MIN = r"(?:\\?min|\\(?:mathrm|text|operatorname)\{min\}|\\rm min)"
_PERP = r"(?:\\perp|\\bot|⊥)"
_PATTERN = re.compile(
    rf"(?P<layout>{_LAYOUT})|(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<raised>[{_SUPERSCRIPTS}]+)"
    rf"|(?P<dual_d>dual_d\b|d\^\{{{_PERP}\}}|d\^?{_PERP})|(?P<d>d_\{{{_MIN}\}}|d_{_MIN}\b)"
    r"|(?P<loop>for\s+(?P<index>[A-Za-z])\s+in\b)"
    r"|(?P<word>(?:q|gaussian)_binomial|\\?[A-Za-z]+)"
    r"|(?P<mark>\*\*|//|[=!<>]=|<>|\.\.|\\[{}]|.)"
)
VARIABLES = ("N", "K", "d", "dual_d", "n", "k", "q")
# These may only be the index of a sum or a product.
_INDICES = frozenset("ijlmrstw")
# These may be written side by side, as in 2nq.
_FACTORS = frozenset("NKdnkqijwA")


@dataclass(frozen=True)
class Token:
    """``kind`` is "number", "letter", "end" or an operator; ``start:stop`` is its source."""

    kind: str
    text: str
    start: int
    stop: int


class FormulaError(ValueError):
    """The text is no formula, or it is too large to evaluate."""

    def __init__(self, cause: str, position: int | None = None) -> None:
        place = "" if position is None else f" at character {position + 1}"
        super().__init__(f"cannot use the formula{place}: {cause}")


def tokenize(text: str) -> list[Token]:
    r"""Split a formula into tokens, the last of kind "end".

    >>> [token.text for token in tokenize(r"d \geq 2nq²")]
    ['d', '>=', '2', 'n', 'q', '^', '(', '2', ')', 'the end']
    """
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"it is longer than {MAX_LENGTH} characters")
    return [*_scan(text), Token("end", "the end", len(text), len(text))]


def _scan(text: str) -> Iterator[Token]:
    for match in _PATTERN.finditer(text):
        word, (start, stop) = match[0], match.span()
        if match.lastgroup == "layout":
            continue
        if match.lastgroup == "number":
            yield Token("number", word, start, stop)
        elif match.lastgroup == "raised":
            for token in _scan(f"^({word.translate(_LOWERED)})"):
                yield Token(token.kind, token.text, start, stop)
        elif match.lastgroup in ("d", "dual_d"):
            yield Token("letter", match.lastgroup, start, stop)
        elif match.lastgroup == "loop":
            yield Token("for", "for", start, match.start("index"))
            yield Token("letter", match["index"], match.start("index"), stop)
        elif word in _KINDS:
            yield Token(_KINDS[word], _KINDS[word], start, stop)
        elif match.lastgroup == "mark":
            raise FormulaError(f"{word!r} is not an operator", start)
        elif set(word) <= _FACTORS or word in _INDICES:
            for place, letter in enumerate(word, start):
                yield Token("A" if letter == "A" else "letter", letter, place, place + 1)
        else:
            raise unknown_name(word, start)


def unknown_name(word: str, position: int) -> FormulaError:
    return FormulaError(
        f"unknown name '{word[:40]}'; the variables are {', '.join(VARIABLES)} "
        f"and the functions are {', '.join(['A', *FUNCTIONS, 'sum', 'prod'])}",
        position,
    )
