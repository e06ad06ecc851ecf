"""Times and time zones, as `elections.zones` writes them."""

from datetime import datetime

from django import template
from django.utils import timezone

from elections import zones

register = template.Library()
register.filter("zone_label", zones.label)


@register.filter
def with_offset(moment: datetime | None, pattern: str = zones.SHORT) -> str:
    """As `date`, followed by the current zone's offset at that moment."""
    return zones.written(moment, timezone.get_current_timezone(), pattern) if moment else ""
