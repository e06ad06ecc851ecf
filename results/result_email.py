"""Words the result email, and hands it to the outbox on publishing."""

from typing import Any

from django.dispatch import receiver
from django.utils import translation
from django.utils.translation import gettext as _

from counting.wording.outcome import verdict
from counting.wording.phrases import labelled
from elections import signals
from elections.models import Election
from results.declaration import Declaration, lines
from voters.mail import outbox

# Gmail cuts a message short at about 100 KB, and this is sent twice, as text and as HTML.
_MOST_CHARACTERS = 40_000


@receiver(signals.result_published)
def announce(election: Election, **kwargs: Any) -> None:
    with translation.override(election.locale):
        contests, notes = _words(election)
    outbox.announce(election, url=election.result_url, contests=contests, notes=notes)


def _words(election: Election) -> tuple[list[tuple[str, str]], list[str]]:
    declared = Declaration(election, head_to_head=election.publish_detail)
    contests = [(counted.outcome["title"], "\n".join(lines(counted))) for counted in declared.contests]
    if sum(len(text) for _title, text in contests) > _MOST_CHARACTERS:
        contests = [(counted.outcome["title"], verdict(counted.outcome)) for counted in declared.contests]
    if declared.missed_quorum:
        contests.insert(0, (_("Quorum"), declared.missed_quorum))
    notes = [labelled(label, text) for label, text in declared.facts]
    return contests, notes
