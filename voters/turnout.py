"""How many have voted. It says nothing of how."""

from dataclasses import dataclass

from django.db.models import Count, Q, Sum

from elections.models import Election, Electorate


@dataclass(frozen=True)
class Turnout:
    eligible: int | None  # None without a roll
    voted: int
    on_paper: int
    eligible_weight: float
    voted_weight: float
    quorum_percent: float | None

    @property
    def percent(self) -> float | None:
        return 100 * self.voted / self.eligible if self.eligible else None

    @property
    def quorum_met(self) -> bool | None:
        """A quorum counts people, not weights. None where there is no quorum."""
        if not self.quorum_percent or self.eligible is None:
            return None
        return round(100 * self.voted - self.quorum_percent * self.eligible, 6) >= 0


def turnout(election: Election) -> Turnout:
    found = election.voters.aggregate(
        everyone=Count("*"),
        have_voted=Count("voted", filter=Q(voted=True)),
        papers=Count("on_paper", filter=Q(on_paper=True)),
        all_weight=Sum("weight", default=0),
        voted_weight=Sum("weight", filter=Q(voted=True), default=0),
    )
    return Turnout(
        eligible=found["everyone"] if election.electorate == Electorate.ROLL else None,
        voted=found["have_voted"],
        on_paper=found["papers"],
        eligible_weight=found["all_weight"],
        voted_weight=found["voted_weight"],
        quorum_percent=election.quorum_percent,
    )
