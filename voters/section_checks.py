"""Sections that seem misspelt or forgotten, and contests with no voters or too few for secrecy."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache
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


class Census:
    """An election's contests against one reading of its roll. A vote is judged by its meeting's roll."""

    def __init__(self, election: Election) -> None:
        self.election = election

    @cached_property
    def _texts(self) -> dict[str, int]:
        return sections.combinations(self.election.event_id)

    @cached_property
    def _known(self) -> dict[str, sections.Section]:
        return sections.tally(self._texts)

    @cached_property
    def _contests(self) -> list[Contest]:
        return list(self.election.contests.all())

    def reach(self) -> list[Reach]:
        """Of each contest for sections, once there are voters."""
        if not (self.election.has_sections and self._texts):
            return []
        known = self._known
        return [
            Reach(
                contest,
                voters,
                [
                    _unknown(contest, name, known)
                    for name in contest.sections
                    if section_key(name) not in known
                ],
            )
            for contest, voters in _sizes(self._contests, self._texts).items()
        ]

    def strays(self) -> Iterator[tuple[sections.Section, sections.Section]]:
        """Each section that no contest names but which looks like a larger one that is, with that one."""
        known = self._known
        named = frozenset().union(*(contest.section_keys for contest in self._contests))
        unnamed = [key for key in known if key not in named]
        with_key = sections.by_key(self._texts) if unnamed else {}
        for key in unnamed:
            # "Year 2" is no slip for "Year 1".
            larger = [
                each
                for each in sorted(named & known.keys())
                if known[each].voters > 2 * known[key].voters
                and re.findall(r"\d+", each) == re.findall(r"\d+", key)
            ]
            close = get_close_matches(key, larger, 1, ALIKE) or [
                each for each in larger if each in key or key in each
            ]
            if close and not set(with_key[key]) <= set(with_key[close[0]]):  # unless they are in both
                yield known[key], known[close[0]]

    def named_in_titles(self) -> Iterator[tuple[Contest, sections.Section]]:
        """Each contest that is for everybody although its title names a section, with that section."""
        if not self.election.roll_has_sections:
            return
        everyone = sum(self._texts.values())
        # A section called "A" or "2" would be found in titles that are not about it.
        known = [each for key, each in self._known.items() if len(key) > 2 and each.voters < everyone]
        known.sort(key=lambda each: (-len(each.name), -each.voters))  # "North West" before "North"
        for contest in self._contests:
            if contest.sections or contest.method.ballot == "motion":
                continue
            title = _words(contest.title)
            if section := next((each for each in known if _words(each.name) in title), None):
                yield contest, section

    def overlooked(self) -> int:
        """How many are in no section where nearly everyone is in one, and still have a contest."""
        number = self._texts.get("", 0)
        if not 0 < number <= FEW * sum(self._texts.values()):
            return 0
        return number if rules.asked(each for each in self._contests if not each.sections) else 0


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


def _words(text: str) -> str:
    """With a space on each side of every word, so that only whole words match."""
    return " ".join(["", *re.findall(r"\w+", text.casefold()), ""])


def problems(election: Election) -> list[str]:
    """Why voting cannot open: a contest's sections are fixed then, and nobody could vote in one."""
    return [
        sentence
        for each in Census(election).reach()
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
