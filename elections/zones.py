"""Time zones as people know them: by a place and an offset. The database's own names can mislead,
for `Etc/GMT-12` is twelve hours ahead of UTC.
"""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from django.utils import dateformat, timezone
from django.utils.translation import gettext as _

# The date format of the organiser's pages.
SHORT = "D j M Y, H:i"
ANYWHERE_ON_EARTH = "Etc/GMT+12"

Choice = tuple[str, str]


def written(moment: datetime, zone: ZoneInfo, pattern: str = SHORT) -> str:
    """The time by the zone's clocks, in a Django date format, with the offset in force at that moment."""
    return f"{dateformat.format(moment.astimezone(zone), pattern)} {_in_force(moment, zone)}"


def in_full(moment: datetime, zone: ZoneInfo) -> str:
    """As voters read it, on a page or in an email."""
    # Translators: a Django date format, such as "Friday 5 March 2027, 17:00".
    return written(moment, zone, _("l j F Y, H:i"))


def _in_force(moment: datetime, zone: ZoneInfo) -> str:
    """Such as "BST (UTC+1)", or "UTC+4" where the clocks have no name."""
    local = moment.astimezone(zone)
    name = "AoE" if zone.key == ANYWHERE_ON_EARTH else local.tzname() or ""
    offset = f"UTC{_signed(local.utcoffset())}"
    if name == "UTC":
        return name
    return f"{name} ({offset})" if name[:1].isalpha() else offset


def label(name: str) -> str:
    """Such as "Paris, France (UTC+1 or +2)", with the offsets of the coming year."""
    return _label(name, timezone.now().date())


def choices(present: str) -> list[tuple[str, list[Choice]]]:
    """Places by region. `present` is among them even if it is a name that is no longer offered."""
    first = [present] * (present not in _places()) + ["UTC", ANYWHERE_ON_EARTH]
    regions = defaultdict(list)
    for name in sorted(_places(), key=_places().__getitem__):
        regions[name.partition("/")[0]].append((name, label(name)))
    return [("", [(name, label(name)) for name in dict.fromkeys(first)]), *sorted(regions.items())]


@lru_cache(maxsize=1024)
def _label(name: str, today: date) -> str:
    zone, start = ZoneInfo(name), datetime.combine(today, time(), UTC)
    year = [(start + timedelta(weeks=week)).astimezone(zone) for week in range(0, 53, 2)]
    offsets = "UTC" + " or ".join(map(_signed, sorted({each.utcoffset() or timedelta() for each in year})))
    if name == ANYWHERE_ON_EARTH:
        return f"Anywhere on Earth, AoE ({offsets})"
    if name == "UTC" or name.startswith("Etc/"):
        return _in_force(start, zone)
    return f"{_places().get(name) or name.replace('_', ' ')} ({offsets})"


def _signed(offset: timedelta | None) -> str:
    seconds = offset.total_seconds() if offset else 0
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return f"{'-' if seconds < 0 else '+'}{hours}" + f":{minutes:02}" * bool(minutes)


@cache
def _places() -> dict[str, str]:
    """The town and country of each zone that a country uses."""
    countries = {code: country.partition(" (")[0] for code, country, *_rest in _table("iso3166.tab")}
    places = {}
    for code, _position, name, *_rest in _table("zone.tab"):
        town = name.rpartition("/")[2].replace("_", " ")
        places[name] = town if town == countries[code] else f"{town}, {countries[code]}"
    return places


def _table(name: str) -> list[list[str]]:
    lines = files("tzdata").joinpath("zoneinfo", name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]
