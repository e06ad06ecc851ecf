"""Form fields and widgets that several forms share."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from elections import zones
from elections.validation import year_fault


def line(**attrs: Any) -> forms.TextInput:
    return forms.TextInput({"dir": "auto", **attrs})


def paragraphs(rows: int) -> forms.Textarea:
    return forms.Textarea({"dir": "auto", "rows": rows})


class ProseField(forms.CharField):
    """Browsers send each line end as two characters, which would count twice and look like a change."""

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class ExplainedRadios(forms.RadioSelect):
    """Radio buttons with a sentence under each."""

    option_template_name = "desk/widgets/explained_radio.html"

    def __init__(self, hints: Mapping[Any, Any]) -> None:
        super().__init__()
        self.hints = hints

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        return super().create_option(name, value, *args, **kwargs) | {"hint": self.hints.get(value)}


class Upload(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget.attrs |= {"data-limit": settings.MAX_UPLOAD_BYTES, "data-too-large": self._too_large()}

    def validate(self, value: UploadedFile | None) -> None:
        super().validate(value)
        if value and (value.size or 0) > settings.MAX_UPLOAD_BYTES:
            raise forms.ValidationError(self._too_large())

    def _too_large(self) -> str:
        return _("This file is too large. The limit is %g MB.") % (settings.MAX_UPLOAD_BYTES / 1e6)


class ZoneField(forms.ChoiceField):
    """A time zone. Its form calls `offer` with the one that is in use."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(label=gettext_lazy("Time zone"), **kwargs)

    def offer(self, present: str) -> None:
        self.choices = zones.choices(present)


class DateAndTime(forms.MultiWidget):
    """Two inputs, because a browser sends nothing at all for a combined one that is half filled in."""

    template_name = "desk/widgets/date_and_time.html"

    def __init__(self) -> None:
        day = forms.DateInput({"type": "date"}, "%Y-%m-%d")
        super().__init__({"date": day, "time": forms.TimeInput({"type": "time"}, "%H:%M")})

    def decompress(self, value: datetime | None) -> list[date | time | None]:
        return [value.date(), value.time()] if value else [None, None]


class ClockTimeField(forms.MultiValueField):
    """A time as the clock shows it, with no zone. `in_zone` makes it a moment."""

    widget = DateAndTime

    def __init__(self, **kwargs: Any) -> None:
        day = forms.DateField(required=False, error_messages={"invalid": _("Enter a real date.")})
        clock = forms.TimeField(required=False, error_messages={"invalid": _("Enter a time such as 17:00.")})
        super().__init__([day, clock], require_all_fields=False, **kwargs)

    def compress(self, data_list: list[Any]) -> datetime | None:
        if not data_list:
            return None
        day, clock = data_list
        if day is None or clock is None:
            raise forms.ValidationError(_("Enter both a date and a time."))
        return datetime.combine(day, clock)


def by_the_clock(zone: str) -> str:
    """The hint for a time that is typed where the zone is not."""
    return _("Time zone: %s.") % zones.label(zone)


def on_the_clock(moment: datetime | None, zone: ZoneInfo) -> datetime | None:
    return moment.astimezone(zone).replace(tzinfo=None, second=0, microsecond=0) if moment else None


def in_zone(clock: datetime, zone: ZoneInfo) -> datetime:
    """The one moment at which the zone's clocks show this time."""
    if fault := year_fault(clock):
        raise forms.ValidationError(fault)
    first, second = (clock.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first == second:
        return first
    if first < second:
        text = _("%(time)s happens twice that day in %(zone)s, as the clocks go back. Choose another time.")
    else:
        text = _("There is no %(time)s that day in %(zone)s, as the clocks go forward. Choose another time.")
    raise forms.ValidationError(text % {"time": f"{clock:%H:%M}", "zone": zones.label(zone.key)})
