"""The layout of a text: its rows of cells and the brackets around them.

>>> [node.cells for node in parse(Source("1 0 2; 0 1 1", "example"), width=3)]
[['1', '0', '2'], ['0', '1', '1']]
"""

from __future__ import annotations

import re
from typing import NamedTuple

from polargrass_cli.reading.source import Source, excerpt

_MAX_DEPTH = 8
_CLOSING = {"[": "]", "(": ")", "{": "}"}
# GAP's Z(9) is an entry; its parentheses are not brackets.
_GAP_ROOT_OR_BRACKET = re.compile(r"Z\([0-9^]+\)|([\[\](){}])")
_RULE = re.compile(r"(?=.*(?:---|===))[-+=|:\s\[\]]*|\s*```\w*\s*")
_SAGE_CHATTER = re.compile(
    r"\s*(?:(?:sage:|gap>|>>>)(?:\s.*)?|Basis matrix:\s*"
    r"|Vector space of degree \d+ and dimension \d+ over Finite Field (?:in \w+ )?of size (\S+)\s*)"
)
_ASSIGNMENT = re.compile(r"^\s*[A-Za-z_]\w*\s*:?=\s*(?=[\[({]|(?:np\.|numpy\.)?array\()")
_ARRAY = re.compile(r"\b(?:np\.|numpy\.)?array(?=\()|(?:,\s*)?\bdtype=[\w.]+(?=\))")
_NUMPY_SCALAR = re.compile(r"\bnp\.u?int\d+\((-?\d+)\)")
_OUTER_QUOTE = re.compile(r"""(?<![0-9])["']|["'](?![0-9])""")
_NUMBER = re.compile(r"[-+−]?[0-9][0-9.]*|\.")
_WORD = re.compile(r"[^\W\d_]{3}")
_NOT_A_WORD = re.compile(r"[-+]?(?:nan|inf|infinity|null|none|true|false)|#.*", re.IGNORECASE)


class Row(NamedTuple):
    """Cells that belong together; ``text`` is what they were cut from, starting on ``line``."""

    cells: list[str]
    text: str
    line: int
    bracketed: bool

    def line_of(self, index: int) -> int:
        """Return the line of a cell, as a long row may be wrapped."""
        for line, text in enumerate(self.text.split("\n"), self.line):
            index -= len(_cells(text))
            if index < 0:
                return line
        return self.line

    def widths(self) -> list[int]:
        """Return how many cells each of the row's lines holds."""
        return [count for text in self.text.split("\n") if (count := len(_cells(text)))]


class Group(NamedTuple):
    """Brackets around rows or other groups."""

    children: list[Row | Group]
    line: int


Node = Row | Group


def parse(source: Source, width: int, q: int | None = None) -> list[Node]:
    """Return the outermost rows and groups of a text whose rows should have ``width`` cells."""
    text = _without_wrappers(_data_lines(source, width, q))
    nodes: list[Node] = []
    stack: list[tuple[str, Group]] = []
    position, line = 0, 1
    for match in _GAP_ROOT_OR_BRACKET.finditer(text):
        if not (bracket := match[1]):
            continue
        between, start = text[position : match.start()], line
        position, line = match.end(), line + between.count("\n")
        if bracket in _CLOSING:
            if stack:
                _refuse_loose_cells(source, between, start)
            else:
                nodes += _loose_rows(source, between, start, bool(nodes), True)
            if len(stack) == _MAX_DEPTH:
                raise source.error(line, "the brackets are nested too deeply")
            stack.append((bracket, Group([], line)))
            continue
        if not stack or _CLOSING[stack[-1][0]] != bracket:
            raise source.error(line, f"'{bracket}' closes no matching bracket")
        group = stack.pop()[1]
        if group.children:
            _refuse_loose_cells(source, between, start)
        else:
            group.children.extend(_rows(source, between, start, bracketed=True))
        node = group.children[0] if _is_one_row(group, between) else group
        (stack[-1][1].children if stack else nodes).append(node)
    if stack:
        raise source.error(stack[-1][1].line, f"'{stack[-1][0]}' is never closed")
    return nodes + _loose_rows(source, text[position:], line, position > 0, False)


def _is_one_row(group: Group, inside: str) -> bool:
    return len(group.children) == 1 and bool(inside.strip(",; \t\n"))


