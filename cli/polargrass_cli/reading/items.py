"""Rows and brackets, gathered into the ranks, vectors or matrices that a command expects."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from polargrass import PolarGrassmannian
from polargrass._algebra import describe
from polargrass._spaces import space_of
from polargrass_cli.reading.documents import unwrap
from polargrass_cli.reading.entries import field_element, rank_range
from polargrass_cli.reading.layout import Group, Node, Row, parse
from polargrass_cli.reading.source import Source, excerpt, sources

T = TypeVar("T")
Arguments = Sequence[str] | None

# Digits in threes, split by a comma or a typographic space, as in 1,234; or 1 034.
_GROUPED = re.compile(
    r"(?<![0-9,])[1-9][0-9]{0,2}(?:[,\xa0\u2009\u202f][0-9]{3})+(?![0-9]|,[0-9])"
    r"|(?<![0-9])[1-9][0-9]{0,2} 0[0-9]{2}(?![0-9])"
)
_QUOTED_WITH_COMMA = re.compile(r'"[0-9]+(?:,[0-9]+)+"')


class Item(NamedTuple, Generic[T]):
    """One thing that was read, and where it stood."""

    value: T
    place: str


def read_ranks(arguments: Arguments, space: PolarGrassmannian) -> list[Item[range]]:
    """Return the ranks in the input, each run of them as a range."""
    count = space.cardinality()
    return _read(arguments, space, "ranks", lambda source: _ranks(source, count))


def read_vectors(
    arguments: Arguments, space: PolarGrassmannian, length: int, key: str
) -> list[Item[list[int]]]:
    """Return the vectors of ``length`` entries in the input; ``key`` names them in JSON."""
    return _read(arguments, space, key, lambda source: _Reader(source, space, length).vectors())


def read_matrices(arguments: Arguments, space: PolarGrassmannian) -> list[Item[list[list[int]]]]:
    """Return the matrices in the input, each of k vectors of the polar space."""
    width = space_of(space).dimension
    return _read(arguments, space, "subspaces", lambda text: _Reader(text, space, width).matrices())


def _read(
    arguments: Arguments,
    space: PolarGrassmannian,
    key: str,
    read: Callable[[Source], Iterator[Item[T]]],
) -> list[Item[T]]:
    items: list[Item[T]] = []
    for source in sources(arguments):
        found = [item for part in unwrap(source, space, key) for item in read(part)]
        if not found:
            raise ValueError(f"found no {key} in {source.name}")
        items += found
    return items


def _leaves(nodes: Sequence[Node]) -> Iterator[Row]:
    for node in nodes:
        if isinstance(node, Row):
            yield node
        else:
            yield from _leaves(node.children)


def _ranks(source: Source, count: int) -> Iterator[Item[range]]:
    if quoted := _QUOTED_WITH_COMMA.search(source.text):
        line = 1 + source.text.count("\n", 0, quoted.start())
        raise source.error(line, f"{quoted[0][:40]} has a comma inside one cell; write digits only")
    rows = list(_leaves(parse(source, 1)))
    for row in rows:
        if not row.bracketed and (grouped := _GROUPED.search(row.text)):
            raise source.error(
                row.line,
                f"{excerpt(grouped[0])} may be one rank or several; "
                "write one without separators, or several in brackets",
            )
        # A second column may be an index or a label, and several lists may be a matrix.
        if len(row.cells) > 1 and len(rows) > 1:
            raise source.error(
                row.line,
                f"expected one rank, found {len(row.cells)} cells in {excerpt(row.text)}; "
                "give one rank a line, or all in one line or list",
            )
        for index, cell in enumerate(row.cells):
            try:
                yield Item(rank_range(cell, count), source.place(row.line))
            except ValueError as error:
                raise source.error(row.line_of(index), str(error)) from None


class _Reader:
    """Reads one source whose rows should have ``width`` elements of the field."""

    def __init__(self, source: Source, space: PolarGrassmannian, width: int) -> None:
        self.source = source
        self.field = space_of(space).field
        self.height = space.k
        self.width = width
        self.known: dict[str, int] = {}
        self.nodes = self._unpacked(parse(source, width, space.q))
        self._refuse_numbered_header()

    def _unpacked(self, nodes: Sequence[Node]) -> list[Node]:
        """Split cells such as 01101, which are whole rows over a field of one-digit elements."""
        result: list[Node] = []
        for node in nodes:
            if isinstance(node, Group):
                result.append(Group(self._unpacked(node.children), node.line))
            elif self.field.q < 10 and all(map(self._is_packed, node.cells)):
                result += (
                    Row(list(cell), cell, node.line_of(index), node.bracketed)
                    for index, cell in enumerate(node.cells)
                )
            else:
                result.append(node)
        return result

    def _is_packed(self, cell: str) -> bool:
        return len(cell) == self.width and cell.isdigit()

    def _refuse_numbered_header(self) -> None:
        first = self.nodes[0] if len(self.nodes) > 1 else None
        if isinstance(first, Row) and not first.bracketed and "," in first.text:
            cells = first.cells
            if len(cells) > 2 and all(cell == str(i) for i, cell in enumerate(cells)):
                raise self.source.error(
                    first.line,
                    "this may be a header that numbers the columns; "
                    "remove it, or put it in brackets if it is data",
                )

    def _values(self, row: Row) -> list[int]:
        known = self.known
        for cell in dict.fromkeys(row.cells):
            if cell not in known:
                try:
                    known[cell] = field_element(cell, self.field)
                except ValueError as error:
                    line = row.line_of(row.cells.index(cell))
                    raise self.source.error(line, str(error)) from None
        return [known[cell] for cell in row.cells]

    def _full_row(self, row: Row) -> list[int]:
        # A stray cell explains a wrong length better than the length does.
        values = self._values(row)
        if len(values) != self.width:
            raise self.source.error(
                row.line_of(0), f"expected {describe(self.width)} entries, found {len(values)}"
            )
        return values

    def _blocks(self, rows: Sequence[Row]) -> list[list[Row]]:
        """Split rows where a line without data lies between them."""
        blocks: list[list[Row]] = []
        end = -1
        for row in rows:
            if row.line > end + 1:
                blocks.append([])
            blocks[-1].append(row)
            end = row.line + row.text.count("\n")
        return blocks

    def vectors(self) -> Iterator[Item[list[int]]]:
        rows = list(_leaves(self.nodes))
        whole = sum(len(row.cells) for row in rows) == self.width
        for block in [rows] if whole else self._blocks(rows):
            place = self.source.place(block[0].line)
            if len(block) > 1 and self._is_one_vector(block):
                if len(block) < self.width:
                    self.source.note(block[0].line, f"read {len(block)} lines as one vector")
                yield Item([value for row in block for value in self._values(row)], place)
            elif len(block) > 1 and all(len(row.cells) == 1 for row in block):
                for row in block:
                    self._values(row)
                expected = describe(self.width)
                raise ValueError(f"{place}: expected {expected} entries, found {len(block)}")
            else:
                for row in block:
                    yield Item(self._full_row(row), self.source.place(row.line))

    def _is_one_vector(self, block: list[Row]) -> bool:
        """Recognise a column, or a row wrapped over several lines."""
        if sum(len(row.cells) for row in block) != self.width:
            return False
        one_a_line = len({row.line for row in block}) == len(block)
        return len(block) == self.width or (one_a_line and not any(r.bracketed for r in block))

    def matrices(self) -> Iterator[Item[list[list[int]]]]:
        return self._matrices(self.nodes, None)

    def _matrices(
        self, nodes: Sequence[Node], group: Group | None
    ) -> Iterator[Item[list[list[int]]]]:
        rows: list[Row] = []
        for node in nodes:
            if isinstance(node, Row) and not self._is_flat(node):
                rows.append(node)
                continue
            yield from self._stacked(rows, group)
            rows = []
            if isinstance(node, Group):
                if not node.children:
                    raise self.source.error(node.line, "the brackets are empty")
                yield from self._matrices(node.children, node)
            else:
                values = self._values(node)
                matrix = [values[i : i + self.width] for i in range(0, len(values), self.width)]
                yield Item(matrix, self.source.place(node.line))
        yield from self._stacked(rows, group)

    def _is_flat(self, row: Row) -> bool:
        """Recognise a whole matrix written row after row; a transposed one is not."""
        if len(row.cells) != self.height * self.width:
            return False
        widths = row.widths()
        return len(widths) == 1 or set(widths) == {self.width}

    def _stacked(self, rows: list[Row], group: Group | None) -> Iterator[Item[list[list[int]]]]:
        """Cut a run of rows into matrices: one inside brackets, any number outside."""
        k = self.height
        values = iter([self._full_row(row) for row in rows])
        if not rows:
            return
        if group is not None and len(rows) != k:
            raise self.source.error(group.line, self._wrong_height(rows))
        blocks = self._blocks(rows)
        if len(rows) == k or len(blocks) == len(rows):
            blocks = [rows]
        for block in blocks:
            if len(block) % k or (len(block) > k and self._side_by_side(block)):
                raise self.source.error(block[0].line, self._wrong_height(block))
            if len(block) > k and not all(
                block[i].line == block[i + k - 1].line for i in _starts(block, k)
            ):
                remark = f"read {len(block)} rows as {len(block) // k} matrices of k={k} rows"
                self.source.note(block[0].line, remark)
            for start in _starts(block, k):
                yield Item([next(values) for _ in range(k)], self.source.place(block[start].line))

    def _side_by_side(self, rows: list[Row]) -> bool:
        """Sage prints a list of matrices side by side, so reading along a line would mix them."""
        lines = {row.line for row in rows if row.bracketed}
        return 1 < len(lines) < sum(row.bracketed for row in rows)

    def _wrong_height(self, rows: list[Row]) -> str:
        cause = f"expected a matrix of k={self.height} rows, found {len(rows)}"
        if self._side_by_side(rows):
            return f"{cause}; print matrices one below the other, not side by side"
        return cause


def _starts(block: list[Row], height: int) -> range:
    return range(0, len(block), height)
