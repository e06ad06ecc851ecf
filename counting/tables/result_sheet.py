"""ERS97's result sheet, laid out as in the booklet: for each stage, the change and then the votes."""

from itertools import groupby

from counting.result_types import Round, RoundsResult, names_in_rounds
from counting.tables.layouts import transfer_heading
from counting.tables.table import Cell, Table
from counting.wording.language import gettext as _
from counting.wording.phrases import listed


def result_sheet(result: RoundsResult) -> Table:
    names, rounds = names_in_rounds(result), result["rounds"]
    header = [_("Stage")]
    columns: list[list[Cell]] = [
        [_("Transfer of"), _("Quota"), *names, _("Non-transferable"), _("Total"), _("Elected")]
    ]
    before: list[float] = []
    for stage, group in groupby(range(len(rounds)), lambda index: rounds[index]["stage"]):
        points = list(group)
        point = result["sheet"][points[-1]]
        after = [*point["votes"], point["non_transferable"]]
        if before:
            changes = [round(new - old, 2) or None for old, new in zip(before, after, strict=True)]
            header.append(transfer_heading(stage))
            columns.append([subject(rounds[points[0] - 1]), None, *changes, None, None])
        elected = ", ".join(name for index in points for name in rounds[index]["elected"])
        header.append(str(stage))
        opening = None if before else _("First preferences")
        columns.append([opening, point["quota"], *after, round(sum(after), 2), elected])
        before = after
    notes = [_("Non-transferable votes include what is lost in rounding.")]
    if rounds and rounds[-1]["eliminated"]:
        notes.append(
            _(
                "The exclusion of %(names)s ends the count, so nothing moves.",
                names=listed(rounds[-1]["eliminated"]),
            )
        )
    return Table(_("Result sheet"), header, [list(row) for row in zip(*columns, strict=True)], 2, notes)


def subject(last_point: Round) -> str:
    """What the stage after this point transfers."""
    if last_point["eliminated"]:
        return _("Exclusion of %(names)s", names=listed(last_point["eliminated"]))
    return _("Surplus of %(names)s", names=listed(last_point["transfers"][0]["from"]))
