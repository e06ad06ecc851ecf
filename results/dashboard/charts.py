"""What the charts of the count draw. In their data, a candidate is an index into `names`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from counting.result_types import (
    ByName,
    RoundsResult,
    Stored,
    names_in_rounds,
    ranking_in_rounds,
)
from counting.tables import Table
from counting.tables.table import Cell
from counting.wording.language import gettext as _
from counting.wording.numbers import Precision, plain_figure, separators
from results.dashboard.markup import table_rows

# More bars than this make the diagram of transfers unreadable, and slow to draw.
_MOST_BARS = 1200
# More lines than this, beside the winners', cannot be told apart or followed to their labels.
_MOST_LOSERS = 15


@dataclass(frozen=True)
class Chart:
    name: str
    note: str  # how to read it
    data: dict[str, Any]  # its `kind` names the script that draws it
    table: Table  # the same numbers, and the title
    places: Precision

    @cached_property
    def rows(self) -> str:
        marks = separators()
        rows = ([self._text(cell, marks) for cell in row] for row in self.table.rows)
        return table_rows(self.table.header, rows)

    def _text(self, cell: Cell, marks: dict[int, str]) -> str:
        if isinstance(cell, str | None):
            return cell or ""
        return plain_figure(cell, self.places).translate(marks)


def places_data(places: Precision) -> dict[str, Any]:
    return {"close": sorted(places.close), "places": places.places}


def counts_data(result: RoundsResult, places: Precision) -> dict[str, Any]:
    names = names_in_rounds(result)
    index = {name: position for position, name in enumerate(names)}

    def numbered(amounts: ByName) -> list[list[float]]:
        return sorted([index[name], amount] for name, amount in amounts.items())

    rounds = [
        {
            "quota": count["quota"],
            "held": [*map((count["totals"] | count["kept"] | count.get("unmoved", {})).get, names)],
            "exhausted": count["exhausted"],
            "elected": [index[name] for name in count["elected"]],
            "eliminated": [index[name] for name in count["eliminated"]],
            "transfers": [
                {"from": numbered(each["from"]), "to": numbered(each["to"]), "exhausted": each["exhausted"]}
                for each in count["transfers"]
            ],
        }
        for count in result["rounds"]
    ]
    words = {
        "count": _("Step") if "sheet" in result else _("Count"),
        "votes": _("Votes"),
        "quota": quota_word(result),
        "elected": _("Elected"),
        "eliminated": _("Excluded") if "sheet" in result else _("Eliminated"),
        "exhausted": _("Non-transferable") if "sheet" in result else _("Exhausted"),
        "kept": _("Kept by winners"),
        "about": _("about"),
        "colon": _(":"),
    }
    order = [index[name] for name in ranking_in_rounds(result)]
    return {"names": names, "order": order, "rounds": rounds, "places": places_data(places), "words": words}


def quota_word(result: Stored) -> str:
    return _("Half of the votes") if result["method"] == "two-round" else _("Quota")


def evolution(result: RoundsResult, places: Precision) -> Chart:
    rounds = result["rounds"]
    rows: list[list[Cell]] = [[quota_word(result), *(count["quota"] for count in rounds)]]
    rows += [[name, *(count["totals"].get(name) for count in rounds)] for name in ranking_in_rounds(result)]
    header = [_("Count"), *map(str, range(1, len(rounds) + 1))]
    note = _("Each line follows one candidate, and ends in a star if elected or a cross if eliminated.")
    lines = len(result["elected"]) + _MOST_LOSERS
    if lines < len(rows) - 1:
        note += " " + _("It shows the %d who did best; the table has everyone.") % lines
    table = Table(_("Totals and quota over the counts"), header, rows)
    return Chart("evolution", note, {"kind": "evolution", "lines": lines}, table, places)


def flows(result: RoundsResult, places: Precision) -> Chart:
    rounds, names = result["rounds"], ranking_in_rounds(result)
    rows: list[list[Cell]] = [
        [f"{number}: {', '.join(each['from'])}", *map(each["to"].get, names), each["exhausted"]]
        for number, count in enumerate(rounds, 1)
        for each in count["transfers"]
        if each["from"]
    ]
    notes = [
        _(
            "Each column is a count, and the bands are votes passing from one to the next. Solid bands are "
            "the votes that winners keep. Grey ones are exhausted: their ballots have no preference left."
        )
    ]
    if any(len(each["from"]) > 1 for count in rounds for each in count["transfers"]):
        notes.append(_("Where several candidates give up votes at once, the bands are drawn in proportion."))
    bars = [len(count["totals"]) + len(count["kept"]) for count in rounds]
    start = next(first for first in range(len(rounds)) if sum(bars[first:]) <= _MOST_BARS)
    if start:
        notes.append(_("The diagram starts at count %d; the table has every transfer.") % (start + 1))
    table = Table(_("Where the votes went"), [_("Count and giver"), *names, _("Exhausted")], rows)
    return Chart("flows", " ".join(notes), {"kind": "flows", "start": start}, table, places)
