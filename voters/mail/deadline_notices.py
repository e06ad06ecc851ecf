"""The email that tells of a deadline brought forward, and whom it would not reach in time."""

from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elections.background import heartbeat
from elections.models import Election
from voters.mail import forecast, outbox, queue, status
from voters.models import Delivery, Kind, Voter


def _reachable(election: Election) -> QuerySet[Voter]:
    return (outbox.reachable(election) & status.still_voting(election)).exclude(email="")


def _to_tell(election: Election) -> QuerySet[Voter]:
    """An invitation that still waits will give the new deadline itself."""
    return _reachable(election).exclude(status.invitation_is(Delivery.WAITING), voted=False)


def tell(election: Election) -> None:
    queue.add(election, Kind.DEADLINE, _to_tell(election))


def warnings(election: Election, closes_at: datetime) -> list[str]:
    if obstacle := status.obstacle(election):
        return [obstacle]
    found = []
    if unreached := status.still_voting(election).count() - _reachable(election).count():
        text = ngettext(
            "%s voter who can still vote has no working email address.",
            "%s voters who can still vote have no working email address.",
            unreached,
        )
        found.append(text % f"{unreached:,}")
    if heartbeat.stalled():
        found.append(_("Background work is not running, so no email goes until it is."))
    if outage := status.outage():
        found.append(_("Email is held up. %s") % outage)
    if delay := forecast.late_notice(election, _to_tell(election).count(), closes_at):
        found.append(delay)
    return found
