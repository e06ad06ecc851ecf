from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from elections import signals
from elections.models import Election, Electorate
from voters import weights


@receiver(signals.checking_readiness)
def check_roll(election: Election, **kwargs: Any) -> list[str]:
    if election.electorate == Electorate.ROLL and not election.voters.exists():
        return [_("Nobody can vote: add voters, or use an open link.")]
    return weights.problems(election)
