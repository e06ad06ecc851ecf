"""What a reader finds in a file."""

from dataclasses import dataclass, field, replace
from typing import Self

from counting.ballots.matrix import Ballots
from counting.errors import BallotFileError
from counting.formats.layout import Doubt, Layout
from counting.formats.text import quote
from counting.limits import MAX_CANDIDATES
from counting.methods.registry import BallotType


@dataclass(frozen=True)
class Contest:
    """One question's ballots. The title is empty where the file gives none."""

    title: str
    ballots: Ballots
    ballot_type: BallotType = "ranked"
    layout: Layout = field(default_factory=Layout)  # of the whole sheet that it is on
    # A question of one column may be no vote at all. Such contests are numbered after the others, and
    # where there is just one other, that one needs no choosing.
    minor: bool = False
    divided: bool = False  # Its columns and its neighbours' could have been taken for one contest.


@dataclass(frozen=True)
class BallotFile:
    """What was understood of a file. It holds no respondent's name, address or time of voting."""

    format: str
    contests: list[Contest]
    left_out: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def typed(self, given: Layout) -> Self:
        """A file that is not a table, with the parts of a layout that apply to it."""
        (contest,) = self.contests
        kind = given.ballot_types.get(contest.title, contest.ballot_type)
        ballots = contest.ballots.as_type(kind)
        layout = Layout(ballot_types={contest.title: kind}, encoding=given.encoding)
        contest = replace(contest, ballots=ballots, ballot_type=kind, layout=layout)
        return replace(
            self, contests=[contest], doubts=[each for each in self.doubts if not given.settles(each)]
        )

    def others(self, chosen: Contest) -> list[str]:
        """A notice of the contests that were passed over, for a caller that chose none."""
        rest = [f"{n} {quote(each.title)}" for n, each in enumerate(self.contests, 1) if each is not chosen]
        return [f"Only the first contest was counted. The file also has: {'; '.join(rest)}."] if rest else []

    def choose(self, contest: int | str | None = None) -> Contest:
        """The contest with this number (from 1) or title. A file with only one needs neither."""
        main = [found for found in self.contests if not found.minor] or self.contests
        if contest is None and len(main) == 1:
            return main[0]
        numbered = {str(number): found for number, found in enumerate(self.contests, 1)}
        if str(contest) in numbered:
            return numbered[str(contest)]
        titled = [found for found in self.contests if found.title.casefold() == str(contest).casefold()]
        if contest is not None and len(titled) == 1:
            return titled[0]
        choices = "; ".join(
            f"{number} {quote(found.title or 'untitled')}" for number, found in numbered.items()
        )
        problem = (
            f"has {len(numbered)} contests" if contest is None else f"has no contest {quote(str(contest))}"
        )
        raise BallotFileError(f"The file {problem}. Choose a contest by its number: {choices}.")


def check_candidate_count(count: int, where: str) -> None:
    if count > MAX_CANDIDATES:
        raise BallotFileError(f"{where} has {count:,} candidates; the limit is {MAX_CANDIDATES}.")
