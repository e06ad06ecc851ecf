"""A result as JSON and as CSV."""

import json
from collections.abc import Iterator, Mapping

from counting import tables
from counting.formats.writers.spreadsheet import spreadsheet_csv
from counting.options.definitions import OPTIONS
from counting.result_types import (
    Stored,
    is_head_to_head,
    is_motion,
)
from counting.tables.table import Cell, Table
from counting.wording.chosen import reworded
from counting.wording.ties import tie_sentences


def result_json(result: Mapping[str, object]) -> bytes:
    return (json.dumps(dict(result), indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def result_csv(result: Stored, warning: str = "", *, head_to_head: bool = True) -> bytes:
    """The table of counts comes first, so that a program can take its header; the summary follows.

    Only a `warning`, such as a missed quorum, goes before it.
    Without `head_to_head`, nothing says who beats whom, or by how much.
    """
    rows: list[list[Cell]] = []
    for table in result_tables(result, head_to_head):
        notes: list[list[Cell]] = [[note] for note in table.notes]
        rows += [list(table.header), *table.rows, *notes, []]
    rows += summary_rows(result, head_to_head)
    if warning:
        rows.insert(0, [warning, *[""] * (len(rows[0]) - 1)])
    header, *rest = rows
    return spreadsheet_csv(header, (row + [None] * (len(header) - len(row)) for row in rest))


def result_tables(result: Stored, head_to_head: bool = True) -> list[Table]:
    """The method's own table, if it may be shown, and then the ranking."""
    if not result["valid"]:
        return []
    own = [tables.counts_table(result)] if head_to_head or not is_head_to_head(result) else []
    return [*own, tables.ranking_table(result)]


def summary_rows(result: Stored, head_to_head: bool = True) -> list[list[Cell]]:
    """Labels and values: the outcome, the numbers of ballots, and the options that would repeat the count."""
    rows: list[list[Cell]] = [[tables.heading(result), result["title"]]]
    if is_motion(result):
        rows.append(["Outcome", tables.verdict(result)])
    else:
        rows += [[reworded("Elected"), name] for name in result["elected"] or [reworded("nobody")]]
    rows += [[label, _number_or_text(label, value)] for label, value in tables.facts(result)]
    rows.append(["Tie settled by lot", "yes" if result["lot_used"] else "no"])
    rows += [["Tie", sentence] for sentence in tie_sentences(result, head_to_head=head_to_head)]
    return rows + list(_option_rows(result))


def _number_or_text(label: str, value: str) -> Cell:
    return float(value) if label != "Withdrawn" and value.replace(".", "", 1).isdecimal() else value


def _option_rows(result: Stored) -> Iterator[list[Cell]]:
    for name, value in result["options"].items():
        option = OPTIONS.get(name)
        if option is None or value is None or name == "seats" or option.kind in ("groups", "names"):
            continue
        if option.kind == "flag":
            value = "yes" if value else "no"
        elif value in option.choices:
            value = reworded(option.choices[value])
        yield [reworded(option.label), str(value) if option.kind == "seed" else value]
