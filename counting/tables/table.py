"""A table as plain rows."""

from dataclasses import dataclass, field
from itertools import zip_longest

from counting.wording.numbers import separators

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Cells hold text, unrounded numbers or None, and the first of each row names it."""

    title: str
    header: list[str]
    rows: list[list[Cell]]
    decimals: int = 2
    notes: list[str] = field(default_factory=list)  # what the stars and tags mean

    def text_rows(self) -> list[list[str]]:
        """The rows as they are printed. A column of whole numbers shows no decimals."""
        places = [0 if all(map(_is_whole, column)) else self.decimals for column in zip_longest(*self.rows)]
        marks = separators()
        return [
            [_text(cell, digits, marks) for cell, digits in zip(row, places, strict=True)]
            for row in self.rows
        ]


def _is_whole(cell: Cell) -> bool:
    return not isinstance(cell, float) or cell.is_integer()


def _text(cell: Cell, places: int, marks: dict[int, str]) -> str:
    if isinstance(cell, float):
        return f"{cell:z.{places}f}".translate(marks)
    return "" if cell is None else str(cell)
