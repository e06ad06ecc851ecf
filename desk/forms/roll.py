"""Correcting a voter, and choosing whose slips to print."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting.formats.rolls.sections import SEPARATORS, checked_sections, section_key
from desk.forms.fields import line
from desk.forms.sections import sections_field
from voters import sections


class SlipsForm(forms.Form):
    who = forms.ChoiceField(
        label=gettext_lazy("Who needs a slip?"),
        widget=forms.RadioSelect,
        initial="everyone",
        choices=[
            ("everyone", gettext_lazy("Everyone who has not voted")),
            ("no-address", gettext_lazy("Only those with no email address")),
        ],
    )
    start = forms.IntegerField(
        label=gettext_lazy("Start at number"),
        help_text=gettext_lazy("Each slip shows the voter's number on the roll, so you can carry on later."),
        required=False,
        initial=1,
        min_value=1,
        max_value=1_000_000_000,
    )


class VoterForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), required=False, widget=line(autocomplete="off"))
    email = forms.CharField(
        label=gettext_lazy("Email address"),
        required=False,
        widget=line(inputmode="email", autocomplete="off", spellcheck="false", autocapitalize="none"),
        help_text=gettext_lazy("Changing it ends every link and slip that this voter has been given."),
    )
    weight = forms.FloatField(
        label=gettext_lazy("Weight"),
        help_text=gettext_lazy("How many votes their ballot is worth. Usually 1."),
    )

    def __init__(self, known: dict[str, sections.Section], own: Sequence[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.known = known
        if known or own:
            self.fields["sections"] = sections_field(known, own, label=_("Sections"))
        self.fields["new_section"] = forms.CharField(
            label=_("Another section") if known else _("Section (optional)"),
            help_text=_("Such as their branch, if some contests are for only part of the roll."),
            required=False,
            widget=line(autocomplete="off"),
        )

    def clean(self) -> dict[str, Any]:
        try:
            self.typed = checked_sections(SEPARATORS.split(self.cleaned_data.get("new_section", "")))
        except ValueError as error:
            self.add_error("new_section", f"{capfirst(str(error))}.")
            return self.cleaned_data
        for name in self.typed:
            if section_key(name) not in self.known and (meant := sections.nearest(name, self.known)):
                self.fields["accept"] = forms.BooleanField(label=_("It is a new section"), required=False)
                if not self["accept"].data:
                    text = _('Nobody is in "%(name)s". Did you mean "%(meant)s"? If it is new, say so below.')
                    self.add_error("new_section", text % {"name": name, "meant": meant})
        return self.cleaned_data

    def details(self) -> dict[str, Any]:
        """For `roll.correct`."""
        details = {name: self.cleaned_data[name] for name in ("name", "email", "weight")}
        return details | {"in_sections": [*self.cleaned_data.get("sections", ()), *self.typed]}


class TakeBackForm(forms.Form):
    unused = forms.BooleanField(
        label=gettext_lazy("I have what was handed out, and it is unused"),
        error_messages={
            "required": gettext_lazy("Tick the box once you have the unused paper in your hand.")
        },
    )
