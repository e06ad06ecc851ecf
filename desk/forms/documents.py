"""The introduction, and the PDF that it or a contest carries."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from desk.forms.election_settings import AboutForm
from desk.forms.fields import Upload
from elections import documents


class DocumentForm(forms.Form):
    document = Upload(
        label=_("Document (optional)"),
        required=False,
        widget=forms.FileInput({"accept": f".pdf,{documents.PDF}"}),
    )
    remove_document = forms.BooleanField(label=_("Remove the document"), required=False)

    def __init__(self, *, has_one: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        hint = _("One PDF of up to %d MB. Voters download it from the ballot, under its file name.")
        self.fields["document"].help_text = hint % documents.MAX_MEGABYTES
        if has_one:
            self.fields["document"].label = _("Replace the document (optional)")
        else:
            del self.fields["remove_document"]


class IntroductionForm(DocumentForm):
    field_order = ["description"]
    description = AboutForm.base_fields["description"]
