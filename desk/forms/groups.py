"""The part of a form that reserves seats: groups of ticked candidates, each read back as a sentence."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from counting.groups.constraints import describe
from counting.limits import MAX_CANDIDATES, MAX_GROUPS
from desk.forms.fields import line
from elections.contests import ContestPlan

PARTS = ("name", "members", "min", "max")


class Names(forms.MultipleChoiceField):
    """Candidates to tick."""

    widget = forms.CheckboxSelectMultiple({"class": "names"})

    def __init__(self, names: Sequence[str], **kwargs: Any) -> None:
        errors = {"invalid_choice": _('"%(value)s" is no longer a candidate.')}
        choices = [(name, name) for name in names]
        super().__init__(choices=choices, required=False, error_messages=errors, **kwargs)


class GroupsForm(forms.Form):
    """A group with nobody ticked and no name is no group, so the spare one at the end can stay empty."""

    group_count: int
    may_be_empty = False  # where members have yet to stand

    def add_groups(self, names: Sequence[str], groups: Sequence[Mapping[str, Any]]) -> None:
        sent = sum(bool(re.fullmatch(r"group\d+_name", key)) for key in self.data)
        wanted = sent + ("add_group" in self.data) if self.is_bound else len(groups)
        self.group_count = min(max(wanted, 1), MAX_GROUPS)
        for index in range(self.group_count):
            initial = groups[index] if index < len(groups) else {"min": 1}
            for part, field in _fields(names).items():
                field.initial = initial.get(part)
                self.fields[f"group{index + 1}_{part}"] = field

    @property
    def can_add_group(self) -> bool:
        return self.group_count < MAX_GROUPS

    def group_rows(self) -> list[dict[str, Any]]:
        return [
            {part: self[f"group{number}_{part}"] for part in PARTS} | {"sentence": self._sentence(number)}
            for number in range(1, self.group_count + 1)
        ]

    def groups(self) -> list[dict[str, Any]]:
        groups = (self._group(number) for number in range(1, self.group_count + 1))
        return [group for group in groups if group and (group["members"] or group["name"])]

    def clean(self) -> dict[str, Any]:
        super().clean()
        for number in range(1, self.group_count + 1):
            if fault := _fault(self._group(number), self.may_be_empty):
                self.add_error(f"group{number}_{fault[0]}", fault[1])
        return self.cleaned_data

    def _group(self, number: int) -> dict[str, Any] | None:
        """The group as it stands on the page, or None if a part of it cannot be read."""
        fields = {part: self[f"group{number}_{part}"] for part in PARTS}
        try:
            return {part: bound.field.clean(bound.value()) for part, bound in fields.items()}
        except forms.ValidationError:
            return None

    def _sentence(self, number: int) -> str:
        group = self._group(number)
        if not group or not group["members"]:
            return ""
        fault = _fault(group | {"name": "any"}, self.may_be_empty)
        if not fault and (group["min"] or 0) > len(group["members"]):
            return _("Unless more of this group stand, a reserved seat will be vacant.")
        return fault[1] if fault else f"{describe(group)}."


class ContestGroupsForm(GroupsForm):
    """The groups of a stored contest."""

    def __init__(self, plan: ContestPlan, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.may_be_empty = bool(plan.takes_nominations)
        self.add_groups([each.name for each in plan.candidates], plan.options.get("groups", []))


def in_words(groups: Sequence[Mapping[str, Any]]) -> str:
    """A line for each group, with everything that its fields hold."""
    text = _("%(name)s (at least %(min)d, at most %(max)s): %(members)s")
    return "\n".join(
        text % {"max": _("any number"), **group, "members": ", ".join(group["members"])} for group in groups
    )


def _fields(names: Sequence[str]) -> dict[str, forms.Field]:
    limits: dict[str, Any] = {"min_value": 0, "max_value": MAX_CANDIDATES, "required": False}
    hint = _('Voters will see it. For example, "Students".')
    return {
        "name": forms.CharField(
            label=_("Name of the group"), help_text=hint, max_length=200, required=False, widget=line()
        ),
        "members": Names(names, label=_("Who is in it")),
        "min": forms.IntegerField(label=_("At least"), **limits),
        "max": forms.IntegerField(label=_("At most (optional)"), **limits),
    }


def _fault(group: Mapping[str, Any] | None, may_be_empty: bool) -> tuple[str, str] | None:
    """The part that is wrong, and why. Whether the groups can be met together is the engine's to say."""
    if group is None or not (group["name"] or group["members"]):
        return None
    least, most = group["min"] or 0, group["max"]
    if not group["members"] and not may_be_empty:
        return "members", _("Tick the candidates in this group, or clear its name to remove it.")
    if not group["name"]:
        return "name", _("Name this group, or untick everyone to remove it.")
    if not least and most is None:
        return "min", _("Say how many of this group must be elected, or how many may be.")
    if least > len(group["members"]) and not may_be_empty:
        return "min", _("Tick at least %d candidates, or reserve fewer seats.") % least
    if most is not None and least > most:
        return "max", _('"At most" cannot be less than "At least".')
    return None
