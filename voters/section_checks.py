"""Sections that seem misspelt or forgotten, and contests with no voters or too few for secrecy."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from uuid import UUID

from django.utils.translation import gettext as _

from counting.formats.rolls.sections import section_key
from counting.formats.text import listing
from elections import contest_cache, rules
from elections.models import Contest, Election
from voters import sections
from voters.weights import SAFE_COMPANY

ALIKE = 0.75  # by difflib, "nroth" is 0.8 like "north", and "south" is 0.6
FEW = 0.2  # of the roll. If more are in no section, that is taken to be meant


@dataclass(frozen=True)
class Reach:
    """Whom a contest for sections is for."""

    contest: Contest
    voters: int
    unknown: list[str]  # a sentence for each section that it names and nobody is in


def reach(election: Election) -> list[Reach]:
    """Of each contest for sections, once there are voters. A vote is judged by its meeting's roll."""
    texts = sections.combinations(election.event_id) if election.has_sections else {}
    known = sections.tally(texts)
    return [
        Reach(
            contest,
            voters,
            [_unknown(contest, name, known) for name in contest.sections if section_key(name) not in known],
        )
        for contest, voters in _sizes(election.contests.all() if texts else [], texts).items()
    ]


def _sizes(contests: Iterable[Contest], texts: dict[str, int]) -> dict[Contest, int]:
    with_key = sections.by_key(texts)
    return {
        contest: sum(texts[text] for text in {text for key in contest.section_keys for text in with_key[key]})
        for contest in contests
        if contest.sections
    }


def _unknown(contest: Contest, name: str, known: dict[str, sections.Section]) -> str:
    text = _('"%(contest)s" is for the section "%(name)s", but nobody on the roll is in it.')
    if meant := sections.nearest(name, known):
        advice = _('Did you mean "%s"?') % meant
    elif known:
        advice = _("The roll has %s.") % listing([each.name for each in known.values()])
    else:
        advice = _("The roll has no sections: import it again with a column for them.")
    return f"{text % {'contest': contest.title, 'name': name}} {advice}"


def strays(election: Election) -> Iterator[tuple[sections.Section, sections.Section]]:
    """Each section that no contest names but which looks like a larger one that is named, with that one."""
    if not election.has_sections:
        return
    texts = sections.combinations(election.event_id)
    known, with_key = sections.tally(texts), sections.by_key(texts)
    named = frozenset().union(*(contest.section_keys for contest in election.contests.all()))
    for key, section in known.items():
        if key in named:
            continue
        # "Year 2" is no slip for "Year 1".
        larger = [
            each
            for each in sorted(named & known.keys())
            if known[each].voters > 2 * section.voters and re.findall(r"\d+", each) == re.findall(r"\d+", key)
        ]
        close = get_close_matches(key, larger, 1, ALIKE) or [
            each for each in larger if each in key or key in each
        ]
        if close and not set(with_key[key]) <= set(with_key[close[0]]):  # unless they are in both
            yield section, known[close[0]]


def named_in_titles(election: Election) -> Iterator[tuple[Contest, sections.Section]]:
    """Each contest that is for everybody although its title names a section, with that section."""
    texts = sections.combinations(election.pk) if election.roll_has_sections else {}
    # A section called "A" or "2" would be found in titles that are not about it.
    known = [
        each
        for key, each in sections.tally(texts).items()
        if len(key) > 2 and each.voters < sum(texts.values())
    ]
    known.sort(key=lambda each: (-len(each.name), -each.voters))  # "North West" before "North"
    for contest in election.contests.all() if known else []:
        if contest.sections or contest.method.ballot == "motion":
            continue
        title = _words(contest.title)
        if section := next((each for each in known if _words(each.name) in title), None):
            yield contest, section


def _words(text: str) -> str:
    """With a space on each side of every word, so that only whole words match."""
    return " ".join(["", *re.findall(r"\w+", text.casefold()), ""])


def overlooked(election: Election) -> int:
    """How many are in no section where nearly everyone is in one, and still have a contest."""
    texts = sections.combinations(election.pk)
    number = texts.get("", 0)
    has_contest = any(not each.sections for each in rules.asked(contest_cache.contests(election)))
    return number if has_contest and number <= FEW * sum(texts.values()) else 0


def problems(election: Election) -> list[str]:
    """Why voting cannot open: a contest's sections are fixed then, and nobody could vote in one."""
    return [
        sentence
        for each in reach(election)
        if not each.voters and not rules.is_declared(each.contest)
        for sentence in each.unknown
    ]


def with_few_voters(election: Election, contests: list[Contest]) -> list[Contest]:
    """Those of the contests for sections that have fewer than SAFE_COMPANY voters."""
    if not election.has_sections:
        return []
    large = _known_to_be_large(election.pk, election.revision) if election.takes_votes else set()
    doubtful = rules.asked(each for each in contests if each.sections and each.pk not in large)
    if doubtful:
        texts = sections.combinations(election.pk if election.opened_at else election.event_id)
        sizes = _sizes(contest_cache.contests(election), texts)
        large.update(contest.pk for contest, voters in sizes.items() if voters >= SAFE_COMPANY)
    return [each for each in doubtful if each.pk not in large]


@lru_cache(maxsize=32)
def _known_to_be_large(election_id: UUID, revision: UUID | None) -> set[UUID]:
    """Spares every ballot a reading of the roll. Removing or moving a voter changes the revision."""
    return set()
