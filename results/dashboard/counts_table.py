"""A method's own table, as HTML: whole for the screen, and in parts that fit across a printed page."""

from collections.abc import Iterator, Sequence

from counting import tables
from counting.result_types import Stored, rounds_of
from counting.tables.layouts import transfer_heading
from results.dashboard.markup import table_rows

# Characters that fit across a page beside the names, and what the padding of a cell takes of them.
_PAGE_WIDTH = 96
_PADDING = 2
# A cell with more than this holds a name, which can wrap.
_WIDEST_NUMBER = 14


class CountsTable:
    def __init__(self, result: Stored) -> None:
        table = tables.counts_table(result)
        self.title, self.header, self.notes = table.title, table.header, table.notes
        self._cells = table.text_rows()
        self.is_result_sheet = result["method"] == "ers97"
        rounds = rounds_of(result)
        self._fates = {
            (label, str(count.get("stage", number))): fate
            for number, count in enumerate(rounds, 1)
            for fate, names in (("elected", count["elected"]), ("eliminated", count["eliminated"]))
            # ERS97's sheet names an exclusion over the stage that follows it.
            if fate == "elected" or "stage" not in count
            for name in names
            for label in (name, f"{name}*")
        }
        self.moves = {transfer_heading(number + 1) for number in range(len(rounds))} & set(self.header)

    def rows(self) -> str:
        return table_rows(self.header, self._cells, self._look)

    def printed_parts(self) -> list[str]:
        """None where the whole table fits. A part leaves out the rows that have nothing in it."""
        parts = list(self._columns_by_page())
        return [self._part(columns) for columns in parts] if len(parts) > 1 else []

    def _look(self, row: str, column: str) -> str:
        return "moved" if column in self.moves else self._fates.get((row, column), "")

    def _columns_by_page(self) -> Iterator[list[int]]:
        columns: list[int] = []
        used = 0
        for index, cells in list(enumerate(zip(self.header, *self._cells, strict=True)))[1:]:
            width = min(max(map(len, cells)), _WIDEST_NUMBER) + _PADDING
            if used + width > _PAGE_WIDTH:
                yield columns
                columns, used = [], 0
            columns.append(index)
            used += width
        yield columns

    def _part(self, columns: Sequence[int]) -> str:
        header, *rows = ([row[0], *(row[at] for at in columns)] for row in [self.header, *self._cells])
        return table_rows(header, [row for row in rows if any(row[1:])], self._look)
