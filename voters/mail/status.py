"""Whether an election's voters can be emailed, and how far its mail has got."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from django.conf import settings
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import mail_server
from elections.models import Election, Electorate, State
from voters import eligibility, holders
from voters.models import Delivery, Kind, Mail, Voter
from voters.models.mail import UNRECORDED


def no_server() -> str:
    return _("No mail server is set up, so Hustings cannot send email. An administrator can set one up.")


def _has_server(election: Election) -> bool:
    """Every cast asks, so while voting is open it costs no query. A change of server renews the revision."""
    if settings.MAIL_CONFIGURED or election.state != State.OPEN:
        return mail_server.is_set_up()
    return _had_server(election.pk, election.revision)


@lru_cache(maxsize=256)
def _had_server(election_id: UUID, revision: UUID | None) -> bool:
    return mail_server.stored() is not None


def obstacle(election: Election) -> str | None:
    """Why no email goes to this election's voters, if none does."""
    if election.electorate != Electorate.ROLL:
        return _("This election has no roll, so there is nobody to email.")
    if election.meeting_id:
        return _("A vote in a meeting sends no email: members use their link to the meeting.")
    if not _has_server(election):
        return no_server()
    if not election.send_email:
        return _("Email is switched off in this election's settings.")
    return None


def is_due() -> Q:
    return Q(retry_at=None) | Q(retry_at__lte=timezone.now())


def due() -> QuerySet[Mail]:
    """Every election's mail that could be sent now, in the order of sending."""
    return Mail.objects.filter(is_due(), state=Delivery.WAITING).order_by("turn", "id")


def invitation_is(*states: Delivery) -> Exists:
    """Picks voters by their invitation. NOT IN would take PostgreSQL minutes on a long roll."""
    return Exists(Mail.objects.filter(voter=OuterRef("pk"), kind=Kind.INVITATION, state__in=states))


def uninvited(election: Election) -> QuerySet[Voter]:
    """Those who could vote and have an address, but whose invitation failed or was never queued."""
    invited = invitation_is(Delivery.WAITING, Delivery.SENT)
    return (
        election.voters.filter(holders.has_ballot_left(), eligibility.worth_inviting(election))
        .exclude(email="")
        .exclude(invited)
    )


def still_voting(election: Election) -> QuerySet[Voter]:
    """Those who have a ballot to cast, to change or to hand in on paper: their own, or a principal's."""
    unsettled = Q(voted=True) if election.allow_changes else Q(on_paper=True)
    return election.voters.filter(
        (holders.has_ballot_left() & eligibility.worth_inviting(election))
        | (unsettled & Q(by_proxy=False))
        | Exists(Voter.objects.filter(unsettled, holder=OuterRef("pk")))
    )


@dataclass
class Mailing:
    kind: Kind
    waiting: int = 0
    sent: int = 0
    failed: int = 0


def mailings(election: Election) -> list[Mailing]:
    """The figures for each kind of mail that has been queued."""
    found: dict[str, Mailing] = {}
    rows = election.mail.exclude(kind__in=UNRECORDED).values_list("kind", "state").annotate(n=Count("*"))
    for kind, state, number in rows:
        setattr(found.setdefault(kind, Mailing(Kind(kind))), state, number)
    return [found[kind] for kind in Kind if kind in found]


def outage(election: Election | None = None) -> str | None:
    """What is wrong with the mail server, if that is why this election's mail, or any, waits."""
    mail = election.mail if election else Mail.objects
    held = mail.filter(state=Delivery.WAITING, outages__gt=0, retry_at__gt=timezone.now())
    return next(iter(held.values_list("problem", flat=True)[:1]), None)
