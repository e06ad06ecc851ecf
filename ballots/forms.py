"""Reads a voter's choices from the ballot's form. They live in its fields and nowhere else on the server.

With C for a contest's position and N for a candidate's, the fields are `mark-C-N` (a rank, a score, or 1 for
a tick), `choice-C` (N or "abstain", where only one can be chosen), `recuse-C-N` and `abstain-C`.
Where some contests are for sections, `shown` lists those that the form had, and a preview has its `section`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.http import QueryDict
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from ballots import error_messages
from ballots.answers import Answers, BadAnswer, checked_marks
from counting.ballots.recusal import RECUSED
from counting.ballots.validity import Reason
from counting.wording.chosen import choosing
from counting.wording.language import gettext as _
from elections import rules
from elections.models import Candidate, Contest

ABSTAIN = "abstain"
_CARRIED = re.compile(r"(mark|choice|recuse|abstain)-[\d-]+|edition|shown|section")
_CONTEST = re.compile(r"(?:mark|choice|recuse|abstain)-(\d+)")
_MARK = re.compile(r"[0-9]{0,6}")


@dataclass
class Choice:
    """What the voter has said in one contest."""

    contest: Contest
    marks: dict[Candidate, int] = field(default_factory=dict)  # the marked candidates only
    abstains: bool = False
    problem: str = ""
    recused: set[Candidate] = field(default_factory=set)
    zeros: set[Candidate] = field(default_factory=set)  # given a score of 0, rather than none

    @property
    def is_declared(self) -> bool:
        return rules.is_declared(self.contest)

    @property
    def untouched(self) -> bool:
        return not self.is_declared and not (
            self.marks or self.abstains or self.problem or self.recused or self.zeros
        )

    @property
    def answer(self) -> dict[str, int]:
        marks = self.marks | ({} if self.abstains else dict.fromkeys(self.recused, RECUSED))
        return {str(candidate.pk): mark for candidate, mark in marks.items()}


def carried_fields(form: QueryDict) -> SafeString:
    """Hidden fields in which a page passes the choices on."""
    fields = ((name, value) for name, value in form.items() if value and _CARRIED.fullmatch(name))
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', fields)


def shown(contests: Iterable[Contest]) -> str:
    return " ".join(str(contest.position) for contest in contests)


def is_for_others(contests: list[Contest], form: QueryDict) -> bool:
    """Whether the form was filled in for other contests: a voter's sections may be corrected meanwhile."""
    marked = {found[1] for name, value in form.items() if value and (found := _CONTEST.match(name))}
    own = shown(contests)
    return form.get("shown", own) != own or not marked.issubset(own.split())


def answers_of(choices: Iterable[Choice]) -> Answers:
    return {str(choice.contest.pk): choice.answer for choice in choices if not choice.is_declared}


def read(contest: Contest, form: QueryDict) -> Choice:
    """The choices as made, valid or not."""
    number, candidates = contest.position, contest.candidates.all()
    if contest.method.ballot in ("choose", "motion"):
        chosen = form.get(f"choice-{number}", "")
        marks = {each: 1 for each in candidates if str(each.position) == chosen}
        readable = bool(marks) or chosen in ("", ABSTAIN)
        return Choice(contest, marks, chosen == ABSTAIN, "" if readable else error_messages.unreadable())

    typed = {each: form.get(f"mark-{number}-{each.position}", "") for each in candidates}
    numbers = {each: int(text or 0) for each, text in typed.items() if _MARK.fullmatch(text)}
    marks = {each: mark for each, mark in numbers.items() if mark}
    if contest.method.ballot == "ranked":
        # Ranks picked from lists may skip a number. The order is what the voter meant.
        places = {rank: place for place, rank in enumerate(sorted(set(marks.values())), 1)}
        marks = {each: places[rank] for each, rank in marks.items()}
    problem = "" if len(numbers) == len(typed) else error_messages.unreadable()
    choice = Choice(contest, marks, f"abstain-{number}" in form, problem)
    if contest.options.get("recusal"):
        choice.recused = {each for each in candidates if f"recuse-{number}-{each.position}" in form}
    if contest.method.ballot == "score" and not contest.options.get("lowest_wins"):
        choice.zeros = {each for each, text in typed.items() if text == "0"}
    return choice


def check(choices: list[Choice]) -> bool:
    """Note each contest's problem, and say whether the ballot may be cast."""
    choices = [choice for choice in choices if not choice.is_declared]
    if all(choice.untouched for choice in choices):
        for choice in choices[:1]:
            choice.problem = _("You have not marked anything yet. Make a choice, or choose to abstain.")
        return False
    for choice in choices:
        with choosing(choice.contest.says_chosen):
            choice.problem = choice.problem or _problem(choice)
    return not any(choice.problem for choice in choices)


def _problem(choice: Choice) -> str:
    if choice.abstains and choice.marks:
        return _("You have marked candidates and also chosen to abstain. Do one or the other.")
    if both := [each.name for each in choice.marks if each in choice.recused]:
        return _("You have marked %s, and also have a conflict of interest. Do one or the other.") % both[0]
    if choice.zeros and not (choice.marks or choice.abstains):
        return error_messages.all_zeros(has_reopen=bool(rules.reopen_name(choice.contest)))
    contest, is_repeated = choice.contest, len(set(choice.marks.values())) < len(choice.marks)
    if is_repeated and contest.method.ballot == "ranked" and not contest.allows_equal_ranks:
        # The count might cut such a ballot short, as it would a paper. This voter is here to be asked.
        return error_messages.explain(Reason.EQUAL_RANKS, contest.options)
    try:
        checked_marks(choice.contest, choice.answer)
    except BadAnswer as error:
        return str(error).removeprefix(f"{choice.contest.title}: ")
    return ""
