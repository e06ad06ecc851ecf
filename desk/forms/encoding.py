"""Correcting the code page that was guessed for an uploaded file."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from counting.formats.decoding.codepages import CODE_PAGES


class EncodingField(forms.ChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            label=_("Encoding"),
            help_text=_("This was guessed. Change it if a name looks wrong."),
            choices=sorted(CODE_PAGES.items(), key=lambda page: page[1]),
            required=False,
            **kwargs,
        )