def _data_lines(source: Source, width: int, q: int | None) -> str:
    """Blank the titles, comments and rules, and join the lines that GAP broke with a backslash."""
    lines = source.text.split("\n")
    titles: set[str] = set()
    in_data = False
    for index, text in enumerate(lines):
        last = index
        pieces = [text]
        while pieces[-1].endswith("\\") and last + 1 < len(lines):
            last += 1
            pieces[-1:] = pieces[-1][:-1], lines[last]
            lines[last] = ""
        # A spreadsheet's #N/A or #VALUE! stands for a lost entry, not for a comment.
        text = re.sub(r"#(?!N/A|[A-Z/0]+[!?]|#{3,}\s*(?:[,;\t]|$)).*", "", "".join(pieces))
        if chatter := _SAGE_CHATTER.fullmatch(text):
            if chatter[1] and q and chatter[1] != str(q) and "^" not in chatter[1]:
                raise source.error(index + 1, f"the subspace is over GF({chatter[1]}), not GF({q})")
            if re.search(r"\[\s*-?[0-9]+[\s,]", text):
                source.note(index + 1, f"skipped the prompt line {excerpt(text)}")
            text = ""
        text = _ASSIGNMENT.sub("", text)
        if text.strip() == '""':
            if in_data:
                raise source.error(index + 1, "a cell is empty; write 0 if that is meant")
            source.note(index + 1, "skipped an empty cell before the data")
        if _RULE.fullmatch(text) or text in titles:
            text = ""
        elif not in_data and _is_title(text, width):
            source.note(index + 1, f"skipped the title {excerpt(text)}")
            titles.add(text)
            text = ""
        in_data = in_data or bool(_cells(_OUTER_QUOTE.sub("", text[:1000])))
        lines[index] = text
    return "\n".join(lines)


def _is_title(text: str, width: int) -> bool:
    """Tell a heading from a row of data with a slip in it, which must be refused instead."""
    if re.match(r"\s*(?:[\[({]|(?:np\.|numpy\.)?array\()", text) or re.search(r"Z\([0-9]", text):
        return False
    if re.search(r"\[\s*-?[0-9]+[\s,]+-?[0-9]", text) and "[[" in text.replace(" ", ""):
        return False
    cells = _cells(_OUTER_QUOTE.sub("", text[:100_000]))
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
    if (
        numbers == 0
        and all(re.fullmatch(r"[^\W\d]\w*:?", cell) for cell in cells)
        and len(cells) > 1
    ):
        return len(set(cells)) == len(cells) or any(map(_WORD.search, cells))
    words = [cell for cell in cells if _WORD.search(cell) and not _NOT_A_WORD.fullmatch(cell)]
    if not words:
        return numbers == 0 and bool(re.fullmatch(r"\s*[^\W\d]\w*\s*(?::|:?=)\s*", text))
    # A label beside a full row, as in "rank 17", may be data; so may a row with one bad cell.
    ends = (cells[:width], cells[-width:]) if len(cells) > width else ()
    if any(all(map(_NUMBER.fullmatch, end)) for end in ends):
        return False
    return not (width > 1 and len(cells) == width and numbers == width - 1)


def _without_wrappers(text: str) -> str:
    """Drop quotes and what NumPy prints around its numbers; no line moves."""
    if "array" in text or "np." in text:
        text = _NUMPY_SCALAR.sub(r"\1", text)
        text = _ARRAY.sub(lambda match: "\n" * match[0].count("\n"), text)
    if '"' in text or "'" in text:
        text = _OUTER_QUOTE.sub("", text)
    return text.replace("|", " ").replace("−", "-")


def _cells(text: str) -> list[str]:
    return text.replace(",", " ").replace(";", " ").replace("|", " ").split()


def _refuse_loose_cells(source: Source, text: str, line: int) -> None:
    if cells := _cells(text):
        line += text.count("\n", 0, text.index(cells[0]))
        raise source.error(
            line,
            f"{excerpt(cells[0])} stands beside a list; "
            "give the integers alone, and start a comment with #",
        )


def _loose_rows(source: Source, text: str, line: int, after: bool, before: bool) -> list[Row]:
    """Read text outside brackets by lines; ``after`` and ``before`` say where brackets touch it."""
    lines = text.split("\n")
    rows: list[Row] = []
    for index, content in enumerate(lines):
        if (after and index == 0) or (before and index == len(lines) - 1):
            _refuse_loose_cells(source, content, line + index)
        elif content:
            rows += _rows(source, content, line + index, bracketed=False)
    return rows


def _rows(source: Source, text: str, line: int, bracketed: bool) -> list[Row]:
    """Split at semicolons, or else at commas, if the pieces hold several cells each."""
    if gap := re.search(r"[^\s,;]\s*[,;]\s*[,;][\s,;]*[^\s,;]", text):
        raise source.error(
            line + text.count("\n", 0, gap.start()), "a cell is empty; write 0 if that is meant"
        )
    cells = _cells(text)
    if ".." in cells:
        text = re.sub(r"(?<=\S)[ \t]*\.\.[ \t]*", "..", text)
        cells = _cells(text)
    for separator in ";,":
        if separator not in text:
            continue
        # A line break inside brackets also ends a piece, as in [1, 0 / 0, 1].
        pieces = text.replace("\n", separator).split(separator)
        if sum(1 for piece in pieces if piece.strip(", \t")) == len(cells):
            break
        rows = []
        for piece in text.split(separator):
            if found := _cells(piece):
                rows.append(Row(found, piece, line, bracketed))
            line += piece.count("\n")
        return rows
    return [Row(cells, text, line, bracketed)] if cells else []
