"""All the claims, in the order of the paper, and the selection of some by id or place."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from polargrass_verification.audit.records import Claim
from polargrass_verification.audit.statements import (
    algorithm,
    code_parameters,
    correction,
    decoding,
    echelon_forms,
    embeddings,
    encoding,
    forms,
    indexing,
    orthogonal_cases,
    orthogonal_table,
    roots,
    symplectic_cases,
    untested,
    useful_numbers,
)

# The first two words of a place, in the order in which the paper comes to them.
_PARTS = (
    *("Section 1", "Theorem 1.1", "Theorem 1.2", "Section 1.2", "Theorem 1.3", "Theorem 1.4"),
    *("Theorem 1.5", "Theorem 1.6", "Table 1", "Definition 2.1", "Section 2.1", "Section 2.2"),
    *("Section 2.2.1", "Section 2.2.2", "Table 2", "Table 3", "Table 4", "Section 2.2.3"),
    *("Section 2.3", "Section 2.3.1", "Section 2.3.2", "Table 5", "Theorem 3.1", "Theorem 3.2"),
    *("Section 3", "Table 6", "Section 3.1", "Theorem 4.1", "Definition 4.1", "Theorem 4.2"),
    *("Section 4.1", "Theorem 4.3", "Theorem 4.4", "Section 4.2", "Section 4.3"),
)

CLAIMS: tuple[Claim, ...] = tuple(
    sorted(
        (
            *embeddings.CLAIMS,
            *code_parameters.CLAIMS,
            *useful_numbers.CLAIMS,
            *forms.CLAIMS,
            *orthogonal_cases.EVEN_CLAIMS,
            *orthogonal_cases.ODD_CLAIMS,
            *echelon_forms.CLAIMS,
            *roots.CLAIMS,
            *orthogonal_table.CLAIMS,
            *symplectic_cases.TEXT_CLAIMS,
            *symplectic_cases.TABLE_CLAIMS,
            *algorithm.CLAIMS,
            *indexing.CLAIMS,
            *encoding.CLAIMS,
            *decoding.CLAIMS,
            *correction.CLAIMS,
            *untested.CLAIMS,
        ),
        key=lambda claim: _PARTS.index(claim.where.split(",")[0]),
    )
)


def _words(text: str) -> str:
    """Return the words of a place between spaces, whatever the case and punctuation.

    >>> _words("Theorem4.3,type II")
    ' theorem 4.3 type ii '
    """
    spaced = re.sub(r"\b(table|theorem|section|definition)(?=\d)", r"\1 ", text.lower())
    return f" {' '.join(spaced.replace(',', ' ').split())} "


def _matches(selector: str, claim: Claim) -> bool:
    wanted, name = selector.strip().lower(), claim.id.lower()
    if name.startswith(f"{wanted}.") or fnmatchcase(name, wanted):
        return True
    # "Section 2.2" takes in Section 2.2.1, and "case A.3" case A.3.1, but "type I" not type II.
    words, place = _words(selector), _words(claim.where)
    return words in place or f"{words[:-1]}." in place


def select(selectors: Sequence[str]) -> tuple[Claim, ...]:
    """Return the claims that any selector matches, or all of them if there is no selector.

    >>> [claim.id for claim in select(["Table 4, case A.2", "table1.Q.*"])]
    ['table1.Q.points', 'table1.Q.lines', 'table4.A.2.1', 'table4.A.2.2']
    """
    for selector in selectors:
        if not any(_matches(selector, claim) for claim in CLAIMS):
            known = {text for claim in CLAIMS for text in (claim.id, claim.where)} | {*_PARTS}
            close = difflib.get_close_matches(selector[:100], sorted(known), 3)
            hint = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
            raise ValueError(
                f"no claim has the id or place {selector[:100]!r}.{hint} "
                "`polargrass audit --list` shows them all."
            )
    return tuple(c for c in CLAIMS if not selectors or any(_matches(s, c) for s in selectors))
