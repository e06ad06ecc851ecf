"""The rules that every voter on a roll must meet, however the list arrived."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import fsum, inf
from typing import Literal, NamedTuple

from counting.errors import BallotFileError
from counting.formats.rolls.addresses import clean_address, is_address, split_mailbox
from counting.formats.rolls.columns import Role
from counting.formats.rolls.filters import Filter
from counting.formats.rolls.sections import MAX_SECTIONS, Sections, checked_sections, section_key
from counting.formats.text import fold, quote, tidy
from counting.limits import MAX_TOTAL_WEIGHT

MAX_VOTERS = 200_000
MAX_NAME = 200
_NOTICES_OF_A_KIND = 10

# Whether different names at one address are one voter, or a voter each.
SharedAddresses = Literal["one", "separate"]


class Voter(NamedTuple):
    row: int
    name: str
    email: str
    weight: float
    sections: Sections | None = None  # None where the list does not say
    proxy: str = ""  # the address or full name of whoever holds this voter's proxy


@dataclass(frozen=True)
class Problem:
    row: int
    cause: str

    def __str__(self) -> str:
        return f"Row {self.row}: {self.cause}."


@dataclass
class RollReading:
    """What a list of voters holds. Import `voters` only if there are no `problems`."""

    voters: list[Voter] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    shared: dict[str, list[int]] = field(default_factory=dict)  # address → the rows whose names differ
    sharers: dict[int, str] = field(default_factory=dict)  # the name in each of those rows
    headers: list[str] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)
    columns: list[Role] = field(default_factory=list)
    has_header: bool = False
    sheets: list[str] = field(default_factory=list)  # of a workbook
    sheet: str = ""
    encoding: str | None = None  # the code page of text that is not Unicode
    filters: list[Filter] = field(default_factory=list)
    weight_header: str = ""  # a column that was taken for weights by its header or its look alone
    weights_in_doubt: bool = False

    def doubts(self) -> list[str]:
        """The questions that were not answered, and what was assumed."""
        weights = (
            f"The column {quote(self.weight_header)} was read as voting weights. "
            'To give everyone one vote, set "weights" to false.'
        )
        return [str(each) for each in self.filters if not each.answered] + [weights] * self.weights_in_doubt


def check_voter_count(voters: int) -> None:
    if voters > MAX_VOTERS:
        raise BallotFileError(f"The list has more than {MAX_VOTERS:,} voters, which is the limit.")


def enrol(
    reading: RollReading, entries: Iterable[Voter], shared_addresses: SharedAddresses | None
) -> RollReading:
    """Check each entry, leave out repeats, and add what remains to the reading."""
    if shared_addresses not in (None, "one", "separate"):
        raise ValueError('shared_addresses must be "one", "separate" or None.')
    seen: dict[str, dict[str, Voter]] = {}  # address → folded name → voter
    repeats: list[str] = []
    for entry in entries:
        try:
            voter = _checked(entry)
        except ValueError as error:
            reading.problems.append(Problem(entry.row, str(error)))
            continue
        others, name = seen.setdefault(voter.email, {}), _spelling(voter.name)
        earlier = others.get(name)
        if others and voter.email and not earlier:
            first = next(iter(others.values()))
            if name and first.name:
                reading.shared.setdefault(voter.email, [first.row]).append(voter.row)
                reading.sharers |= {first.row: first.name, voter.row: voter.name}
            if shared_addresses == "one" or not (name and first.name):
                earlier = first
            elif shared_addresses is None:
                reading.problems.append(Problem(voter.row, _shared_address(voter, first)))
        if earlier is None:
            others[name] = voter
        elif earlier.weight != voter.weight:
            reading.problems.append(
                Problem(voter.row, f"it repeats row {earlier.row}, with a different weight")
            )
        elif voter.proxy and earlier.proxy and voter.proxy != earlier.proxy:
            reading.problems.append(
                Problem(voter.row, f"it repeats row {earlier.row}, with a different proxy")
            )
        else:
            merged = _merged(earlier, voter)
            repeats.append(_repeat(voter, earlier, adds=merged.sections != earlier.sections))
            if not earlier.name:
                del others[""]
            others[_spelling(merged.name)] = merged
    reading.voters = sorted(
        (voter for others in seen.values() for voter in others.values()), key=lambda voter: voter.row
    )
    check_voter_count(len(reading.voters))
    reading.notices += _some(repeats) + _without_address(list(seen.get("", {}).values()))
    reading.notices += _namesakes(seen)
    _check_total(reading)
    _check_sections(reading)
    reading.problems.sort(key=lambda problem: problem.row)
    return reading


def _checked(entry: Voter) -> Voter:
    name, email = " ".join(tidy(entry.name).split()), entry.email
    if "@" in name and not email and is_address(name):
        name, email = "", name
    if "<" in email:
        name = name or split_mailbox(tidy(email))[0]
    email = clean_address(email)
    if len(name) > MAX_NAME:
        raise ValueError(f"the name is longer than {MAX_NAME} characters")
    if not email and not any(map(str.isalnum, name)):
        raise ValueError("there is neither a name nor an email address")
    if not 0 < entry.weight < inf:
        raise ValueError("a weight must be a number above 0")
    return Voter(
        entry.row, name, email, entry.weight, entry.sections and checked_sections(entry.sections), entry.proxy
    )


def _spelling(name: str) -> str:
    """What two ways of typing one name have in common."""
    return fold(name) or name


def _shared_address(voter: Voter, first: Voter) -> str:
    return (
        f"{quote(voter.name)} has the same address as {quote(first.name)} in row {first.row}. "
        "Say whether they are one voter or two"
    )


def _merged(earlier: Voter, repeat: Voter) -> Voter:
    """Some lists have a row for each section that a member is in."""
    sections = earlier.sections
    if repeat.sections:
        sections = checked_sections([*(sections or ()), *repeat.sections])
    return earlier._replace(
        name=earlier.name or repeat.name, sections=sections, proxy=earlier.proxy or repeat.proxy
    )


def _repeat(voter: Voter, earlier: Voter, *, adds: bool) -> str:
    done = "adds only its sections" if adds else "was left out"
    notice = f"Row {voter.row} repeats row {earlier.row} and {done}."
    return notice if voter.email else f"{notice} If they are two people, make their names differ."


def _some(repeats: list[str]) -> list[str]:
    more = len(repeats) - _NOTICES_OF_A_KIND
    return (
        repeats
        if more < 2
        else [*repeats[:-more], f"{more:,} more rows repeat earlier ones and were left out."]
    )


def _namesakes(seen: dict[str, dict[str, Voter]]) -> list[str]:
    firsts: dict[str, Voter] = {}
    named = [(name, voter) for others in seen.values() for name, voter in others.items() if name]
    pairs = [
        (first, voter) for name, voter in named if (first := firsts.setdefault(name, voter)) is not voter
    ]
    if not pairs:
        return []
    first, second = pairs[0]
    more = f" The same goes for {len(pairs) - 1:,} more." if pairs[1:] else ""
    return [
        f"Rows {first.row} and {second.row} both have the name {quote(first.name)}, "
        f"with different addresses, and were read as two voters.{more}"
    ]


def _without_address(voters: list[Voter]) -> list[str]:
    if len(voters) == 1:
        return [f"One voter (row {voters[0].row}) has no email address and needs a printed slip."]
    return [f"{len(voters):,} voters have no email address and need printed slips."] if voters else []


def _check_sections(reading: RollReading) -> None:
    seen: set[str] = set()
    for voter in reading.voters:
        if voter.sections:
            seen.update(map(section_key, voter.sections))
            if len(seen) > MAX_SECTIONS:
                cause = f"with this row, the list has more sections than the limit of {MAX_SECTIONS}"
                reading.problems.append(Problem(voter.row, cause))
                return


def _check_total(reading: RollReading) -> None:
    if fsum(min(voter.weight, 2 * MAX_TOTAL_WEIGHT) for voter in reading.voters) > MAX_TOTAL_WEIGHT:
        heaviest = max(reading.voters, key=lambda voter: voter.weight)
        cause = f"with this weight, the weights add up to more than the limit of {MAX_TOTAL_WEIGHT:,}"
        reading.problems.append(Problem(heaviest.row, cause))
