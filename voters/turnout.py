"""How many have voted, in the election and in each contest. It says nothing of how."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from math import fsum
from typing import NamedTuple

from django.db.models import Count, Q, Sum

from counting.quorum import quorum_met
from counting.wording.outcome import quorum
from elections import rules
from elections.models import Contest, Election, Electorate
from voters import eligibility, sections


@dataclass(frozen=True)
class Turnout:
    eligible: int | None  # None without a roll
    voted: int
    on_paper: int
    by_proxy: int
    eligible_weight: float
    voted_weight: float
    # Of the ballots cast by proxy. None unless the quorum needs it: it could point to a ballot.
    proxy_weight: float | None
    quorum_percent: float | None
    quorum_voters: int | None
    quorum_by_weight: bool
    proxies_in_quorum: bool
    quorum_met: bool | None  # None where there is no quorum

    @property
    def percent(self) -> float | None:
        return 100 * self.voted / self.eligible if self.eligible else None

    @property
    def quorum(self) -> str:
        return quorum(asdict(self))


class _Sums(NamedTuple):
    voters: int = 0
    have_voted: int = 0
    papers: int = 0
    proxies: int = 0
    all_weight: float = 0
    voted_weight: float = 0
    proxy_weight: float = 0


class Turnouts:
    """The election's turnout and each contest's, from one reading of the roll.

    Whoever was handed a paper has voted. With `returned_only`, the papers that a confirmed batch lacks
    are taken off, as they are where a result gives its turnout.
    """

    def __init__(self, election: Election, *, returned_only: bool = False) -> None:
        self.election, self.returned_only = election, returned_only

    @cached_property
    def _by_sections(self) -> dict[str, _Sums]:
        voters = self.election.voters.filter(has_vote=True).order_by()
        sums = {
            "voters": Count("*"),
            "have_voted": Count("voted", filter=Q(voted=True)),
            "papers": Count("on_paper", filter=Q(on_paper=True)),
            "proxies": Count("by_proxy", filter=Q(by_proxy=True)),
            "all_weight": Sum("weight", default=0),
            "voted_weight": Sum("weight", filter=Q(voted=True), default=0),
            "proxy_weight": Sum("weight", filter=Q(by_proxy=True), default=0),
        }
        if not self.election.has_sections:
            return {"": _Sums(**voters.aggregate(**sums))}
        rows = voters.values("sections").annotate(**sums).values_list("sections", *_Sums._fields)
        return {text: _Sums(*figures) for text, *figures in rows}

    @cached_property
    def _texts_with(self) -> dict[str, list[str]]:
        return sections.by_key(self._by_sections)

    @cached_property
    def whole(self) -> Turnout:
        election = self.election
        texts: Iterable[str] = self._by_sections
        if election.has_sections:
            texts = eligibility.in_any(eligibility.on_the_ballot(election), texts)
        return self._turnout(texts, election, election.papers)

    def of(self, contest: Contest) -> Turnout:
        """A contest for everybody has the election's quorum, and one for sections only its own."""
        if not contest.sections:
            return self._turnout(self._by_sections, self.election, self.election.papers)
        texts = {text for key in contest.section_keys for text in self._texts_with.get(key, ())}
        return self._turnout(texts, contest, contest.papers)

    def sectional(self) -> list[tuple[Contest, Turnout]]:
        """Of each contest for sections in which there is a vote."""
        contests = eligibility.on_the_ballot(self.election) if self.election.has_sections else []
        return [(contest, self.of(contest)) for contest in contests if contest.sections]

    def _turnout(self, texts: Iterable[str], asks: Election | Contest, returned: int | None) -> Turnout:
        election = self.election
        columns = zip(_Sums(), *(self._by_sections[text] for text in texts), strict=True)
        voters, voted, papers, proxies, all_weight, voted_weight, proxy_weight = map(fsum, columns)
        quorum_percent, quorum_voters = rules.quorum_asked(asks)
        figures = Turnout(
            eligible=int(voters) if election.electorate == Electorate.ROLL else None,
            voted=int(voted),
            on_paper=int(papers),
            by_proxy=int(proxies),
            eligible_weight=all_weight,
            voted_weight=voted_weight,
            proxy_weight=proxy_weight
            if election.quorum_by_weight and not election.proxies_in_quorum
            else None,
            quorum_percent=quorum_percent,
            quorum_voters=quorum_voters,
            quorum_by_weight=election.quorum_by_weight,
            proxies_in_quorum=election.proxies_in_quorum,
            quorum_met=None,
        )
        figures = replace(figures, quorum_met=quorum_met(asdict(figures), returned or 0))
        if self.returned_only and returned is not None:
            return replace(figures, voted=figures.voted - figures.on_paper + returned, on_paper=returned)
        return figures


def turnout(election: Election) -> Turnout:
    return Turnouts(election).whole
