"""The name, logo, contact address and language of the organisation that holds an election."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from desk.forms.fields import Upload, line
from elections import configuration, organisation
from elections.models import Election, Language


def name_field() -> forms.CharField:
    return forms.CharField(
        label=_("Your organisation"),
        help_text=_("Optional. Its name heads the ballot and the result, and is the sender of the emails."),
        max_length=100,
        required=False,
        widget=line(autocomplete="organization"),
    )


class OrganisationForm(forms.Form):
    organisation = name_field()
    reply_to = forms.EmailField(
        label=_("Contact address"),
        help_text=_("Optional. Replies to the emails go here. Voters see it, as do readers of the result."),
        required=False,
    )
    language = forms.ChoiceField(
        label=_("Language of emails, printed papers and the projector"),
        help_text=_(
            "Pages follow each voter's browser, and otherwise this. What you write is not translated. "
            "The German, Spanish and French are machine translations: send yourself a trial first."
        ),
        choices=Language.choices,
        required=False,
    )
    logo = Upload(
        label=_("Logo"),
        help_text=_("Optional. A PNG, JPEG, WebP or GIF file. It is made smaller."),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp,image/gif"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    def __init__(self, election: Election, **kwargs: Any) -> None:
        super().__init__(initial={name: getattr(election, name) for name in organisation.SETTINGS}, **kwargs)
        if not election.logo_version:
            del self.fields["remove_logo"]
        self.fields["language"].disabled = not configuration.applies(election, "language")

    def clean_language(self) -> str:
        return str(self.cleaned_data["language"] or self.initial["language"])
