"""Words the result email, and hands it to the outbox on publishing."""

from collections.abc import Mapping
from typing import Any

from django.dispatch import receiver
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elections import signals
from elections.models import Election
from results.models import ContestResult
from voters.mail import outbox
from voters.turnout import turnout


def sentence(outcome: Mapping[str, Any]) -> str:
    if outcome["options"]["method"] == "motion":
        return (
            _("The motion is carried.") if outcome["result"]["carried"] else _("The motion is not carried.")
        )
    winners, unfilled = outcome["winners"], outcome["unfilled"]
    parts = [_("Elected: %s.") % get_text_list(winners, _("and")) if winners else _("Nobody is elected.")]
    if winners and unfilled > 0:
        parts.append(ngettext("%d seat stays vacant.", "%d seats stay vacant.", unfilled) % unfilled)
    if outcome["reopened"]:
        parts.append(_("The voters chose to re-open nominations."))
    return " ".join(parts)


def _notes(election: Election) -> list[str]:
    found = turnout(election)
    figures = {"voted": f"{found.voted:,}", "eligible": f"{found.eligible or 0:,}"}
    notes = [_("Turnout: %(voted)s of %(eligible)s.") % figures]
    if found.quorum_met is False:
        notes.append(_("The quorum of %g%% was not met.") % found.quorum_percent)
    return notes


@receiver(signals.result_published)
def announce(election: Election, **kwargs: Any) -> None:
    results = ContestResult.objects.filter(contest__election=election).order_by("contest__position")
    contests = [
        (outcome["title"], sentence(outcome)) for outcome in results.values_list("outcome", flat=True)
    ]
    outbox.announce(election, url=election.result_url, contests=contests, notes=_notes(election))
