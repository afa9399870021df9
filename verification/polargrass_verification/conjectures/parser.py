"""Formulas as mathematicians type them, parsed by recursive descent. Nothing is run as code.

    formula = sum (relation sum)+
    sum     = term (("+" | "-") term)*
    term    = signed (("*" | "/" | "//" | "mod") signed | power)*
    signed  = ("+" | "-") signed | power
    power   = atom ["!"] ["^" signed]

Where people disagree about a reading, as for ``q^2n`` or ``1/2n``, the parser asks for brackets.
"""

from __future__ import annotations

import operator as compare
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from polargrass_verification.conjectures.arithmetic import FUNCTIONS
from polargrass_verification.conjectures.tokens import (
    VARIABLES,
    FormulaError,
    Token,
    tokenize,
    unknown_name,
)

MAX_DEPTH = 60
_RELATIONS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "=": compare.eq,
    "!=": compare.ne,
    "<": compare.lt,
    "<=": compare.le,
    ">": compare.gt,
    ">=": compare.ge,
}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_ATOM_STARTS = {"number", "letter", "frac", "sum", "prod", "A", *_CLOSERS, *FUNCTIONS}


@dataclass(frozen=True)
class Term:
    """A node of the syntax tree.

    ``name`` holds a number's digits, a letter, or the index of a sum or product, whose operands
    are the body and the two limits. ``letters`` are those on which the value depends; "A" among
    them stands for the weight distribution.
    """

    operator: str
    operands: tuple[Term, ...]
    name: str
    source: str
    letters: frozenset[str]
    depth: int


@dataclass(frozen=True)
class Formula:
    """A chain ``sides[0] relations[0] sides[1] ...``, true when each link is."""

    text: str
    sides: tuple[Term, ...]
    relations: tuple[str, ...]

    @cached_property
    def letters(self) -> frozenset[str]:
        return frozenset().union(*(side.letters for side in self.sides))

    def broken_link(self, values: Sequence[Fraction]) -> int | None:
        """Return the place of the first relation that is false, given the sides' values."""
        links = enumerate(self.relations)
        return next((i for i, r in links if not _RELATIONS[r](values[i], values[i + 1])), None)


def parse(text: str) -> Formula:
    """Parse an equation, an inequality or a chain of them.

    >>> formula = parse("0 < d <= q^{4n-5}")
    >>> [side.source for side in formula.sides], formula.relations, sorted(formula.letters)
    (['0', 'd', 'q^{4n-5}'], ('<', '<='), ['d', 'n', 'q'])
    """
    return _Parser(text).formula()


