"""Every post, candidate and motion in one box, with the few rules that they share."""

from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting.methods.registry import METHODS
from desk.contest_lists import reader
from desk.contest_lists.plans import Choices
from desk.forms.contests import ContestForm
from desk.forms.counting_options import USUAL_METHODS
from desk.forms.election_settings import TimesForm
from desk.forms.fields import ExplainedRadios, ProseField, in_zone
from elections.contests import MAX_CONTESTS
from elections.models import Election

# Those that can fill any number of seats.
_METHODS = {name: hint for name, hint in USUAL_METHODS.items() if "seats" in METHODS[name].options}
PROBLEMS_SHOWN = 10


class ContestListForm(forms.Form):
    text = ProseField(
        label=gettext_lazy("Posts, candidates and motions"),
        help_text=gettext_lazy(
            "Put each post's candidates under it, and the number of seats after any post that has several. "
            "Start a motion with “Motion” or “That”. Bullets and numbering are fine."
        ),
        error_messages={"required": gettext_lazy("Type or paste at least one post or motion.")},
        max_length=50_000,
        strip=False,  # a blank first line is still line 1
        widget=forms.Textarea({"dir": "auto", "rows": 16, "spellcheck": "false"}),
    )
    closes_at = TimesForm.base_fields["closes_at"]
    time_zone = TimesForm.base_fields["time_zone"]
    counting = forms.ChoiceField(
        label=gettext_lazy("Counting method"),
        help_text=gettext_lazy("What do your rules say?"),
        choices=[(name, METHODS[name].title) for name in _METHODS],
        widget=ExplainedRadios(_METHODS),
        initial="stv",
    )
    one_post_each = forms.BooleanField(
        label=gettext_lazy("Nobody may win two posts"),
        help_text=gettext_lazy("The posts are counted in order, and each leaves out those already elected."),
        required=False,
    )
    reopen_nominations = ContestForm.base_fields["reopen_nominations"]
    takes_nominations = ContestForm.base_fields["takes_nominations"]

    def __init__(self, election: Election, **kwargs: Any) -> None:
        initial = {"time_zone": election.time_zone, "takes_nominations": election.invites_early}
        super().__init__(initial=initial, **kwargs)
        del self.fields["text"].widget.attrs["maxlength"]  # a browser would cut a paste short in silence
        if election.bar_to_nominations:
            del self.fields["takes_nominations"]
        is_in_meeting = election.is_meeting or election.meeting_id
        # Only a new draft is asked. A form that was filled in while it was one keeps its fields.
        is_new = not (election.closes_at or election.opens_at or election.contests.exists())
        if is_in_meeting or not (is_new or "time_zone" in self.data):
            del self.fields["closes_at"], self.fields["time_zone"]
        else:
            self.fields["closes_at"].label = _("Voting closes (optional)")
            self.fields["time_zone"].help_text = ""
            self.fields["time_zone"].offer(election.time_zone)  # type: ignore[attr-defined]

    def rule_fields(self) -> list[forms.BoundField]:
        names = ("counting", "one_post_each", "reopen_nominations", "takes_nominations")
        return [self[name] for name in names if name in self.fields]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("closes_at") and data.get("time_zone"):
            try:
                data["closes_at"] = in_zone(data["closes_at"], ZoneInfo(data["time_zone"]))
            except forms.ValidationError as error:
                self.add_error("closes_at", error)
        if "text" in data:
            self.reading = reader.read(data["text"], by_nomination=data.get("takes_nominations", False))
            for problem in self._problems():
                self.add_error("text", problem)
        return data

    def choices(self) -> Choices:
        data = self.cleaned_data
        nominations = data.get("takes_nominations", False)
        return Choices(data["counting"], data["reopen_nominations"], data["one_post_each"], nominations)

    def settings(self) -> dict[str, Any]:
        """The election's, where they were asked for and given."""
        return {name: value for name in ("time_zone", "closes_at") if (value := self.cleaned_data.get(name))}

    def _problems(self) -> list[str]:
        if problems := self.reading.problems[:PROBLEMS_SHOWN]:
            return [line.problem(text) for line, text in problems]
        if not self.reading.contests:
            return [_("No post with candidates was found, and no motion. See the example.")]
        if extra := self.reading.contests[MAX_CONTESTS:]:
            return [extra[0].line.problem(_("At most %d can be added at once.") % MAX_CONTESTS)]
        return []
