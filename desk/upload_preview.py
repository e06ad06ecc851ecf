"""What a count would make of some ballots, without saying who would win."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting import METHODS, OPTIONS, Ballots, Reason, check_options
from counting.analysis.repair_advice import Advice, advise
from counting.ballots.validity import REASONS, prepare
from counting.formats.layout import ColumnUse
from counting.formats.tables.preview import TablePreview
from counting.methods.registry import BallotType
from counting.result_types import Judged
from counting.wording.phrases import listed

FIRST_BALLOTS = 3
SHOWN_COLUMNS = 250
ROLES = {
    "ignore": gettext_lazy("Nothing to count"),
    "candidate": gettext_lazy("One candidate's marks"),
    "rank": gettext_lazy("Who was given one rank"),
    "choice": gettext_lazy("One chosen name"),
    "ticks": gettext_lazy("Ticked names"),
    "ranking": gettext_lazy("Names in order"),
    "motion": gettext_lazy("Yes, no or abstain"),
    "weight": gettext_lazy("The ballot's weight"),
    "voter": gettext_lazy("Who answered"),
    "name": gettext_lazy("The candidate"),
    "mark": gettext_lazy("The mark"),
    "contest": gettext_lazy("The contest"),
}


@dataclass(frozen=True)
class Validity:
    valid: float
    invalid: float
    reasons: list[tuple[str, float]]
    advice: Advice | None
    ranks_scores: bool  # Scores would be counted as ranks.

    @property
    def remedy(self) -> str:
        assert self.advice
        option = OPTIONS[self.advice.option]
        change = option.choices.get(self.advice.changes[option.name], option.label)
        return _("Include them: %s") % change.lower()


def validity(ballots: Ballots, given: dict[str, Any], ballot_type: BallotType) -> Validity:
    """Raises OptionError. It judges the ballots as the count will, and stops there."""
    options = check_options(ballots.candidates, given)
    standing = [index for index, name in enumerate(ballots.candidates) if name not in options["withdrawn"]]
    faults = prepare(ballots.marks.T, options, standing)[1]
    valid, *invalid = np.bincount(faults, ballots.weights, len(REASONS)).tolist()
    reasons = {reason: number for reason, number in zip(Reason, invalid, strict=True) if number}
    judged: Judged = {
        "method": options["method"],
        "options": options,
        "valid": valid,
        "invalid": sum(invalid),
        "blank": reasons.get(Reason.BLANK, 0),
        "invalid_reasons": {str(reason): number for reason, number in reasons.items()},
    }
    ranks_scores = ballot_type == "score" and METHODS[options["method"]].ballot == "ranked"
    # Letting scores pass as equal ranks would elect whoever scored lowest.
    advice = None if ballot_type == "score" else advise(judged)
    return Validity(
        valid, sum(invalid), [(each.sentence, n) for each, n in reasons.items()], advice, ranks_scores
    )


def in_words(ballots: Ballots, ballot_type: BallotType) -> list[str]:
    """The first ballots, read back."""
    sentences = []
    for at, row in enumerate(ballots.marks[:FIRST_BALLOTS].tolist()):
        marks = {name: mark for name, mark in zip(ballots.candidates, row, strict=True) if mark}
        text = _marks_in_words(marks, ballot_type) or _("Blank")
        if ballots.weights is not None:
            text += " " + _("(weight %g)") % ballots.weights[at]
        sentences.append(text)
    return sentences


def _marks_in_words(marks: dict[str, float], ballot_type: BallotType) -> str:
    if ballot_type == "score":
        best_first = sorted(marks, key=lambda name: -marks[name])
        return "; ".join(
            _("%(name)s scores %(mark)g") % {"name": name, "mark": marks[name]} for name in best_first
        )
    if ballot_type == "motion":
        return ", ".join(marks)
    if ballot_type != "ranked" and marks:
        return _("A vote for %s") % listed(marks)
    return "; ".join(
        _("%(place)s: %(names)s")
        % {
            "place": ordinal(int(rank)) if rank > 0 and not rank % 1 else f"{rank:g}",
            "names": listed(name for name in marks if marks[name] == rank),
        }
        for rank in sorted(set(marks.values()))
    )


def first_rows(table: TablePreview) -> dict[str, Any]:
    """For desk/count_file/table.html."""
    shown = table.columns[:SHOWN_COLUMNS]
    uses = [table.layout.columns.get(column.key, ColumnUse("ignore")) for column in shown]
    are_several = len({use.contest for use in uses} - {None}) > 1
    columns = [
        {
            "key": column.key,
            "header": column.header,
            "use": _use_in_words(use),
            "contest": use.contest if are_several else "",
            "unused": use.role == "ignore",
        }
        for column, use in zip(shown, uses, strict=True)
    ]
    rows = [
        (number, [(column.cells[at], use.role == "ignore") for column, use in zip(shown, uses, strict=True)])
        for at, number in enumerate(table.rows)
    ]
    turned = table.layout.orientation == "columns"
    return {"above": table.above, "columns": columns, "rows": rows, "turned": turned}


def _use_in_words(use: ColumnUse) -> str:
    if use.role == "candidate":
        return _("Marks for %s") % Truncator(use.name or "").chars(30)
    if use.role == "rank":
        return _("Ranked %s") % ordinal(use.rank)
    return _("Left out") if use.role == "ignore" else str(ROLES[use.role])
