"""Finding the header of a table of ballots, under whatever title stands above it."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from counting.errors import BallotFileError
from counting.formats import keywords
from counting.formats.keywords import NO, YES
from counting.formats.layouts import qualtrics, surveymonkey
from counting.formats.numerals import read_number
from counting.formats.sheets.cells import is_mark, is_no_vote, is_personal, is_unmarked
from counting.formats.sheets.name_lists import NameSplitter
from counting.formats.sheets.sheet import Sheet
from counting.formats.text import fold, has_word

_SEARCHED_ROWS = 30


@dataclass
class Heading:
    """A table's header, and the rows under it."""

    number: int  # of its first row; 0 where there is no header
    body: Sheet
    title: str = ""
    format: str = ""  # where the header alone tells it
    rows: list[list[str]] = field(default_factory=list)  # a header of several rows
    above: dict[str, str] = field(default_factory=dict)  # the row over the header, by column letter
    notices: list[str] = field(default_factory=list)


def find(sheet: Sheet, number: int | None) -> Heading:
    """The header at the row with this number, or wherever it seems to be."""
    if number == 0:
        return Heading(0, sheet)
    if number is not None:
        position = int(np.searchsorted(sheet.numbers, number))
        if position == len(sheet) or sheet.numbers[position] != number:
            raise BallotFileError(f"Row {number} is empty, so it cannot be the header.")
        return _of_several_rows(sheet, position) or _of_one_row(sheet, position)
    for position in range(min(10, len(sheet))):
        if heading := _of_several_rows(sheet, position):
            return heading
    rows = sheet.top(_SEARCHED_ROWS)
    if (start := _first_line_of_names(sheet, rows)) is not None:
        return Heading(0, sheet) if start == 0 else _of_one_row(sheet, start - 1)
    position = _find_header(rows, sheet.numbers[:_SEARCHED_ROWS].tolist())
    heading = _of_one_row(sheet, position)
    if any(len(_filled(row)) > 1 for row in rows[:position]):
        heading.notices.append(
            f"Row {heading.number} was read as the header, and what is above it as a title."
        )
    return heading


def _of_several_rows(sheet: Sheet, position: int) -> Heading | None:
    rows = [sheet.row(at) for at in range(position, min(position + 3, len(sheet)))]
    number = int(sheet.numbers[position])
    if depth := qualtrics.header_rows(rows):
        body = sheet.part(position + depth, headers=rows[0])
        return Heading(number, body, format=qualtrics.FORMAT, rows=rows[:depth])
    if len(rows) > 1 and surveymonkey.is_header(rows[0], rows[1]):
        headers = surveymonkey.headers(rows[0], rows[1], sheet.part(position + 2))
        return Heading(number, sheet.part(position + 2, headers=headers), format=surveymonkey.FORMAT)
    return None


def _of_one_row(sheet: Sheet, position: int) -> Heading:
    headers = sheet.row(position)
    body = sheet.part(position + 1, headers=headers)
    if _lacks_header_for_row_names(body):
        body = sheet.part(position + 1, headers=["", *headers[:-1]])
    heading = Heading(int(sheet.numbers[position]), body)
    if position:
        heading.title = ", ".join(_filled(sheet.row(0))).lstrip("# ")
        heading.above = dict(zip((c.key for c in sheet.columns), sheet.row(position - 1), strict=True))
    return heading


def _first_line_of_names(sheet: Sheet, rows: list[list[str]]) -> int | None:
    """Where the ballots begin, if they are lines of names with no header to each column."""
    if len(sheet.columns) == 1:
        splitter = NameSplitter(sheet.columns[0])
        if splitter.joint == ">" and ">" in rows[0][0]:
            return 0
        rows = [[name for place in splitter.places(row[0]) for name in place] for row in rows]
    if sum(map(str.isdecimal, rows[-1])) > 1:
        return None
    lines = [[cell for cell in row if not is_no_vote(cell)] for row in rows]
    cells = [cell for line in lines for cell in line]
    if len(lines) < 2 or 4 * sum(is_mark(cell) or is_personal(cell) for cell in cells) > len(cells):
        return None
    for start, line in enumerate(lines[:4]):
        later = {cell for other in lines[start + 1 :] for cell in other}
        if line and 2 * len(later.intersection(line)) >= len(line) and not any(map(_heads_a_rank, line)):
            return start if all(len(above) <= 1 for above in lines[:start]) else None
    return None


