"""Uploading a file of ballots, and choosing how to count it."""

import io
import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting import OPTIONS, BallotFileError, Ballots
from counting.formats import examine
from counting.formats.ballot_types import USUAL_METHODS
from counting.formats.readers.registry import READABLE
from counting.methods.registry import BallotType
from desk.forms.counting_options import OptionsForm
from desk.forms.fields import Upload, line
from desk.forms.groups import GroupsForm, Names


class UploadForm(forms.Form):
    file = Upload(
        label=gettext_lazy("File of ballots"),
        help_text=f"Hustings reads {READABLE}.",
        error_messages={"required": gettext_lazy("Choose a file.")},
    )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        self.content = file.read()
        try:
            self.examined = examine(io.BytesIO(self.content))
        except BallotFileError as error:
            raise forms.ValidationError(str(error)) from None
        return file


class CountForm(GroupsForm, OptionsForm):
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200, widget=line())

    def __init__(self, ballots: Ballots, title: str, ballot_type: BallotType, **kwargs: Any) -> None:
        super().__init__(initial={"title": title[:200], "withdrawn": ballots.withdrawn}, **kwargs)
        proposed = {"method": USUAL_METHODS[ballot_type], "seats": ballots.seats}
        self.add_options(proposed, without=(), unranked=ballots.unranked)
        self.fields["reopen"] = forms.ChoiceField(
            label=OPTIONS["reopen"].label,
            help_text=OPTIONS["reopen"].help,
            required=False,
            choices=[("", _("Nobody")), *((name, name) for name in ballots.candidates)],
        )
        withdrawn = OPTIONS["withdrawn"]
        self.fields["withdrawn"] = Names(ballots.candidates, label=withdrawn.label, help_text=withdrawn.help)
        self.fields["seed"].help_text = f"{OPTIONS['seed'].help} {_('Leave it empty to have one drawn.')}"
        self.add_groups(ballots.candidates, [])

    def typed(self) -> dict[str, list[str]]:
        """What was sent that differs from what the file proposed."""
        names = [*self.changed_data, *(name for name in self.fields if re.fullmatch(r"group\d+_name", name))]
        return {name: self.data.getlist(name) for name in names}  # type: ignore[attr-defined]

    def proposed_with(self, typed: dict[str, list[str]]) -> QueryDict:
        """What this form would send as it stands, with the typed values in place of its own."""
        data = QueryDict(mutable=True)
        for field in self:
            values = field.value() if isinstance(field.value(), list) else [field.value()]
            data.setlist(field.name, [str(each) for each in values if each is not None and each is not False])
        for name, values in typed.items():
            data.setlist(name, values)
        return data

    def prominent(self) -> list[str]:
        return ["title", *super().prominent()]

    def foldable(self) -> list[str]:
        return [*super().foldable(), "reopen", "withdrawn"]

    def has_groups(self) -> bool:
        return (
            self.group_count > 1
            or bool(self.groups())
            or any(name.startswith("group") for name in self.errors)
        )

    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.groups() and "groups" not in self.method.options:
            self.add_error("method", _("%s has no reserved seats. Untick the groups.") % self.method.title)
        return self.cleaned_data

    def options(self) -> dict[str, Any]:
        groups = {"groups": self.groups()} if self.groups() and "groups" in self.method.options else {}
        name = self.cleaned_data.get("reopen") if "reopen" in self.method.options else None
        reopen = {"reopen": name} if name else {}
        return super().options() | groups | reopen | {"withdrawn": self.cleaned_data.get("withdrawn", [])}
