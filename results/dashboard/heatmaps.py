"""The heatmaps of how voters ranked the candidates, from the tables that `preference_tables` stored."""

from collections.abc import Sequence
from typing import Any

from counting import METHODS
from counting.arithmetic import Margin
from counting.result_types import (
    Stored,
)
from counting.tables import Table
from counting.tables.table import Cell
from counting.wording.chosen import in_its_words
from counting.wording.language import gettext as _
from counting.wording.numbers import Precision
from results.dashboard.charts import Chart, places_data
from results.language import nth
from results.preference_tables import Grid, Pair, PreferenceTables

Cells = Sequence[Sequence[float | None]]


def position_name(position: int) -> str:
    return _("%s preference") % nth(position)


class Heatmaps:
    """Every heatmap lists the candidates in the order of the complete ranking."""

    def __init__(
        self, result: Stored, detail: PreferenceTables, places: Precision, *, says_chosen: bool
    ) -> None:
        self.says_chosen = says_chosen
        self._result, self._detail, self._places = result, detail, places
        self._names = result["ranking"]
        self._order = [result["candidates"].index(name) for name in self._names]

    @in_its_words
    def positions(self) -> Chart:
        cells = [self._detail["positions"][candidate] for candidate in self._order]
        note = _("How many ballots put each candidate first, second and so on.")
        if self._result["options"].get("equal_ranks") or METHODS[self._result["method"]].always_equal_ranks:
            note += " " + _(
                "A ballot is shared equally among the positions that its equal preferences occupy."
            )
        axes = {"across": _("Preference"), "columns": [str(n) for n in range(1, len(cells) + 1)]}
        return self._chart("positions", _("Candidates by preference"), note, cells, axes)

    @in_its_words
    def pair(self, pair: Pair, grid: Grid) -> list[Chart]:
        """As counts, and as shares. `grid` has the earlier position's candidates as its rows."""
        first, second = pair
        counts = self._ranked(grid if first < second else [list(row) for row in zip(*grid, strict=True)])
        voters = [self._detail["positions"][candidate][first - 1] for candidate in self._order]
        shares = [
            [100 * cell / total if total and cell is not None else None for cell in row]
            for row, total in zip(counts, voters, strict=True)
        ]
        axes = {"down": position_name(first), "across": position_name(second)}
        words = {"first": nth(first), "second": nth(second)}
        return [
            self._chart(
                "pair-counts",
                _("%(first)s by %(second)s preference: ballots") % words,
                _("How many ballots put the row's candidate %(first)s and the column's %(second)s.") % words,
                counts,
                axes,
            ),
            self._chart(
                "pair-shares",
                _("%(first)s by %(second)s preference: shares (%%)") % words,
                _("Of the row's %(first)s preferences, the share that put the column's candidate %(second)s.")
                % words,
                shares,
                axes | {"percent": True},
            ),
        ]

    @in_its_words
    def head_to_head(self) -> Chart:
        cells, margin = self._ranked(self._detail["head_to_head"]), Margin.of(self._result["valid"])
        wins = [
            [int(margin.exceeds(own or 0, other or 0)) for own, other in zip(row, column, strict=True)]
            for row, column in zip(cells, zip(*cells, strict=True), strict=True)
        ]
        note = _(
            "How many ballots prefer the row's candidate to the column's. "
            "The row's wins are blue, and bold or ticked; its defeats are orange."
        )
        axes = {"down": _("Prefer"), "across": _("To"), "wins": wins}
        return self._chart("head-to-head", _("Head to head"), note, cells, axes)

    def _ranked(self, grid: Grid) -> Cells:
        return [[None if a == b else grid[a][b] for b in self._order] for a in self._order]

    def _chart(self, name: str, title: str, note: str, cells: Cells, axes: dict[str, Any]) -> Chart:
        places = self._places
        rounded = [
            [cell if not cell or cell in places.close else round(cell, 4) for cell in row] for row in cells
        ]
        data = {
            "kind": "heatmap",
            "names": self._names,
            "cells": rounded,
            "places": places_data(places),
            **axes,
        }
        rows: list[list[Cell]] = [[label, *row] for label, row in zip(self._names, cells, strict=True)]
        header = [_("Candidate"), *(axes.get("columns") or self._names)]
        return Chart(name, note, data, Table(title, header, rows), places)
