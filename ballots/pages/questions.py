"""A contest laid out for the ballot and its review, with the voter's choices so far."""

from functools import cached_property
from itertools import groupby

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from ballots.pages import explanations
from ballots.pages.choices import Choice
from ballots.pages.lines import Layout, Line, markup
from ballots.pages.ordering import in_ballot_order
from elections.models import Candidate

FILTER_FROM = 13  # candidates
_MOTION_ANSWERS = (gettext_noop("Yes"), gettext_noop("No"))


class Question:
    def __init__(self, choice: Choice, reader: str) -> None:
        self.choice = choice
        self.contest = contest = choice.contest
        self.number = str(contest.position)
        self.kind = contest.method.ballot
        self._groups = [(group.name, set(group.members.all())) for group in contest.groups.all()]
        self.everyone = [self._line(each) for each in in_ballot_order(contest, reader)]
        self.standing = [line for line in self.everyone if not line.withdrawn]
        self.withdrawn = [line for line in self.everyone if line.withdrawn]

    def _line(self, candidate: Candidate) -> Line:
        name = candidate.name
        if candidate.reopens_nominations:
            name = _("Re-open nominations")
        elif self.kind == "motion" and name in _MOTION_ANSWERS:
            name = _(name)
        return Line(
            candidate_id=candidate.pk,
            position=candidate.position,
            name=name,
            mark=self.choice.marks.get(candidate, 0),
            groups=tuple(group for group, members in self._groups if candidate in members),
            statement=candidate.statement,
            photo_version=candidate.photo_version,
            reopens=candidate.reopens_nominations,
            withdrawn=candidate.withdrawn,
        )

    @property
    def top_score(self) -> int:
        return int(self.contest.options["max_score"])

    @property
    def lowest_wins(self) -> bool:
        return bool(self.contest.options.get("lowest_wins"))

    # For the ballot

    @property
    def lines(self) -> SafeString:
        top = self.top_score if self.kind == "score" else len(self.standing)
        layout = Layout(self.contest.position, self.kind, top, self.lowest_wins, get_language())
        return mark_safe("".join(markup(line, layout) for line in self.standing))

    @property
    def needs_filter(self) -> bool:
        return len(self.standing) >= FILTER_FROM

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
        high_is_good = self.kind == "score" and not self.lowest_wins
        lines = [line for line in self.everyone if line.mark]
        return sorted(lines, key=lambda line: line.mark, reverse=high_is_good)

    @property
    def places(self) -> list[tuple[str, list[Line]]]:
        """The marked candidates, with those who share a mark together."""
        if self.kind not in ("ranked", "score"):
            return [("", [line]) for line in self.marked]
        return [(str(mark), list(lines)) for mark, lines in groupby(self.marked, lambda line: line.mark)]

    @property
    def marked_withdrawn(self) -> list[Line]:
        return [line for line in self.marked if line.withdrawn]

    @property
    def only_withdrawn(self) -> bool:
        return len(self.marked_withdrawn) == len(self.marked)

    @property
    def left_out(self) -> int:
        return sum(not (line.mark or line.withdrawn) for line in self.everyone)
