"""The single transferable vote of Raftery, Ševčíková and Silverman (2021): one action at each count."""

from typing import Any

from counting.completions import Completions
from counting.narration import transfers_story as story
from counting.piles import Votes
from counting.poll import Poll
from counting.progress import Progress
from counting.tables.layouts import transfers_table as table
from counting.ties import Choice

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> dict[str, Any]:
    return _Count(poll).run()


class _Count:
    def __init__(self, poll: Poll) -> None:
        self.poll = poll
        self.votes = Votes(poll)
        self.progress = Progress(poll, "fo" if poll.options["ties"] == "forwards" else "bo")
        groups = poll.options["groups"]
        self.completions = Completions(poll.names, groups, poll.seats) if groups else None
        self.quota: float | None = None

    def run(self) -> dict[str, Any]:
        progress = self.progress
        while progress.seats_left:
            quota = self.next_quota()
            progress.begin_round(self.votes.totals, quota, self.votes.exhausted)
            highest = self.poll.margin.extreme(progress.hopefuls, progress.totals, best=True)
            doomed = self.doomed(highest)
            leaders = [hopeful for hopeful in highest if hopeful not in doomed]
            if leaders and self.may_elect(leaders, quota):
                self.elect(progress.choose(leaders, best=True), quota)
            else:
                self.eliminate(
                    progress.choose(self.doomed(progress.hopefuls) or self.lowest_spare(), best=False), quota
                )
        return progress.outcome() | {"shared": self.votes.shared_at_first}

    def next_quota(self) -> float:
        options = self.poll.options
        if self.quota is None or not options["constant_quota"]:
            parts = self.progress.seats_left + (options["quota"] == "droop")
            self.quota = float(self.votes.totals[self.progress.hopefuls].sum()) / parts + options["epsilon"]
        return self.quota

    def may_elect(self, leaders: list[int], quota: float) -> bool:
        progress = self.progress
        nobody_is_spare = len(progress.hopefuls) == progress.seats_left
        return nobody_is_spare or self.poll.margin.reaches(max(progress.totals[c] for c in leaders), quota)

    def doomed(self, hopefuls: list[int]) -> list[int]:
        return self.completions.doomed(hopefuls) if self.completions else []

    def lowest_spare(self) -> list[int]:
        if not self.completions:
            return self.progress.hopefuls
        totals = self.progress.totals
        spare: list[int] = []
        for hopeful in sorted(self.progress.hopefuls, key=totals.__getitem__):
            if spare and self.poll.margin.exceeds(totals[hopeful], totals[spare[0]]):
                break
            if self.completions.is_spare(hopeful):
                spare.append(hopeful)
        return sorted(spare)

    def elect(self, choice: Choice, quota: float) -> None:
        winner = self.record(choice, "elect", quota)
        self.progress.elect(winner)
        if self.completions:
            self.completions.elect(winner)
        if self.progress.seats_left:
            total = self.progress.totals[winner]
            self.transfer(winner, (total - quota) / total if self.poll.margin.exceeds(total, quota) else 0.0)

    def eliminate(self, choice: Choice, quota: float) -> None:
        loser = self.record(choice, "eliminate", quota)
        self.progress.eliminate(loser)
        if self.completions:
            self.completions.eliminate(loser)
        self.transfer(loser, 1.0)

    def transfer(self, candidate: int, fraction: float) -> None:
        moved = self.votes.transfer(candidate, self.progress.hopefuls, fraction)
        sources = {candidate: self.progress.totals[candidate] * fraction}
        self.progress.record_transfer(
            sources, moved.gains, moved.exhausted, fraction=fraction, shared=moved.shared
        )

    def record(self, choice: Choice, action: str, quota: float) -> int:
        """Note any tie, and what would have been done instead had there been no groups."""
        progress, hopefuls = self.progress, self.progress.hopefuls
        if self.completions:
            elects = self.may_elect(hopefuls, quota)
            would, other = (
                "elect" if elects else "eliminate",
                progress.choose(hopefuls, best=elects).candidate,
            )
            if (would, other) != (action, choice.candidate):
                doomed = bool(self.doomed([choice.candidate]))
                progress.round["constrained"] = {
                    "would": would,
                    "candidate": self.poll.names[other],
                    "doomed": doomed,
                }
        # Once only one set of winners is possible, the lot decides no more than their order.
        matters = choice.by_lot and len(hopefuls) - len(self.doomed(hopefuls)) > progress.seats_left
        return progress.record_tie(choice, action, matters=matters)
