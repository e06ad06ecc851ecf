"""A contest laid out for the ballot and its review, with the voter's choices so far."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from ballots.pages import explanations
from ballots.pages.choices import Choice
from ballots.pages.ordering import in_ballot_order
from elections.models import Candidate
from elections.templatetags.prose import markdown

FILTER_FROM = 13  # candidates
LONGEST_ROW_OF_SCORES = 10
_MOTION_ANSWERS = (gettext_noop("Yes"), gettext_noop("No"))


@dataclass
class Line:
    """One candidate. Numbers are text already, because templates are slow to localise them."""

    number: str
    field: str
    name: str
    mark: str
    statement: str
    photo: str
    reopens: bool
    withdrawn: bool
    groups: tuple[str, ...] = ()
    options: str = ""


class Question:
    def __init__(self, choice: Choice, reader: str) -> None:
        self.choice = choice
        self.contest = contest = choice.contest
        self.reader = reader
        self.number = str(contest.position)
        self.kind = contest.method.ballot

    @cached_property
    def everyone(self) -> list[Line]:
        return [self._line(each) for each in in_ballot_order(self.contest, self.reader)]

    def _line(self, candidate: Candidate) -> Line:
        name, version = candidate.name, candidate.photo_version
        if candidate.reopens_nominations:
            name = _("Re-open nominations")
        elif self.kind == "motion" and name in _MOTION_ANSWERS:
            name = _(name)
        return Line(
            number=str(candidate.position),
            field=f"mark-{self.number}-{candidate.position}",
            name=name,
            mark=str(self.choice.marks.get(candidate, "")),
            statement=markdown(candidate.statement) if candidate.statement else "",
            photo=reverse("ballots:photo", args=[candidate.pk, version]) if version else "",
            reopens=candidate.reopens_nominations,
            withdrawn=candidate.withdrawn,
        )

    # For the ballot

    @cached_property
    def standing(self) -> list[Line]:
        lines = [line for line in self.everyone if not line.withdrawn]
        for group in self.contest.groups.all():
            members = {str(member.position) for member in group.members.all()}
            for line in lines:
                line.groups += (group.name,) if line.number in members else ()
        if self.kind == "ranked" or (self.kind == "score" and not self.scores):
            top = len(lines) if self.kind == "ranked" else self.top_score
            for line in lines:
                line.options = _options(top, line.mark)
        return lines

    @property
    def withdrawn(self) -> list[Line]:
        return [line for line in self.everyone if line.withdrawn]

    @property
    def needs_filter(self) -> bool:
        return len(self.standing) >= FILTER_FROM

    @property
    def top_score(self) -> int:
        return int(self.contest.options["max_score"])

    @cached_property
    def scores(self) -> list[str]:
        """The scale, where it is short enough to show whole."""
        return (
            [str(n) for n in range(1, self.top_score + 1)] if self.top_score <= LONGEST_ROW_OF_SCORES else []
        )

    @property
    def instruction(self) -> str:
        return explanations.instruction(self.contest)

    @property
    def how_counted(self) -> str:
        return explanations.how_counted(self.contest)

    @cached_property
    def more_on_counting(self) -> list[str]:
        return explanations.more_on_counting(self.contest)

    @cached_property
    def reserved_seats(self) -> list[tuple[str, str]]:
        return explanations.reserved_seats(self.contest)

    # For the review

    @cached_property
    def marked(self) -> list[Line]:
        """Best first."""
        high_is_good = self.kind == "score" and not self.contest.options.get("lowest_wins")
        lines = [line for line in self.everyone if line.mark]
        return sorted(lines, key=lambda line: int(line.mark), reverse=high_is_good)

    @property
    def places(self) -> list[tuple[str, list[Line]]]:
        """The marked candidates, with those who share a mark together."""
        if self.kind not in ("ranked", "score"):
            return [("", [line]) for line in self.marked]
        return [(mark, list(lines)) for mark, lines in groupby(self.marked, lambda line: line.mark)]

    @property
    def marked_withdrawn(self) -> list[Line]:
        return [line for line in self.marked if line.withdrawn]

    @property
    def only_withdrawn(self) -> bool:
        return len(self.marked_withdrawn) == len(self.marked)

    @property
    def left_out(self) -> int:
        return sum(not (line.mark or line.withdrawn) for line in self.everyone)


@lru_cache(maxsize=512)
def _options(top: int, chosen: str) -> SafeString:
    """The numbers of a list. There are as many lists as candidates, so they are not left to a template."""
    numbers = [str(number) for number in range(1, top + 1)]
    if chosen and chosen not in numbers:  # a withdrawal has shortened the list
        numbers.append(chosen)
    return mark_safe("".join(f"<option{' selected' * (each == chosen)}>{each}</option>" for each in numbers))
