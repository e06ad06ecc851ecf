"""Opening nominations, and deciding on them."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from desk.forms.fields import (
    ClockTimeField,
    ProseField,
    by_the_clock,
    in_zone,
    line,
    on_the_clock,
    paragraphs,
)
from elections.models import Election
from elections.models.contest import MOST_SUPPORTERS
from nominations.models import HIGHEST_WORD_LIMIT, Call


class CallForm(forms.Form):
    closes_at = ClockTimeField(label=gettext_lazy("Nominations close (optional)"), required=False)
    word_limit = forms.IntegerField(
        label=gettext_lazy("Most words in a statement"), min_value=1, max_value=HIGHEST_WORD_LIMIT
    )
    message = ProseField(
        label=gettext_lazy("Your message (optional)"),
        help_text=gettext_lazy("Members read it in the email and on their page."),
        max_length=5000,
        required=False,
        widget=paragraphs(3),
    )

    def __init__(self, election: Election, call: Call | None, **kwargs: Any) -> None:
        self.zone = election.zone
        self.promised = call.closes_at if call and call.is_open else None
        call = call or Call()
        initial = {"word_limit": call.word_limit, "message": call.message}
        super().__init__(initial=initial | {"closes_at": on_the_clock(self.promised, self.zone)}, **kwargs)
        hint = _("Without a deadline, you close them yourself.")
        if self.promised:
            self.fields["closes_at"].label = _("Nominations close")
            self.fields["closes_at"].required = True
            hint = _("It can be moved later, but not earlier. Nobody is emailed about it.")
        self.fields["closes_at"].help_text = f"{by_the_clock(election.time_zone)} {hint}"
        self.contests = [each for each in election.contests.all() if each.method.ballot != "motion"]
        for contest in self.contests:
            self.fields[f"takes_{contest.pk}"] = forms.BooleanField(
                label=contest.title, required=False, initial=contest.takes_nominations is not False
            )
            self.fields[f"supporters_{contest.pk}"] = forms.IntegerField(
                label=_("Supporters needed for %s") % contest.title,
                min_value=0,
                max_value=MOST_SUPPORTERS,
                required=False,
                initial=contest.supporters_needed,
            )

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"takes_{each.pk}"], self[f"supporters_{each.pk}"]) for each in self.contests]

    def clean_closes_at(self) -> datetime | None:
        clock = self.cleaned_data["closes_at"]
        # The API's deadline may have seconds, which the form does not show.
        return in_zone(clock, self.zone) if clock and clock != self.initial["closes_at"] else None

    def supporters(self) -> dict[UUID, int | None]:
        """A contest that was added since the form was drawn is left as it is."""
        data = self.cleaned_data
        return {
            each.pk: (data[f"supporters_{each.pk}"] or 0) if data[f"takes_{each.pk}"] else None
            for each in self.contests
            if f"supporters_{each.pk}" in self.data
        }


class AcceptForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name on the ballot"), max_length=200, widget=line())
    edition = forms.CharField(required=False, widget=forms.HiddenInput)


class RejectForm(forms.Form):
    reason = ProseField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("The nominee and your team will see this. Other members will not."),
        error_messages={"required": gettext_lazy("Say why it is rejected.")},
        max_length=2000,
        widget=paragraphs(4),
    )


class SettleForm(forms.Form):
    typed = forms.CharField(
        label=gettext_lazy("Whom did they mean?"),
        help_text=gettext_lazy("Give the address or the full name that is on the roll."),
        max_length=254,
        widget=line(),
    )
