"""Works through the queue. A row is marked only after the server has answered, so a crash loses nothing:
at worst, the one message in flight is sent again."""

import logging
import time
from contextlib import closing
from datetime import datetime

from django.conf import settings
from django.db import Error, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import mail_allowance, mail_server
from elections import locks
from voters import keys
from voters.keys import Key
from voters.mail import messages, outcomes, pacing, status
from voters.mail.connection import Server
from voters.mail.failures import Deferred, Outage, Rejected, Unclear
from voters.models import Circular, Delivery, Kind, Mail, MailPace
from voters.models.mail import WITH_KEY

logger = logging.getLogger(__name__)

# RFC 5321, section 4.5.3.2.6. A server that is given up on sooner may still deliver the message.
PATIENCE_SECONDS = 600
# A worker then takes up its other tasks, or stops if it has been asked to.
STINT_SECONDS = 10


def send_due() -> bool:
    """Send for one stint, over one connection. True if another should follow at once."""
    config = mail_server.current()
    if config is None or not status.due().exists():
        return False
    limit = config.daily_limit
    is_rationed = limit is not None and status.due().count() > mail_allowance.left(limit)
    stop = time.monotonic() + STINT_SECONDS
    pace = pacing.load()
    with closing(Server(config, patience=PATIENCE_SECONDS)) as server:
        while time.monotonic() < stop:
            wait = (pace.next_at - timezone.now()).total_seconds()
            if wait > settings.SWEEP_SECONDS or not status.due().exists():
                break
            if limit and not _is_allowed(limit):
                outcomes.wait_for_allowance(limit)
                break
            time.sleep(max(wait, 0))
            if mail_server.current() != config:
                return True
            started = timezone.now()
            if _send_next(server, pace, started, is_rationed):
                pace.next_at = started + pacing.interval(pace)
    if pace.next_at > timezone.now():
        pace.save()
    return time.monotonic() >= stop


def _is_allowed(daily_limit: int) -> bool:
    """A lost link, which is at the head of the queue, may use what is kept back."""
    if mail_allowance.left(daily_limit):
        return True
    return mail_allowance.used() < daily_limit and status.due().filter(kind=Kind.LOST_LINK).exists()


def _send_next(server: Server, pace: MailPace, started: datetime, is_rationed: bool) -> bool:
    """Deal with the first in the queue. False if the server was not troubled."""
    mail, key = _take(is_rationed)
    if mail is None:
        return False
    try:
        words = messages.content_for(mail.kind, mail.election, mail.voter, key)
        server.send(messages.build(words, mail.election, mail.voter.name, mail.voter.email))
    except Outage as outage:
        outcomes.hold(mail, pace, outage)
    except Unclear as refusal:
        outcomes.suspect(mail, pace, refusal)
    except Deferred as deferral:
        outcomes.defer(mail, str(deferral))
    except Rejected as rejection:
        outcomes.finish(mail, Delivery.FAILED, str(rejection))
    except Error:
        raise  # The database is away; the row still waits.
    except Exception as error:
        # One message that cannot be written must not block the queue. The error may quote the key.
        logger.error("An email could not be written: %s", type(error).__name__)
        outcomes.finish(mail, Delivery.FAILED, _("The email could not be written. Check the address."))
    else:
        outcomes.accept(mail, pace, started)
    return True


@transaction.atomic
def _take(is_rationed: bool) -> tuple[Mail | None, Key | None]:
    """The next mail and its key, if it is still wanted. Under the lock, a key cannot go to an old address."""
    due = status.due().select_related("election")
    # If the day's limit cannot cover all, those who have voted must not keep others from their links.
    first = (due.exclude(kind=Kind.CONFIRMATION).first() if is_rationed else None) or due.first()
    if first is None:
        return None, None
    locks.share(first.election)
    mail = Mail.objects.select_related("election", "voter").filter(pk=first.pk).first()
    if mail is None:
        return None, None
    election = mail.election
    if status.obstacle(election):
        election.mail.filter(state=Delivery.WAITING).delete()
    elif mail.kind == Kind.MESSAGE:
        # One for those who have not voted would mislead a voter who has since, or who no longer can.
        if election.circular.to == Circular.To.EVERYONE or (election.takes_votes and not mail.voter.voted):
            return mail, None
    elif mail.kind not in WITH_KEY:
        return mail, None
    elif election.sends_links:
        if minted := keys.mint(election, [mail.voter_id]):
            return mail, minted[0][1]
        if mail.kind in (Kind.LOST_LINK, Kind.PROXY):
            return mail, None
        if mail.kind == Kind.DEADLINE and status.still_voting(election).filter(pk=mail.voter_id).exists():
            return mail, None
    Mail.objects.filter(pk=mail.pk).delete()
    return None, None
