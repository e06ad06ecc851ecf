"""The template context of one contest on the ballot and its review."""

from functools import cache, cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple
from uuid import UUID

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from ballots import instructions
from ballots.context import moment
from ballots.document_links import Link, Links
from ballots.forms import Choice
from elections import amendments, rules
from elections.candidate_order import in_ballot_order
from elections.models import Candidate, Contest, Election, State

LONGEST_ROW_OF_SCORES = 10
# Each candidate's list holds every number. Past this many in a contest, the number is typed instead.
MOST_LISTED = 1600


class Line(NamedTuple):
    candidate_id: UUID
    position: int
    name: str
    mark: int
    groups: tuple[str, ...]
    statement: str
    photo_version: str
    reopens: bool
    withdrawn: bool
    recused: bool
    is_zero: bool


class Layout(NamedTuple):
    """All else that a line's markup depends on."""

    contest_position: int
    kind: str
    top: int  # the highest rank or score
    typed: bool
    lowest_wins: bool
    recusal: bool
    first_reopen_rule: bool
    says_chosen: bool
    language: str | None


@lru_cache(maxsize=12_000)  # room for the longest ballot
def line_markup(line: Line, layout: Layout) -> SafeString:
    in_a_row = layout.kind == "score" and layout.top <= LONGEST_ROW_OF_SCORES
    in_a_list = layout.kind in ("ranked", "score") and not in_a_row
    context = {
        "line": line,
        "layout": layout,
        "photo": line.photo_version
        and reverse("ballots:photo", args=[line.candidate_id, line.photo_version]),
        "typed": in_a_list and layout.typed,
        "field": f"mark-{layout.contest_position}-{line.position}",
        "scores": range(1, layout.top + 1) if in_a_row else (),
        "options": _options(layout.top, line.mark) if in_a_list and not layout.typed else "",
    }
    return render_to_string("ballots/contests/line.html", context)


def amendment_notes(election: Election, contests: list[Contest]) -> list[tuple[str, str, str, str]]:
    """What has been mended on this ballot, whose it is, when and why."""
    if not (notes := amendments.notes(election)):
        return []
    names = {None: ""} | {each.pk: each.name for contest in contests for each in contest.candidates.all()}
    own = (note for note in notes if note.candidate in names)
    return [(note.subject, names[note.candidate], moment(election, note.at), note.reason) for note in own]


def contests_markup(choices: list[Choice], reader: str, links: Links) -> SafeString:
    questions = [ContestContext(choice, reader, links.get(choice.contest.pk)) for choice in choices]
    asked = [each for each in questions if not each.choice.is_declared]
    for place, question in enumerate(asked, 1):
        question.place = place
    return render_to_string("ballots/contests/contests.html", {"questions": questions, "asked": len(asked)})


def blank_markup(election: Election, contests: list[Contest], reader: str, links: Links) -> SafeString:
    """`contests_markup` with nothing marked, which is mostly the same for every voter."""
    is_personal = any(c.candidate_order == Contest.Order.SHUFFLED or c.pk in links for c in contests)
    if election.state != State.OPEN or is_personal:
        return contests_markup([Choice(contest) for contest in contests], reader, links)
    return _shared_markup(tuple(contests), election.revision, get_language())


@lru_cache(maxsize=128)  # room for each section's ballot
def _shared_markup(contests: tuple[Contest, ...], revision: UUID | None, language: str) -> SafeString:
    return contests_markup([Choice(contest) for contest in contests], "", {})


@cache
def ranking_parts(language: str | None) -> SafeString:
    """What the page's script makes a ranked candidate's line from, in the active `language`."""
    return render_to_string("ballots/contests/ranking_parts.html")


def _options(top: int, chosen: int) -> SafeString:
    """There are as many lists as candidates, so their numbers are not left to a template."""
    # A withdrawal shortens the list, perhaps to below the rank that was chosen.
    numbers = [*range(1, top + 1), *([chosen] if chosen > top else [])]
    return mark_safe("".join(f"<option{' selected' * (n == chosen)}>{n}</option>" for n in numbers))


FILTER_FROM = 13  # candidates
LONG_FROM = 7  # candidates, who push the ranking off a phone's screen
_MOTION_ANSWERS = (gettext_noop("Yes"), gettext_noop("No"))


class ContestContext:
    def __init__(self, choice: Choice, reader: str | None, document_link: Link | None = None) -> None:
        self.choice = choice
        self.place = 0  # from 1, among the contests on the ballot that have a vote
        self.document_link = document_link
        self.contest = contest = choice.contest
        self.number = str(contest.position)
        self.kind = contest.method.ballot
        self.options = rules.ballot_options(contest)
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
            recused=candidate in self.choice.recused,
            is_zero=candidate in self.choice.zeros,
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
        layout = Layout(
            self.contest.position,
            self.kind,
            top,
            top > LONGEST_ROW_OF_SCORES and top * len(self.standing) > MOST_LISTED,
            self.lowest_wins,
            self.options.get("recusal", False),
            rules.has_first_reopen_rule(self.contest),
            self.contest.says_chosen,
            get_language(),
        )
        return mark_safe("".join(line_markup(line, layout) for line in self.standing))

    @property
    def needs_filter(self) -> bool:
        return len(self.standing) >= FILTER_FROM

    @property
    def is_long(self) -> bool:
        return len(self.standing) >= LONG_FROM

    @property
    def seats(self) -> str:
        return instructions.seats(self.contest)

    @property
    def on_recusal(self) -> str:
        return instructions.on_recusal(self.contest)

    @property
    def instruction(self) -> str:
        return instructions.instruction(self.contest)

    @property
    def how_counted(self) -> str:
        return instructions.how_counted(self.contest)

    @cached_property
    def more_on_counting(self) -> list[str]:
        return instructions.more_on_counting(self.contest)

    @property
    def leaves_out_winners(self) -> bool:
        """The earlier contest need not be on this ballot: it may be a section's, or another vote's."""
        contest = self.contest
        return contest.exclude_winners and bool(contest.position or contest.election.meeting_id)

    @cached_property
    def nobody_stood(self) -> bool:
        return rules.nobody_stood(self.contest)

    @cached_property
    def reserved_seats(self) -> list[tuple[str, str]]:
        return instructions.reserved_seats(self.contest)

    # For the review

    @property
    def not_ranked(self) -> str:
        return instructions.not_ranked(self.contest, self.left_out)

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
    def recused(self) -> list[Line]:
        return [line for line in self.everyone if line.recused]

    @property
    def marked_withdrawn(self) -> list[Line]:
        return [line for line in self.marked if line.withdrawn]

    @property
    def only_withdrawn(self) -> bool:
        return len(self.marked_withdrawn) == len(self.marked)

    @property
    def left_out(self) -> int:
        return sum(not (line.mark or line.withdrawn or line.recused) for line in self.everyone)
