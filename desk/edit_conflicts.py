"""Stops a form from silently overwriting what somebody else saved while it was open.

The page carries what its form showed when it was drawn. If that is no longer what is stored, the save is
refused, whoever or whatever made the change. What a form does not show, it keeps, so that cannot conflict.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from typing import Any, ParamSpec, TypedDict, TypeVar
from uuid import UUID

from django import forms
from django.core import signing
from django.db.models import Max
from django.http import HttpRequest
from django.utils.choices import flatten_choices
from django.utils.translation import gettext as _

from accounts.forms import posted
from counting.wording.phrases import listed
from elections import locks, solving
from elections.exceptions import Conflict
from elections.models import Election

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
Form = TypeVar("Form", bound=forms.Form)
# What a browser sends for one field: the values under each of its names, without the empty ones.
Sent = dict[str, list[str]]


class Snapshot(TypedDict):
    entry: int  # the last in the log
    fields: dict[str, Sent]
    parts: dict[str, str]
    files: dict[str, str]


@dataclass(frozen=True)
class Difference:
    label: str
    was: str
    now: str
    taken: bool = False  # the form now holds the new value, because this organiser had not touched it

    @property
    def is_list(self) -> bool:
        """Whether it reads better as the lines that came and went."""
        return "\n" in self.was + self.now and bool(self.added or self.removed)

    @property
    def added(self) -> list[str]:
        return _lines_only_in(self.now, self.was)

    @property
    def removed(self) -> list[str]:
        return _lines_only_in(self.was, self.now)


class Edit:
    """One visit to a form that changes a contest, or else the election's settings.

    Make it before reading the contest, and pass it to desk/form.html as `edit`. `logged_as` are the actions
    in the log, besides "settings_changed", that say who changed a form's settings.
    """

    def __init__(
        self,
        request: HttpRequest,
        election: Election,
        contest_id: UUID | None = None,
        *,
        logged_as: Sequence[str] = (),
    ) -> None:
        self.request, self.election, self.contest_id = request, election, contest_id
        self.actions = ("settings_changed", *logged_as)
        self.stored: Snapshot = {"entry": self._last_entry(), "fields": {}, "parts": {}, "files": {}}
        self.differences: list[Difference] = []
        election.refresh_from_db()

    @property
    def token(self) -> str:
        return signing.dumps(self.stored, salt=__name__, compress=True)

    def form(
        self,
        build: Callable[..., Form],
        *,
        files: Mapping[str, str] | None = None,
        as_a_whole: Mapping[str, str] | None = None,
    ) -> Form:
        """The form, bound if it was sent, and invalid if it is stale.

        `files` has the version of the stored file behind each upload field. Where a form's fields make sense
        only together, `as_a_whole` gives a label and a description to compare in their place.
        """
        fresh = build()
        fields = [each for each in fresh if not (as_a_whole or isinstance(each.field, forms.FileField))]
        self.stored["fields"] = {each.name: _as_shown(each) for each in fields}
        self.stored["parts"] = dict(as_a_whole or {})
        self.stored["files"] = dict(files or {})
        if not (sent := posted(self.request)):
            return fresh
        seen, data = self._seen(), self.request.POST.copy()
        for label, now in self.stored["parts"].items():
            if (was := seen["parts"].get(label, "")) != now:
                self.differences.append(Difference(label, was, now))
        for name, version in self.stored["files"].items():
            # Whoever neither sends a file nor removes one leaves the new one alone.
            if seen["files"].get(name) != version and (name in sent["files"] or f"remove_{name}" in data):
                was = _("another file") if seen["files"].get(name) else ""
                now = _("a new file") if version else ""
                self.differences.append(Difference(str(fresh[name].label), was, now))
        for field in fields:
            shown, stored = seen["fields"].get(field.name, {}), self.stored["fields"][field.name]
            typed = shown if _was_not_sent(field, data) else _as_typed(field, data)
            if shown == stored or typed == stored:
                continue
            words = _in_words(field, shown), _in_words(field, stored)
            self.differences.append(Difference(str(field.label), *words, taken=typed == shown))
            if typed == shown:
                for name in _widgets(field):
                    data.setlist(name, stored.get(name, []))
        form = build(**sent | {"data": data})
        if self.differences:
            form.add_error(None, self._refusal(seen["entry"]))
        return form

    def save(
        self, change: Callable[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Answer:
        """Call `change`, unless anything has happened in the moment since the form was checked."""

        @solving.atomic
        def attempt() -> Answer:
            locks.lock(copy(self.election))
            if self._last_entry() != self.stored["entry"]:
                raise Conflict(_("Nothing was saved, because of another change at that moment. Save again."))
            return change(*args, **kwargs)

        return attempt()

    def _last_entry(self) -> int:
        return self.election.log.aggregate(last=Max("pk", default=0))["last"]

    def _seen(self) -> Snapshot:
        with suppress(signing.BadSignature):
            return signing.loads(self.request.POST.get("seen", ""), salt=__name__)
        return self.stored  # a page from before an upgrade has nothing to compare

    def _refusal(self, since: int) -> str:
        entries = self.election.log.filter(pk__gt=since).exclude(actor="")
        if self.contest_id:
            entries = entries.filter(data__contest=str(self.contest_id))
            text = _("Nothing was saved: this contest was changed by %s after you opened the page.")
        else:
            entries = entries.filter(action__in=self.actions)
            text = _("Nothing was saved: the settings were changed by %s after you opened the page.")
        return text % (listed(dict.fromkeys(entries.values_list("actor", flat=True))) or _("somebody else"))


def _widgets(field: forms.BoundField) -> dict[str, forms.Widget]:
    """By the name that each is sent under."""
    widget = field.field.widget
    if isinstance(widget, forms.MultiWidget):
        names = (field.html_name + suffix for suffix in widget.widgets_names)  # type: ignore[attr-defined]
        return dict(zip(names, widget.widgets, strict=True))
    return {field.html_name: widget}


def _tidy(field: forms.BoundField, values: Mapping[str, list[Any]]) -> Sent:
    """The same for two ways of writing one value."""

    def text(value: Any) -> str:
        typed = str(value or "").replace("\r\n", "\n").strip()
        return typed.removesuffix(".0") if isinstance(field.field, forms.FloatField) else typed

    texts = {name: sorted(filter(None, map(text, given))) for name, given in values.items()}
    return {name: found for name, found in texts.items() if found}


def _as_shown(field: forms.BoundField) -> Sent:
    widget = field.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return {field.html_name: ["on"]} if field.value() else {}
    values: Any = (
        widget.decompress(field.value()) if isinstance(widget, forms.MultiWidget) else [field.value()]
    )
    shown = {}
    for (name, each), value in zip(_widgets(field).items(), values, strict=True):
        text: Any = each.format_value(value)
        shown[name] = text if isinstance(text, list) else [text]
    return _tidy(field, shown)


def _as_typed(field: forms.BoundField, data: Any) -> Sent:
    return _tidy(field, {name: data.getlist(name) for name in _widgets(field)})


def _was_not_sent(field: forms.BoundField, data: Any) -> bool:
    """As when a script has disabled it."""
    return field.field.widget.value_omitted_from_data(data, {}, field.html_name)


def _in_words(field: forms.BoundField, sent: Sent) -> str:
    if isinstance(field.field.widget, forms.CheckboxInput):
        return _("Yes") if sent else _("No")
    choices: dict[Any, Any] = dict(flatten_choices(getattr(field.field, "choices", ())))
    labels = {str(value): str(label) for value, label in choices.items()}
    return " ".join(", ".join(labels.get(each, each) for each in values) for values in sent.values())


def _lines_only_in(text: str, other: str) -> list[str]:
    others = set(other.splitlines())
    return [line for line in text.splitlines() if line and line not in others]
