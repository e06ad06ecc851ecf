"""What stands between a draft and its opening."""

from django.utils.translation import gettext as _

from elections import signals
from elections.models import Election


def problems(election: Election) -> list[str]:
    """Every reason why voting cannot open. Contests need no check here: a bad one is never saved."""
    found = []
    if not election.contests.exists():
        found.append(_("There is nothing to vote on: add a contest."))
    if election.past_deadline:
        found.append(_("The closing time has passed: choose a later one."))
    for _receiver, more in signals.checking_readiness.send(None, election=election):
        found += more or []
    return found
