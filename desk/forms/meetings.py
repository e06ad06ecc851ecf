"""A meeting's forms: its settings, a motion from the floor, and the papers of a simple vote."""

from textwrap import wrap
from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext_lazy as _

from ballots.papers import Marks
from desk.forms.election_settings import VotingForm
from desk.forms.fields import ProseField, ZoneField, line, paragraphs
from desk.forms.purposes import on_tied_motion
from elections.contests import ContestPlan
from elections.models import Contest, Election, State
from elections.validation import one_line
from meetings import lifecycle

LONGEST_TITLE = 200
MAJORITIES = {
    "simple": (_("More for than against"), {}),
    "2/3": (_("Two thirds of the votes for and against"), {"majority": "2/3"}),
    "2/3 present": (_("Two thirds of those present"), {"majority": "2/3", "of": "eligible"}),
    "3/4": (_("Three quarters of the votes for and against"), {"majority": "3/4"}),
    "3/4 present": (_("Three quarters of those present"), {"majority": "3/4", "of": "eligible"}),
    "present": (_("More than half of those present"), {"of": "eligible"}),
}


class NewMeetingForm(forms.Form):
    title = forms.CharField(
        label=_("Name of the meeting"),
        help_text=_('Members will see it. For example, "Rowing Club annual general meeting".'),
        error_messages={"required": _("Give the meeting a name.")},
        max_length=LONGEST_TITLE,
        widget=line(),
    )
    quorum_voters = forms.IntegerField(
        label=_("Quorum (members)"),
        help_text=_("Optional. How many must be there as each vote opens."),
        min_value=0,
        max_value=1_000_000,
        required=False,
    )
    max_proxies = forms.IntegerField(
        label=_("Most proxies that one person may hold"),
        help_text=_("Leave it empty if your rules allow no proxies."),
        min_value=0,
        max_value=1000,
        required=False,
    )

    def clean_max_proxies(self) -> int:
        return self.cleaned_data["max_proxies"] or 0


class MeetingForm(NewMeetingForm):
    quorum_percent = forms.FloatField(
        label=_("Quorum (% of the roll)"),
        help_text=_("Optional. With a number too, both must be reached."),
        min_value=0,
        max_value=100,
        required=False,
    )
    quorum_by_weight = VotingForm.base_fields["quorum_by_weight"]
    proxies_in_quorum = forms.BooleanField(label=_("Proxies count towards the quorum"), required=False)
    time_zone = ZoneField()
    self_check_in = forms.BooleanField(
        label=_("Members can check in from their own phones"),
        help_text=_("They type a code that the projector shows. It could be passed to a member at home."),
        required=False,
    )
    casting_vote = forms.BooleanField(
        label=_("The chair has a casting vote"),
        help_text=_("A motion that ties then waits for it. Otherwise it is lost."),
        required=False,
    )
    field_order = ["title", "quorum_voters", "quorum_percent", "quorum_by_weight", "max_proxies"]

    def __init__(self, meeting: Election, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name, field in self.fields.items():
            if isinstance(field, ZoneField):
                field.offer(meeting.time_zone)
            in_room = name in lifecycle.ROOM_SETTINGS
            value = getattr(meeting.room if in_room else meeting, name)
            self.initial[name] = int(value) if isinstance(value, float) and value.is_integer() else value
            field.disabled = meeting.state == State.CLOSED or (meeting.state == State.OPEN and not in_room)


def opening_words(wording: str) -> str:
    first, *rest = wrap(one_line(wording), 69) or [""]
    return f"{first}…" if rest else first


class MotionForm(forms.Form):
    wording = ProseField(
        label=_("A motion or amendment from the floor"),
        error_messages={"required": _("Type the motion.")},
        max_length=5000,
        widget=paragraphs(3),
    )
    majority = forms.ChoiceField(
        label=_("To be carried, it needs"), choices=[(name, each[0]) for name, each in MAJORITIES.items()]
    )
    # So that a double click makes one vote.
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4, required=False)

    def plan(self, meeting: Election) -> ContestPlan:
        wording = self.cleaned_data["wording"].strip()
        is_short = len(wording) <= LONGEST_TITLE and "\n" not in wording
        return ContestPlan(
            title=one_line(wording) if is_short else opening_words(wording),
            candidates=[],
            options={"method": "motion", **MAJORITIES[self.cleaned_data["majority"]][1]},
            description="" if is_short else wording,
            on_tie=on_tied_motion(meeting),
        )


class TallyForm(forms.Form):
    """The tellers' count of papers that each have one mark."""

    def __init__(self, contest: Contest, handed_out: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.contest, self.handed_out = contest, handed_out
        candidates = list(contest.candidates.all())
        blank = [0.0] * len(candidates)
        self.marks: dict[str, Marks] = {}
        piles: list[tuple[str, Any, Marks]] = [
            (f"papers_{at}", each.name, [*blank[:at], 1, *blank[at + 1 :]])
            for at, each in enumerate(candidates)
        ]
        for name, label, marks in [*piles, ("blank", _("Abstained"), blank), ("spoiled", _("Spoiled"), None)]:
            self.fields[name] = forms.IntegerField(
                label=label, min_value=0, max_value=handed_out, required=False
            )
            self.marks[name] = marks

    def clean(self) -> dict[str, Any]:
        if not self.errors and all(value is None for value in self.cleaned_data.values()):
            raise forms.ValidationError(
                _("Enter the number of papers for each choice, or 0 if none came back.")
            )
        return self.cleaned_data

    def papers(self) -> list[Marks]:
        return [marks for name, marks in self.marks.items() for _each in range(self.cleaned_data[name] or 0)]
