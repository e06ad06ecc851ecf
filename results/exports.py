"""A counted contest as files, for the pages and the API."""

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils.translation import gettext as _

from ballots import box
from counting import BallotFileError, Ballots
from counting.election import shuffled
from counting.formats import writers
from counting.result_types import Stored, is_head_to_head
from counting.wording.chosen import choosing, says_chosen
from counting.wording.language import english
from counting.wording.outcome import missed_quorum
from elections.downloads import CSV, Download
from elections.exceptions import Conflict
from elections.models import Contest, Election, Electorate, State
from results.language import is_english
from results.models import Bundle
from results.publication import TEAM_VISIBILITY, Visibility

CONTENT_TYPES = {
    "result.json": "application/json",
    "result.csv": CSV,
    "result.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ballots.csv": CSV,
    "ballots.blt": "text/plain; charset=utf-8",
}
KINDS = tuple(CONTENT_TYPES)
HEAD_TO_HEAD = ("pairwise", "strengths", "worst_defeats", "runoffs", "dropped")


def require_counted(election: Election) -> None:
    if election.state != State.COUNTED:
        raise Conflict(_("The election has not been counted."))


def audit_bundle(election: Election) -> Download:
    require_counted(election)
    archive = bytes(Bundle.objects.get(election=election).archive)
    return Download(election.title, "audit.zip", "application/zip", archive)


def export(contest: Contest, kind: str, visibility: Visibility = TEAM_VISIBILITY) -> Download:
    """One of KINDS. It holds no more than the reader may see."""
    if kind not in KINDS:
        raise Http404(_("There is no such file. Choose from %s.") % ", ".join(KINDS))
    if kind.startswith("ballots") and not visibility.ballots:
        raise PermissionDenied(_("The ballots have not been published."))
    require_counted(contest.election)
    try:
        # Programs read these files, so their language never varies.
        with english(), choosing(says_chosen(contest.result.outcome)):
            data = _write(contest, kind, visibility)
    except BallotFileError as error:
        raise Conflict(str(error) if is_english() else _("That format cannot hold these ballots.")) from None
    return Download(contest.title, kind, CONTENT_TYPES[kind], data)


def _write(contest: Contest, kind: str, visibility: Visibility) -> bytes:
    outcome = contest.result.outcome
    result = outcome["result"]
    # "Re-open nominations" can keep out someone whom the count itself elected.
    declared = result | {"elected": outcome["winners"]}
    warning = missed_quorum(contest.election.result.summary, contest.pk)
    match kind:
        case "result.json":
            shown = dict(result) if visibility.detail else _without_head_to_head(result)
            return writers.result_json(
                ({"warning": warning} if warning else {}) | shown | {"winners": outcome["winners"]}
            )
        case "result.csv":
            return writers.result_csv(declared, warning, head_to_head=visibility.detail)
        case "result.xlsx":
            ballots = box.ballots_of(contest) if visibility.ballots else None
            return writers.result_workbook(declared, ballots, warning, head_to_head=visibility.detail)
        case "ballots.csv":
            return writers.ballots_csv(_in_no_order(contest), result)
        case _:
            return writers.ballots_blt(_in_no_order(contest), result)


def _without_head_to_head(result: Stored) -> dict[str, object]:
    shown = {key: value for key, value in result.items() if key not in HEAD_TO_HEAD}
    if is_head_to_head(result) and "deciding_ties" in result:
        shown["deciding_ties"] = [{**tie, "votes": None} for tie in result["deciding_ties"]]
    return shown


def _in_no_order(contest: Contest) -> Ballots:
    """Sealing shuffled an election's ballots; a counted file's are still in its respondents' order."""
    ballots = box.ballots_of(contest)
    return shuffled(ballots) if contest.election.electorate == Electorate.FILE else ballots
