"""How long an election's mailings will take, at the mail server's limits."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts import mail_allowance, mail_server
from accounts.mail_server import Config
from elections import deadlines
from elections.models import Election
from voters.mail import status
from voters.models import Delivery, Kind, Mail

# Longer than this, and the last voters have noticeably less time than the first.
LONG = timedelta(hours=1)


@dataclass(frozen=True)
class Forecast:
    text: str
    is_long: bool
    is_too_long: bool  # voting would close first


def invitations(election: Election) -> Forecast | None:
    """For a draft, from its scheduled opening or else from now. None if there are none to send."""
    config = None if status.obstacle(election) else mail_server.current()
    number = status.uninvited(election).count() if config else 0
    if not (config and number):
        return None
    start = max(election.opens_at or timezone.now(), timezone.now())
    seconds, by_day = _seconds(number + _ahead(election, number), config, start)
    words = {"number": f"{number:,}", "time": _in_words(seconds), "limit": _limit(config, by_day)}
    text = ngettext(
        "Sending %(number)s invitation will take %(time)s%(limit)s.",
        "Sending %(number)s invitations will take %(time)s%(limit)s.",
        number,
    )
    too_long = bool(election.closes_at and 0 < (election.closes_at - start).total_seconds() < seconds)
    return Forecast(text % words, seconds > LONG.total_seconds(), too_long)


def late_notice(election: Election, number: int, closes_at: datetime) -> str | None:
    """A warning, if so many emails about a new deadline would leave the last voter short of notice."""
    number += election.mail.filter(state=Delivery.WAITING).exclude(kind=Kind.DEADLINE).count()
    if not (number and (config := mail_server.current())):
        return None
    now = timezone.now()
    seconds, by_day = _seconds(number + _ahead(election, number), config, now)
    left = (closes_at - now).total_seconds() - seconds
    if seconds <= LONG.total_seconds() or left >= deadlines.NOTICE.total_seconds():
        return None
    text = _("Sending the email will take %(time)s%(limit)s, so the last voters would have %(left)s to vote.")
    if left <= 0:
        text = _("Sending the email will take %(time)s%(limit)s, so voting would close before some are told.")
    return text % {"time": _in_words(seconds), "limit": _limit(config, by_day), "left": _in_words(left)}


def _ahead(election: Election, number: int) -> int:
    """Mailings take turns, so other elections' mail delays this one by no more than its own length each."""
    others = Mail.objects.filter(state=Delivery.WAITING).exclude(election=election).values("election")
    return sum(min(each["waiting"], number) for each in others.annotate(waiting=Count("*")))


def _seconds(number: int, config: Config, start: datetime) -> tuple[float, bool]:
    """And whether it is the daily limit that decides."""
    at_the_rate = number / config.per_second
    if not config.daily_limit or (later := number - mail_allowance.left(config.daily_limit, start)) <= 0:
        return at_the_rate, False
    share = mail_allowance.queue_share(config.daily_limit)
    days = math.ceil(later / share)
    by_day = days * mail_allowance.PERIOD.total_seconds() + (later - (days - 1) * share) / config.per_second
    return max(at_the_rate, by_day), by_day > at_the_rate


def _limit(config: Config, by_day: bool) -> str:
    if by_day:
        return _(", at the mail provider's limit of %s a day") % f"{config.daily_limit:,}"
    if config.per_second < mail_server.USUAL_RATE:
        return _(", at the mail provider's limit of %s an hour") % f"{config.per_second * 3600:,.0f}"
    return ""


def _in_words(seconds: float) -> str:
    minutes, hours, days = (round(seconds / unit) for unit in (60, 3600, 24 * 3600))
    if seconds < 60:
        return _("less than a minute")
    if minutes < 120:
        return ngettext("about %d minute", "about %d minutes", minutes) % minutes
    if hours < 48:
        return _("about %d hours") % hours
    return _("about %s days") % f"{days:,}"