def _heads_a_rank(cell: str) -> bool:
    return has_word(cell, keywords.RANK_WORDS)


def refuse_long_rows(body: Sheet, described: Collection[str]) -> None:
    """`described` are the columns that need no header, since the layout says what they are."""
    last = max((column.index for column in body.columns if column.header), default=-1)
    for column in body.columns:
        if column.index > last and column.counts and column.key not in described:
            raise column.error(
                list(column.counts), "the row is longer than the header. Remove {}, or name its column."
            )


def _find_header(rows: list[list[str]], numbers: list[int]) -> int:
    wide = [position for position, row in enumerate(rows) if len(_filled(row)) > 1]
    if not wide or _is_one_column(rows):
        return next((max(at - 1, 0) for at, row in enumerate(rows) if at and _is_ballot(row)), 0)
    for position in wide:
        row, below = rows[position], rows[position + 1 :]
        if _is_ballot(row):
            if below and _ranks_over_names(row, below[0]):
                return position
            break
        if _is_labels(row) and not _is_title(position, rows, numbers):
            return position
    return next(
        (position for position in wide if _reach(rows[position]) >= _reach(rows[wide[-1]]) - 1), wide[0]
    )


def _is_one_column(rows: list[list[str]]) -> bool:
    """Whether a lone name heads a column of marks, some rows of which may be too long."""
    return (
        len(rows) > 1
        and len(_filled(rows[0])) == len(_filled(rows[1])) == 1
        and (_is_ballot(rows[1]) and not any(len(_filled(row)) > 1 and _is_labels(row) for row in rows))
    )


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def _reach(row: list[str]) -> int:
    return max((position + 1 for position, cell in enumerate(row) if cell), default=0)


def _is_yes_or_no(cell: str) -> bool:
    return fold(cell) in YES or fold(cell) in NO


def _is_ballot(row: list[str]) -> bool:
    cells = _filled(row)
    return 2 * sum(is_mark(cell) and not _is_yes_or_no(cell) for cell in cells) > len(cells)


def _is_labels(row: list[str]) -> bool:
    cells = _filled(row)
    return 2 * sum(
        read_number(cell) is None and (len(cell) > 40 or not is_personal(cell)) for cell in cells
    ) > len(cells)


def _ranks_over_names(row: list[str], below: list[str]) -> bool:
    under = [cell for header, cell in zip(row, below, strict=True) if header and is_mark(header)]
    return (
        any(under)
        and all(is_unmarked(cell) or not is_mark(cell) for cell in under)
        and not all(map(is_unmarked, under))
    )


def _is_title(position: int, rows: list[list[str]], numbers: list[int]) -> bool:
    """Whether a row of several cells is only a title: a fuller row of names follows it."""
    row = rows[position]
    if sum(cell.endswith("]") or cell[-1:].isdigit() for cell in row) > 1 and not any(
        map(is_mark, _filled(row))
    ):
        return False
    for later in range(position + 1, min(position + 6, len(rows))):
        cells = _filled(rows[later])
        if len(cells) > 1 and _is_ballot(rows[later]):
            break
        if len(cells) < 2 or not _is_labels(rows[later]):
            continue
        if any(is_personal(c) or (is_mark(c) and not _is_yes_or_no(c)) for c in cells if len(c) <= 40):
            break
        if _reach(rows[later]) > _reach(row):
            return True
        set_apart = numbers[later] > numbers[later - 1] + 1
        if set_apart and not any(map(is_mark, cells)) and any(map(_is_ballot, rows[later + 1 : later + 2])):
            return True
    return False


def _lacks_header_for_row_names(body: Sheet) -> bool:
    """R writes each row's name before its marks, and no header for them."""
    if len(body) < 2 or len(body.columns) < 2 or not all(column.header for column in body.columns[:-1]):
        return False
    first, last = body.columns[0], body.columns[-1]
    if last.header or last.filled < len(body) or len(first.values) < len(body):
        return False
    names = first.cells()
    if all(name.isdecimal() and len(name) < 10 for name in names):
        return names == sorted(names, key=int) and len(names) > 2
    return not any(map(is_mark, names[:200]))
