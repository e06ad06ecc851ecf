"""A candidate's name, statement and photo."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from desk.forms.fields import ProseField, Upload, line, paragraphs
from elections.models import Candidate, State


class NameForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200, widget=line())

    def __init__(self, candidate: Candidate, **kwargs: Any) -> None:
        super().__init__(initial={"name": candidate.name, "statement": candidate.statement}, **kwargs)


class CandidateForm(NameForm):
    statement = ProseField(
        label=gettext_lazy("Statement (optional)"),
        help_text=gettext_lazy(
            "Voters can open it on the ballot. Markdown works: **bold**, lists and links."
        ),
        max_length=10_000,
        required=False,
        widget=paragraphs(9),
    )
    photo = Upload(
        label=gettext_lazy("Photo (optional)"),
        help_text=gettext_lazy("It is made smaller, and details such as where it was taken are removed."),
        required=False,
        widget=forms.FileInput({"accept": "image/*"}),
    )
    remove_photo = forms.BooleanField(label=gettext_lazy("Remove the photo"), required=False)

    def __init__(self, candidate: Candidate, **kwargs: Any) -> None:
        super().__init__(candidate, **kwargs)
        if not candidate.photo_version:
            del self.fields["remove_photo"]
        # A form that was filled in before the opening keeps its name, and is told why it is refused.
        if candidate.contest.election.state != State.DRAFT and "name" not in self.data:
            del self.fields["name"]
