"""The declaration of a result: what the chair reads out, and the same as plain text for the minutes."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from counting.wording.numbers import figure
from counting.wording.outcome import attended, missed_quorum, quorum, voted
from counting.wording.phrases import labelled, single_stops
from elections.models import Election
from results.dashboard.contest_context import ContestContext
from results.dashboard.queries import deadline_changes, local_moment, turnout_of
from results.language import is_english
from results.models import ContestResult
from voters import weights


class Declaration:
    """But for the organisation, it holds only what the count settled, so it always reads the same."""

    def __init__(self, election: Election, *, head_to_head: bool) -> None:
        self.election, self._summary = election, election.result.summary
        self.missed_quorum = missed_quorum(self._summary)
        results = ContestResult.objects.filter(contest__election=election).order_by("contest__position")
        self.contests = [
            ContestContext(
                outcome, None, shows_head_to_head=head_to_head, turnout=turnout_of(election, pk, outcome)
            )
            for pk, outcome in results.values_list("contest", "outcome")
        ]

    @cached_property
    def facts(self) -> list[tuple[str, str]]:
        contact = self.election.reply_to
        meeting = [(_("Meeting"), self._summary["meeting"]["title"])] if "meeting" in self._summary else []
        return meeting + self.of_count() + [(_("Contact"), contact)] * bool(contact)

    def of_count(self) -> list[tuple[str, str]]:
        """The facts of the voting and the count alone."""
        election, result = self.election, self.election.result
        counted = f"{local_moment(election, result.counted_at)}, Hustings {result.engine}"
        if not self._summary["turnout"]:
            return [(_("Ballots"), _("Uploaded as a file")), (_("Counted"), counted)]
        return [*([] if election.unopposed else self._of_voting()), (_("Counted"), counted)]

    def text(self) -> str:
        election = self.election
        blocks = [
            [*filter(None, [election.organisation]), _("%s: declaration of the result") % election.title],
            [self.missed_quorum] * bool(self.missed_quorum)
            + [labelled(label, text) for label, text in self.facts],
            *([counted.outcome["title"], *lines(counted)] for counted in self.contests),
        ]
        return "\n\n".join(map("\n".join, blocks)) + "\n"

    def _of_voting(self) -> Iterator[tuple[str, str]]:
        election, summary, turnout = self.election, self._summary, self._summary["turnout"]
        assert turnout and election.opened_at and election.closed_at
        times = {
            "opened": local_moment(election, election.opened_at),
            "closed": local_moment(election, election.closed_at),
        }
        yield _("Voting"), _("From %(opened)s to %(closed)s") % times
        for change in deadline_changes(election):
            yield _("Deadline"), change
        open_link = _("%s, by an open link, through which a person could vote twice")
        if (meeting := summary.get("meeting")) and (attendance := meeting["attendance"]):
            yield _("Attendance"), _("%s, as the vote opened") % attended(attendance)
            yield from quorum_facts(attendance)
        yield _("Turnout"), open_link % voted(summary) if turnout["eligible"] is None else voted(summary)
        if by_proxy := turnout.get("by_proxy", 0):
            text = ngettext("%s of those voted by proxy.", "%s of those voted by proxy.", by_proxy) % figure(
                by_proxy
            )
            if turnout["quorum_met"] is not None and not turnout.get("proxies_in_quorum"):
                text += " " + _("They do not count towards the quorum.")
            yield _("Proxies"), text
        elif election.max_proxies:
            yield _("Proxies"), _("Nobody voted by proxy.")
        yield from quorum_facts(turnout)
        if turnout["on_paper"]:
            papers = {"papers": summary["papers"], "out": turnout["on_paper"]}
            yield _("Paper ballots"), _("%(papers)s counted, of %(out)s handed out") % papers
        if taken_back := summary.get("papers_taken_back"):
            # Or it would seem to account for any papers that never came back.
            text = _("%s, not included above") if turnout["on_paper"] else "%s"
            yield _("Papers taken back unused"), text % taken_back
        sentences = weights.changed_while_open(election)
        if turnout["voted_weight"] != turnout["voted"]:
            sentences.insert(0, _("Every figure below counts each ballot at its voter's weight."))
        if sentences:
            yield _("Weights"), " ".join(sentences)
        restores = election.log.filter(
            action__in=["restored", "restore_undid"], at__lte=election.result.counted_at
        )
        if logged := [entry.text for entry in restores.order_by("pk")]:
            # The log is kept in English.
            in_short = _("The election was restored from a backup. Its log says what that undid.")
            yield _("Restored"), " ".join(logged) if is_english() else in_short


def quorum_facts(figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if figures["quorum_met"] is not None:
        text = _("Met (it needed %s)") if figures["quorum_met"] else _("Not met (it needed %s)")
        yield _("Quorum"), text % quorum(figures)


def lines(counted: ContestContext) -> list[str]:
    """One contest. Nothing is lined up with spaces, which a word processor would spoil."""
    standings = counted.standings
    found = [counted.who_won(), *(f"{notice.title}. {notice.text}" for notice in counted.notices())]
    if not counted.outcome.get("unopposed"):
        found.append(labelled(standings.measure, "").rstrip())
        for row in standings.rows:
            fate = single_stops(f". {row.fate}.") if row.fate else ""
            found.append(f"- {labelled(counted.isolate(row.name), row.shown)}{fate}")
    mark = standings.mark_label and f"{standings.mark_label}."
    return [*found, *filter(None, [mark, counted.ballots(), counted.rule()])]
