"""Naming a new or copied election."""

from django import forms
from django.utils.translation import gettext_lazy

from desk.forms.fields import line
from desk.forms.organisation import name_field
from desk.forms.purposes import purpose_field


class TitleForm(forms.Form):
    title = forms.CharField(
        label=gettext_lazy("Name of the election"),
        help_text=gettext_lazy('Voters will see it. For example, "Rowing Club annual election".'),
        error_messages={"required": gettext_lazy("Give the election a name.")},
        max_length=200,
        widget=line(),
    )


class NewElectionForm(TitleForm):
    organisation = name_field()
    purpose = purpose_field(
        agm=(
            gettext_lazy("Hold an AGM by online ballot"),
            gettext_lazy("Several posts and motions on one ballot. Paste them from your notice of meeting."),
        ),
        meeting=(
            gettext_lazy("Vote during a meeting"),
            gettext_lazy("Members check in, and vote on their phones as the chair reaches each item."),
        ),
    )
