"""The layouts that several methods share."""

from collections import defaultdict

from counting.result_types import Round, RoundsResult, Stored, TotalsResult, names_in_rounds
from counting.tables.table import Cell, Table
from counting.wording.groups import passed_over_notes
from counting.wording.language import gettext as _
from counting.wording.language import gettext_noop
from counting.wording.numbers import decimals

_TIE_STEPS = {
    "f": gettext_noop("f: totals at earlier counts, from the first"),
    "b": gettext_noop("b: totals at earlier counts, from the latest"),
    "o": gettext_noop("o: first preferences, then second, and so on"),
    "s": gettext_noop("s: the lot, or what stands in its place"),
}


def cross(flag: bool) -> str:
    return "x" if flag else ""


def reserved(result: Stored) -> set[str]:
    """The candidates who may fill a reserved seat."""
    return {
        name for group in result["options"].get("groups", ()) if group["min"] for name in group["members"]
    }


def totals_table(result: TotalsResult) -> Table:
    totals = result["totals"]
    rows: list[list[Cell]] = [
        [name, totals[name], cross(name in result["elected"])] for name in result["ranking"]
    ]
    rows.append([_("Sum"), sum(totals.values(), 0.0), ""])
    return Table(
        _("Totals"),
        [_("Candidate"), _("Total"), _("Elected")],
        rows,
        decimals(result),
        passed_over_notes(result),
    )


def transfer_heading(number: int) -> str:
    """Of the column of transfers that lead to a count, or to a stage."""
    return _("%(number)s-trans", number=number)


def transfers_table(result: RoundsResult, places: int | None = None) -> Table:
    """A column for each count, and before it one for the transfer that led to it."""
    rounds, names, starred = result["rounds"], names_in_rounds(result), reserved(result)
    header = [_("Count")]
    columns: list[list[Cell]] = [
        [_("Quota"), *(name + "*" * (name in starred) for name in names), _("Exhausted")]
    ]
    for number, count in enumerate(rounds, 1):
        if number > 1:
            header.append(transfer_heading(number))
            columns.append([None, *_changes(rounds[number - 2], count, names)])
        header.append(str(number))
        columns.append([count["quota"], *map(_held(count).get, names), count["exhausted"]])
    rows = [list(row) for row in zip(*columns, strict=True)]
    if any(count["lost"] for count in rounds):
        rows.append(_across(_("Lost to rounding"), [count["lost"] for count in rounds]))
    notes = [_("* May fill a reserved seat.")] if starred else []
    if tags := "".join(count["tie"] for count in rounds):
        rows.append(_across(_("Tie-breaks"), [count["tie"] for count in rounds]))
        steps = "; ".join(_(text) for step, text in _TIE_STEPS.items() if step in tags)
        notes.append(_("Tie-breaks. %(steps)s.", steps=steps))
    rows.append(_across(_("Elected"), [", ".join(count["elected"]) for count in rounds]))
    rows.append(_across(_("Eliminated"), [", ".join(count["eliminated"]) for count in rounds]))
    return Table(_("Counts"), header, rows, places or decimals(result), notes)


def _held(count: Round) -> dict[str, float]:
    """Winners leave the table, as in the paper, unless votes still flow through them."""
    return count["totals"] | {name: count["kept"][name] for name in count.get("keep_factors", ())}


def _changes(before: Round, after: Round, names: list[str]) -> list[Cell]:
    changes = defaultdict(float, dict.fromkeys(_held(after), 0.0))
    for transfer in before["transfers"]:
        for name, amount in transfer["to"].items():
            changes[name] += amount
        for name, amount in transfer["from"].items():
            changes[name] -= amount
    exhausted = sum((transfer["exhausted"] for transfer in before["transfers"]), 0.0)
    return [*map(changes.get, names), exhausted]


def _across(label: str, values: list[Cell]) -> list[Cell]:
    """A row with a value under each count and nothing under the transfers."""
    return [label, *[cell for value in values for cell in (None, value)][1:]]
