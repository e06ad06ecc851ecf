"""A stored paper in words, to check against the pile."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from uuid import UUID

from django.utils.translation import gettext as _

from ballots import papers
from counting.ballots.corrections import correct_ranking
from counting.ballots.recusal import RECUSED
from counting.ballots.validity import Reason
from elections import rules
from elections.models import Contest, Election


@dataclass(frozen=True)
class Line:
    """One contest on one paper."""

    contest: Contest
    marks: list[tuple[str, int | str | None]]  # names, with their numbers where the ballot has numbers
    tag: str = ""
    fault: str = ""
    repair: str = ""  # how much of a misnumbered paper counts


@dataclass(frozen=True)
class Pile:
    """The papers of one kind."""

    contests: list[Contest]
    handed_out: int
    entered: list[tuple[Contest, int]]

    @property
    def own(self) -> Contest | None:
        """The contest, if it is one for sections."""
        return self.contests[0] if self.contests[0].sections else None

    @property
    def title(self) -> str:
        return self.own.title if self.own else _("The paper for everybody")

    @property
    def most(self) -> int:
        return max(number for _contest, number in self.entered)

    @property
    def missing(self) -> int:
        return self.handed_out - self.most

    @property
    def is_uneven(self) -> bool:
        return any(number != self.most for _contest, number in self.entered)


def piles(election: Election) -> list[Pile]:
    contests = papers.contests_on_paper(election)
    handed_out, entered = papers.handed_out_in(election, contests), papers.entered(election, contests)
    return [
        Pile(kind, handed_out[kind[0]], [(each, entered[each]) for each in kind])
        for kind in papers.kinds(contests)
    ]


def _line(contest: Contest, marks: list[int] | None) -> Line:
    if marks is None:
        return Line(contest, [], _("Not entered"))
    if papers.is_spoiled(marks):
        return Line(contest, [], _("Spoiled"))
    fault = papers.fault(contest, marks)
    if fault == Reason.BLANK:
        return Line(contest, [], _("Blank"))
    marked = [(each.name, mark) for each, mark in zip(contest.candidates.all(), marks, strict=True) if mark]
    if contest.method.ballot == "ranked":
        marked.sort(key=lambda pair: (pair[1] == RECUSED, pair[1]))
    numbered = contest.method.ballot in ("ranked", "score")
    shown: list[tuple[str, int | str | None]] = [
        (name, "C" if mark == RECUSED else mark if numbered or mark != 1 else None) for name, mark in marked
    ]
    if fault:
        return Line(contest, shown, _("Invalid"), fault.sentence)
    repair = _repair(contest, marks)
    return Line(contest, shown, _("Misnumbered") if repair else "", repair=repair)


def _repair(contest: Contest, marks: list[int]) -> str:
    repair = rules.ballot_options(contest).get("repair", "none")
    ranks = [max(mark, 0) for mark in marks]  # a conflict of interest is no rank
    if repair == "none" or (counted := correct_ranking(ranks, repair)) == ranks:
        return ""
    if repair == "renumber":
        return _("The skipped numbers are closed up.")
    return _("It counts as far as preference %d.") % max(counted)


def misnumbering_rule(contest: Contest) -> str:
    """What becomes of a paper that skips or repeats a number. Empty unless voters rank."""
    if contest.method.ballot != "ranked":
        return ""
    if contest.allows_equal_ranks:
        return _("Numbers may be skipped or repeated: only their order counts.")
    return {
        "none": _("A paper that skips or repeats a number is invalid."),
        "truncate": _(
            "A paper that skips or repeats a number counts as far as it is clear: 1, 2, 3, 5 counts as "
            "1, 2, 3."
        ),
        "renumber": _("Skipped numbers are closed up. A paper that repeats a number is invalid."),
    }[rules.ballot_options(contest)["repair"]]


def read_back(
    election: Election, found: Iterable[Pile], numbers: Iterable[int]
) -> list[tuple[int, list[Line]]]:
    numbers = list(numbers)
    rows = papers.batch(election).filter(paper__in=numbers).values_list("paper", "contest", "content")
    stored = {(number, contest): content["marks"] for number, contest, content in rows}
    held = {number: {contest for at, contest in stored if at == number} for number in numbers}
    kinds = [pile.contests for pile in found]
    return [
        (number, [_line(each, stored.get((number, each.pk))) for each in on_paper(kinds, held[number])])
        for number in numbers
    ]


def on_paper(kinds: list[list[Contest]], held: Collection[UUID]) -> list[Contest]:
    """The contests of a paper that has marks stored for those `held`."""
    return [each for kind in kinds if any(one.pk in held for one in kind) for each in kind]
