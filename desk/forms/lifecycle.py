"""Moving an election's deadline, and cancelling and deleting it."""

from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from desk.forms.fields import ClockTimeField, ProseField, by_the_clock, in_zone, on_the_clock, paragraphs
from elections import deadlines
from elections.models import Election


class DeadlineForm(forms.Form):
    closes_at = ClockTimeField(
        label=gettext_lazy("New deadline"),
        error_messages={"required": gettext_lazy("Enter a date and a time.")},
    )

    def __init__(self, election: Election, shown: datetime | None = None, **kwargs: Any) -> None:
        clock = on_the_clock(shown or election.closes_at, election.zone)
        super().__init__(initial={"closes_at": clock}, **kwargs)
        self.zone = election.zone
        self.fields["closes_at"].help_text = by_the_clock(election.time_zone)

    def clean_closes_at(self) -> Any:
        return in_zone(self.cleaned_data["closes_at"], self.zone)


class BringForwardForm(DeadlineForm):
    reason = ProseField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("Voters will see this, and so will anyone who sees the result."),
        error_messages={"required": gettext_lazy("Say why the deadline is changing.")},
        max_length=deadlines.LONGEST_REASON,
        widget=paragraphs(3),
    )
    confirmed = forms.BooleanField(label=gettext_lazy("I will tell them in another way"), required=False)


class CancelForm(forms.Form):
    reason = ProseField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("Voters who open their link will see this."),
        error_messages={"required": gettext_lazy("Say why the election is cancelled.")},
        max_length=2000,
        widget=paragraphs(3),
    )


class DeleteForm(forms.Form):
    understood = forms.BooleanField(
        label=gettext_lazy("I understand that the ballots and any result will be lost for good"),
        error_messages={"required": gettext_lazy("Tick the box to delete the election.")},
    )
