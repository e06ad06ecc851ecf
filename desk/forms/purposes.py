"""What an organiser may want from a contest, each with the defaults that suit it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from counting.methods.registry import METHODS
from desk.forms.fields import ExplainedRadios
from elections.contests import ContestPlan
from elections.models import Contest, Election

# Tellers count a paper marked 1, 2, 3, 5 as far as it is clear. The library and the API set it aside.
USUAL_REPAIR = "truncate"


def asks_about_repair(options: Mapping[str, Any]) -> bool:
    """Whether it is open what becomes of a misnumbered paper. ERS97 says, and equal ranks are renumbered."""
    method = METHODS[options["method"]]
    return "repair" in method.options and "repair" not in method.defaults and not options.get("equal_ranks")


def on_tied_motion(election: Election) -> str:
    """A new motion waits for the chair, in a meeting whose chair has a casting vote."""
    meeting = election if election.is_meeting else election.meeting
    return Contest.OnTie.DECIDE if meeting and meeting.room.casting_vote else Contest.OnTie.LOT


@dataclass(frozen=True)
class Purpose:
    label: Any
    hint: Any
    example: Any  # of a title
    options: dict[str, Any]
    wording: str = Contest.Wording.ELECTED
    order: str = Contest.Order.SHUFFLED  # so that nobody gains from being at the top of the ballot

    def plan(self, **options: Any) -> ContestPlan:
        """Where every new contest on the pages starts. `options` replace the purpose's own."""
        options = self.options | options
        return ContestPlan(
            "",
            [],
            ({"repair": USUAL_REPAIR} if asks_about_repair(options) else {}) | options,
            candidate_order=self.order,
            if_unopposed=Contest.IfUnopposed.DECLARE,
            wording=self.wording,
        )


# Seats of None are asked for: a guess that went unnoticed would elect the wrong number of people.
PURPOSES = {
    "committee": Purpose(
        _("Elect a committee"),
        _("Several seats. Voters rank the candidates, and each body of opinion gets its fair share."),
        _("Committee"),
        {"method": "stv", "seats": None},
    ),
    "person": Purpose(
        _("Elect one person"),
        _("A chair or a treasurer, say. Voters rank the candidates, so similar ones do not split the vote."),
        _("Chair"),
        {"method": "stv", "seats": 1},
    ),
    "block": Purpose(
        _("Vote for up to a number"),
        _("As in “vote for up to three”. Voters tick names, and those with the most votes win."),
        _("Trustees"),
        {"method": "block", "seats": None},
    ),
    "shortlist": Purpose(
        _("Shortlist candidates"),
        _("Choose a few from many, and put the rest in order. Voters may rank candidates equally."),
        _("Shortlist for interview"),
        {"method": "stv", "seats": None, "equal_ranks": True},
        wording=Contest.Wording.CHOSEN,
    ),
    "options": Purpose(
        _("Choose among options"),
        _("A date, a book or a design, say. Voters rank the options, and the result says which is chosen."),
        _("Date of the summer dinner"),
        {"method": "stv", "seats": 1},
        wording=Contest.Wording.CHOSEN,
        order=Contest.Order.GIVEN,
    ),
    "motion": Purpose(
        _("Vote on a motion"),
        _("Yes, no or abstain, with the majority that your rules ask for."),
        _("That the subscription be raised to £20"),
        {"method": "motion"},
    ),
}


def purpose_field(**events: tuple[Any, Any]) -> forms.ChoiceField:
    """`events` are further choices, each a label and a hint. They come first."""
    kinds = events | {name: (purpose.label, purpose.hint) for name, purpose in PURPOSES.items()}
    return forms.ChoiceField(
        label=_("What do you want to do?"),
        choices=[(name, label) for name, (label, _hint) in kinds.items()],
        widget=ExplainedRadios({name: hint for name, (_label, hint) in kinds.items()}),
        initial="committee",
    )


class PurposeForm(forms.Form):
    purpose = purpose_field()
