"""A result as a formatted workbook."""

import io
from collections.abc import Iterator
from typing import Any

from counting import tables
from counting.ballots.matrix import Ballots
from counting.ballots.prepared import Poll
from counting.ballots.validity import Reason
from counting.formats.writers.results import result_tables, summary_rows
from counting.methods.registry import METHODS
from counting.options.validation import with_defaults
from counting.result import BallotReport
from counting.result_types import Stored
from counting.tables.table import Cell, Table
from counting.wording.chosen import reworded

MOST_LISTED = 10_000
_WIDEST_COLUMN = 60
_HEADER = {
    "bold": True,
    "bg_color": "#1F3A5F",
    "font_color": "#FFFFFF",
    "text_wrap": True,
    "valign": "vcenter",
}


def result_workbook(
    result: Stored, ballots: Ballots | None = None, warning: str = "", *, head_to_head: bool = True
) -> bytes:
    """Sheets for the summary, the counts, the preferences and the invalid ballots.

    The preference tables and the list of invalid ballots need `ballots`. The outcome is always `result`'s.
    A `warning`, such as a missed quorum, heads the summary and the counts. `head_to_head` is as for CSV.
    """
    import xlsxwriter  # Slow to import, and seldom needed.

    details = BallotReport(Poll(ballots, with_defaults(result["options"]))) if ballots is not None else None
    title, *summary = summary_rows(result, head_to_head)
    counts = result_tables(result, head_to_head)
    sheets = {
        "Summary": [Table(result["title"] or "Result", [str(title[0]), ""], summary, 4), *counts[-1:]],
        "Counts": counts[:-1],
        "Preferences": list(_preferences(result, details)) if details else [],
        "Invalid ballots": [_reasons(result), *(_invalid(details, ballots) if details and ballots else [])],
    }
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for name, contents in sheets.items():
            if contents:
                heading = warning if name in ("Summary", "Counts") else ""
                _Sheet(book, name).write(contents, set(result["elected"]), heading)
    return out.getvalue()


def _preferences(result: Stored, details: BallotReport) -> Iterator[Table]:
    if METHODS[result["method"]].ballot != "ranked" or not result["valid"]:
        return
    counts = details.preference_counts()
    yield Table(
        "Votes at each preference",
        [reworded("Candidate"), *(str(place + 1) for place in range(len(counts)))],
        [[name, *weights] for name, weights in counts.items()],
        notes=["A ballot with equal ranks is shared equally among the positions that they occupy."],
    )
    for title, corner, pairs in (
        ("First and second preferences", "First (down) and second (across)", details.joint_counts()),
        ("Head to head", "Preferred (down) to (across)", details.pairwise()),
    ):
        rows: list[list[Cell]] = [[a, *(None if a == b else pairs[a][b] for b in pairs)] for a in pairs]
        yield Table(title, [corner, *pairs], rows)


def _reasons(result: Stored) -> Table:
    rows: list[list[Cell]] = [
        [reworded(Reason(code).sentence), weight] for code, weight in result["invalid_reasons"].items()
    ]
    notes = [] if rows else ["No ballot is invalid."]
    return Table("Why ballots are invalid", ["Reason", "Votes"], rows, tables.decimals(result), notes)


def _invalid(details: BallotReport, ballots: Ballots) -> Iterator[Table]:
    if invalid := details.invalid_ballots():
        rows: list[list[Cell]] = [
            [
                reworded(ballot["reason"].sentence),
                ballot["row"],
                1 if ballots.weights is None else float(ballots.weights[ballot["row"] - 1]),
                *(mark or None for mark in ballot["marks"]),
            ]
            for ballot in invalid[:MOST_LISTED]
        ]
        notes = [f"These are the first {MOST_LISTED:,} of {len(invalid):,}."] * (len(invalid) > MOST_LISTED)
        yield Table(
            "Invalid ballots, as cast", ["Reason", "Ballot", "Weight", *ballots.candidates], rows, 2, notes
        )


class _Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self._book = book
        self._sheet = book.add_worksheet(name)
        self._formats: dict[str, Any] = {}
        self._widths: dict[int, int] = {}
        self._row = 0

    def write(self, contents: list[Table], elected: set[str], warning: str) -> None:
        if warning:
            self._line(warning, bold=True, font_color="#B10E1E")
        for table in contents:
            self._line(table.title, bold=True, font_size=14)
            self._table(table, elected)
            for note in table.notes:
                self._line(note, italic=True)
            self._row += 1
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, min(max(width + 3, 10), _WIDEST_COLUMN))
        self._sheet.freeze_panes(2 + bool(warning) if len(contents) == 1 else 0, 1)
        self._sheet.hide_gridlines(2)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)

    def _line(self, text: str, **style: Any) -> None:
        self._sheet.write_string(self._row, 0, text, self._format(style))
        self._row += 1

    def _table(self, table: Table, elected: set[str]) -> None:
        sides = [
            "right"
            if at and not all(isinstance(row[at], str | None) for row in table.rows) and label
            else "left"
            for at, label in enumerate(table.header)
        ]
        for column, label in enumerate(table.header):
            self._cell(column, label, _HEADER | {"align": sides[column]})
        for row in table.rows:
            self._row += 1
            won = any(isinstance(cell, str) and cell.removesuffix("*") in elected for cell in row[:2])
            for column, cell in enumerate(row):
                style = {"bottom": 1, "bottom_color": "#D9DEE5", "bold": won, "align": sides[column]}
                whole = not isinstance(cell, float) or cell.is_integer()
                self._cell(
                    column,
                    cell,
                    style | {"num_format": "#,##0" if whole else "#,##0." + "0" * table.decimals},
                )
        self._row += 1

    def _cell(self, column: int, cell: Cell, style: dict[str, Any]) -> None:
        if isinstance(cell, str) and cell:
            # Typed as text, and marked so that it stays text if the cell is edited.
            self._sheet.write_string(self._row, column, cell, self._format(style | {"quote_prefix": True}))
        elif isinstance(cell, int | float):
            self._sheet.write_number(self._row, column, cell, self._format(style))
        else:
            self._sheet.write_blank(self._row, column, None, self._format(style))
        shown = f"{cell:,.2f}" if isinstance(cell, int | float) else cell or ""
        self._widths[column] = max(self._widths.get(column, 0), len(shown))

    def _format(self, style: dict[str, Any]) -> Any:
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]