def _list_openers(tokens: list[Token]) -> set[int]:
    """Return the places of the brackets that directly hold a ``for``."""
    found, opened = set(), []
    for place, token in enumerate(tokens):
        if token.kind in _CLOSERS:
            opened.append(place)
        elif token.kind in _CLOSERS.values():
            del opened[-1:]
        elif token.kind == "for":
            found.update(opened[-1:])
    return found


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = tokenize(text)
        self.lists = _list_openers(self.tokens)
        self.place = 0
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.place += 1
        return self.tokens[self.place - 1]

    def expect(self, kind: str, wanted: str | None = None) -> Token:
        if token := self.take(kind):
            return token
        raise self.unexpected(wanted or f"'{kind}'")

    def unexpected(self, wanted: str) -> FormulaError:
        found = "the end" if self.next.kind == "end" else f"'{self.next.text[:20]}'"
        return FormulaError(f"expected {wanted}, found {found}", self.next.start)

    def term(self, first: Token, operator: str, *operands: Term, name: str = "") -> Term:
        """Make the node that runs from ``first`` to the token just taken."""
        letters = [operand.letters for operand in operands]
        if operator in ("sum", "prod"):
            letters[0] -= {name}
        elif operator in ("letter", "A"):
            letters.append(frozenset([name]))
        depth = 1 + max((operand.depth for operand in operands), default=0)
        if depth > MAX_DEPTH:
            raise FormulaError(f"it nests more than {MAX_DEPTH} operations", first.start)
        source = self.text[first.start : self.tokens[self.place - 1].stop]
        return Term(operator, operands, name, source, frozenset().union(*letters), depth)

    def formula(self) -> Formula:
        sides, relations = [self.sum()], []
        while relation := self.take(*_RELATIONS):
            relations.append(relation.kind)
            sides.append(self.sum())
        if not relations:
            raise self.unexpected(f"one of {' '.join(_RELATIONS)}")
        self.expect("end", "an operator")
        formula = Formula(self.text, tuple(sides), tuple(relations))
        unbound = formula.letters - {*VARIABLES, "A"}
        for token in self.tokens:
            if token.text in unbound:
                raise unknown_name(token.text, token.start)
        return formula

    def sum(self) -> Term:
        first, left = self.next, self.product()
        while operator := self.take("+", "-"):
            left = self.term(first, operator.kind, left, self.product())
        return left

    def product(self, check_last: Callable[[str, Term], None] | None = None) -> Term:
        first, left, last = self.next, self.signed(), "*"
        alone = left
        while True:
            if operator := self.take("*", "/", "//", "mod"):
                last = operator.kind
                left = self.term(first, last, left, self.signed())
            elif self.next.kind not in _ATOM_STARTS:
                if check_last and left is not alone:
                    check_last(last, left.operands[1])
                return left
            elif self.next.kind == "number":
                raise self.unexpected("an operator before the number")
            elif last != "*":
                raise FormulaError(
                    f"a product straight after '{last}' has two readings; "
                    f"write (a {last} b) c or a {last} (b c)",
                    self.next.start,
                )
            else:
                left = self.term(first, "*", left, self.power())

    def signed(self) -> Term:
        if sign := self.take("+", "-"):
            self.enter()
            operand = self.signed()
            self.nesting -= 1
            return self.term(sign, "negate", operand) if sign.kind == "-" else operand
        return self.power()

    def enter(self) -> None:
        self.nesting += 1
        if self.nesting > MAX_DEPTH:
            raise FormulaError(f"it nests more than {MAX_DEPTH} operations", self.next.start)

    def power(self) -> Term:
        self.enter()
        first, base = self.next, self.atom()
        if self.take("!"):
            base = self.term(first, "factorial", base)
        if self.take("^"):
            base = self.term(first, "^", base, self.signed())
            last = self.tokens[self.place - 1]
            touches = self.next.kind == "letter" and self.next.start == last.stop
            if touches and last.kind in ("number", "letter"):
                raise FormulaError(
                    "it is unclear where the exponent ends; write q^(2n) or q^2*n", last.stop
                )
        self.nesting -= 1
        return base

    def atom(self) -> Term:
        if self.next.kind in _CLOSERS:
            return self.bracketed()
        first = self.take(*_ATOM_STARTS)
        if first is None:
            raise self.unexpected("a number, a variable or a bracket")
        if first.kind in ("number", "letter"):
            return self.term(first, first.kind, name=first.text)
        if first.kind == "frac":
            return self.term(first, "/", self.braced(), self.braced())
        if first.kind in ("sum", "prod"):
            return self.indexed(first) if self.take("_") else self.indexed_call(first)
        if first.kind == "A":
            return self.count_of_words(first)
        return self.call(first)

    def count_of_words(self, name: Token) -> Term:
        """Read ``(w)`` or ``_w``."""
        if not self.take("_") and self.next.kind != "(":
            raise self.unexpected("a weight, as in A(w) or A_w")
        return self.term(name, "A", self.script(), name="A")

    def bracketed(self) -> Term:
        opener = self.expect(self.next.kind)
        inner = self.sum()
        middle = self.take("choose", "brack")
        lower = self.sum() if middle else inner
        self.expect(_CLOSERS[opener.kind])
        if middle and middle.kind == "choose" and self.next.kind != "_":
            inner = self.term(opener, "binomial", inner, lower)
        elif middle:
            base = self.script() if self.take("_") else self.term(opener, "letter", name="q")
            inner = self.term(opener, "qbinomial", inner, lower, base)
        if opener.kind in "⌊⌈":
            return self.term(opener, "floor" if opener.kind == "⌊" else "ceil", inner)
        return inner

    def braced(self) -> Term:
        if self.next.kind != "{":
            raise self.unexpected("'{'")
        return self.bracketed()

    def script(self) -> Term:
        """Read a LaTeX subscript or superscript."""
        if self.next.kind not in ("number", "letter", "{", "("):
            raise self.unexpected("a number, a variable or '{'")
        return self.atom()

    def call(self, name: Token) -> Term:
        fewest, most, _ = FUNCTIONS[name.kind]
        if self.next.kind == "{":
            arguments = [self.braced() for _ in range(fewest)]
        else:
            self.expect("(")
            arguments = [self.sum()]
            while self.take(","):
                arguments.append(self.sum())
            self.expect(")")
        if not fewest <= len(arguments) <= most:
            counts = str(most) if fewest == most else f"{fewest} to {most}"
            raise FormulaError(
                f"{name.kind} takes {counts} argument{'s' * (most > 1)}, not {len(arguments)}",
                name.start,
            )
        if name.kind == "binomial" and self.take("_"):
            return self.term(name, "qbinomial", *arguments, self.script())
        if name.kind == "qbinomial" and len(arguments) == 2:
            arguments.append(self.term(name, "letter", name="q"))
        return self.term(name, name.kind, *arguments)

    def index(self) -> str:
        token = self.expect("letter", "an index such as i")
        if token.text in (*VARIABLES, "A"):
            raise FormulaError(f"{token.text} is a parameter and cannot be an index", token.start)
        return token.text

    def indexed(self, name: Token) -> Term:
        """Read ``{i=a}^{b} body``, where the body runs to the next + or -."""
        self.expect("{")
        index = self.index()
        self.expect("=")
        low = self.sum()
        self.expect("}")
        self.expect("^")
        high = self.script()
        body = self.product(partial(self.check_inside, name, index))
        return self.term(name, name.kind, body, low, high, name=index)

    def check_inside(self, name: Token, index: str, operator: str, last: Term) -> None:
        """Refuse a last factor that could as well stand outside, where that changes the value."""
        if index not in last.letters and (name.kind == "prod" or operator in ("//", "mod")):
            raise FormulaError(
                f"it is unclear whether {last.source} is inside the {name.kind}; add brackets",
                name.start,
            )

    def indexed_call(self, name: Token) -> Term:
        """Read ``(body, i, a, b)``, ``(body, i=a..b)`` or ``([body for i in ...])``."""
        self.expect("(")
        opener = self.take("[", "(") if self.place in self.lists else None
        body = self.sum()
        if self.take("for"):
            index = self.index()
            low, high = self.python_range() if self.next.kind == "range" else self.sage_range()
        else:
            self.expect(",")
            index = self.index()
            low, high = self.limits(".." if self.take("=") else self.expect(",").kind)
        if opener:
            self.expect(_CLOSERS[opener.kind])
        self.expect(")")
        return self.term(name, name.kind, body, low, high, name=index)

    def limits(self, separator: str) -> tuple[Term, Term]:
        low = self.sum()
        self.expect(separator)
        return low, self.sum()

    def python_range(self) -> tuple[Term, Term]:
        """Read ``range(b)`` or ``range(a, b)``, and return the first and the last value."""
        first = self.expect("range")
        self.expect("(")
        low, stop = self.term(first, "number", name="0"), self.sum()
        if self.take(","):
            low, stop = stop, self.sum()
        self.expect(")", "')', as range takes no step here")
        return low, self.term(first, "-", stop, self.term(first, "number", name="1"))

    def sage_range(self) -> tuple[Term, Term]:
        opener = self.take("[") or self.expect("(", "range(a, b) or [a..b]")
        limits = self.limits("..")
        self.expect(_CLOSERS[opener.kind])
        return limits
