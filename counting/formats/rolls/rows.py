"""From the rows of a table to the entries of a roll."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from counting.formats import keywords
from counting.formats.numerals import decimal_sign, is_ambiguous, read_number
from counting.formats.rolls.addresses import addresses_of
from counting.formats.rolls.filters import GONE
from counting.formats.rolls.optional_columns import Expected, doubtful_sections, holder_in, sections_by_cell
from counting.formats.rolls.sections import Sections, section_key
from counting.formats.rolls.validation import Problem, RollReading, Voter
from counting.formats.sheets.cells import AMBIGUOUS_NUMBER
from counting.formats.sheets.sheet import Column, Sheet
from counting.formats.text import fold, has_word, quote, vocabulary

_BODIES = vocabulary(
    """members, membership, committee, officers, staff, students, juniors, seniors, adults, associates,
    section, team, group, division, department, region, Mitglieder, membres, socios"""
)
_TITLE_WORDS = GONE | _BODIES | vocabulary("board, honorary, life, branch")


def without_headings(body: Sheet, reading: RollReading) -> tuple[Sheet, dict[int, str]]:
    """Leave out repeated headers, totals and titles. Also gives the title that each row stands under."""
    emails, numbers = _joined(body, reading, "email", "spare_email", "second_email"), body.numbers.tolist()
    headers = [column.header for column in body.columns]
    bare = {at: body.row(at) for at, email in enumerate(emails) if "@" not in email}
    lone = {at: cells[0] for at, row in bare.items() if len(cells := list(filter(None, row))) == 1}
    # A title in unknown words follows an empty row, and so does every other lone cell but a first.
    apart = [at for at in lone if at and numbers[at] > numbers[at - 1] + 1]
    are_blocks = (
        len(body.columns) > 1
        and len(lone) > 1
        and 2 * len(lone) <= len(body)
        and len(apart) == len(lone) - (0 in lone)
    )
    dropped, titles = [], {}
    for at, row in bare.items():
        if row == headers or _is_total(row):
            reading.notices.append(f"Row {numbers[at]} is a header or a total, and was left out.")
        elif (
            at in lone
            and at + 1 < len(body)
            and (_is_title(lone[at], len(bare) < len(body)) or (are_blocks and at + 1 not in lone))
        ):
            reading.notices.append(
                f"Row {numbers[at]} ({quote(lone[at])}) was read as a title, and not as a voter."
            )
            titles[at] = lone[at].rstrip(":")
        else:
            continue
        dropped.append(at)
    own_titles = [titles.get(at, "") for at in range(len(body))]
    under: Iterator[str] = accumulate(own_titles, lambda above, own: own or above)
    return body.without(dropped), dict(zip(numbers, under, strict=True)) if titles else {}


def _is_title(text: str, has_addresses: bool) -> bool:
    if text.endswith(":") or fold(text).split()[-1:] == ["members"]:
        return True
    return has_addresses and "(" not in text and has_word(text, _TITLE_WORDS) and not _is_like_a_name(text)


def _is_like_a_name(text: str) -> bool:
    """Branch and Board are surnames too."""
    first, *rest = fold(text).split()
    return text.istitle() and bool(rest) and first not in _TITLE_WORDS and rest[-1] not in _BODIES


def entries_of(body: Sheet, reading: RollReading, expected: Expected) -> Iterator[Voter]:
    """The rows, by the reading's column roles. A row that cannot be an entry is added to its problems."""
    names, emails, weights = (
        _names(body, reading),
        _addresses(body, reading),
        _joined(body, reading, "weight"),
    )
    second_names, second_emails = _names(body, reading, "second_"), _joined(body, reading, "second_email")
    sign = decimal_sign(set(weights), body.separator)
    spilt = _spilt_cells(body, reading)
    sections, holders = _sections(body, reading, expected), _holders(body, reading)
    namesakes: dict[str, int] = {}
    for at, row in enumerate(body.numbers.tolist()):
        name, email, weight = names[at], emails[at], weights[at]
        try:
            if spilt[at]:
                raise ValueError("it is longer than the header. Put quotes round a cell with a comma")
            if name and not email and body.row(first := namesakes.setdefault(name, at)) != body.row(at):
                raise ValueError(
                    f"{quote(name)} is also in row {body.numbers[first]}, and neither has an email address. "
                    "If they are two people, add something to one name, such as a membership number"
                )
            yield Voter(row, name, email, read_weight(weight, sign), sections[at], holders[at])
            if second_names[at] or second_emails[at]:
                yield Voter(row, second_names[at], second_emails[at], read_weight(weight, sign), sections[at])
        except ValueError as error:
            reading.problems.append(Problem(row, str(error)))
    if (unweighted := weights.count("")) and "weight" in reading.columns:
        reading.notices.append(f"Where the weight is empty ({unweighted:,} of the rows), it was read as 1.")


def _names(body: Sheet, reading: RollReading, whose: str = "") -> list[str]:
    parts = ["name"] if f"{whose}name" in reading.columns else ["first_name", "last_name"]
    return _joined(body, reading, *(whose + part for part in parts))


def _sections(body: Sheet, reading: RollReading, expected: Expected) -> list[Sections | None]:
    """Each row's, from every column that holds them. A section takes its commonest spelling."""
    spellings = {section_key(name): name for name in expected.sections}
    columns = []
    for column in _with_role(body, reading, "sections"):
        cells, found = column.cells(), sections_by_cell(column, expected)
        names = {
            text: tuple(spellings.setdefault(section_key(name), name) for name in found[text])
            for text, _rows in Counter(cells).most_common()
        }
        columns.append([names[text] for text in cells])
    if not columns:
        return [None] * len(body)
    reading.notices += doubtful_sections(spellings.values())
    return [sum(row, ()) for row in zip(*columns, strict=True)]


def _holders(body: Sheet, reading: RollReading) -> list[str]:
    columns = [column.cells() for column in _with_role(body, reading, "proxy")]
    return [holder_in(row) if any(row) else "" for row in zip(*columns, strict=True)] or [""] * len(body)


def _with_role(body: Sheet, reading: RollReading, role: str) -> list[Column]:
    return [column for column, has in zip(body.columns, reading.columns, strict=True) if has == role]


def _addresses(body: Sheet, reading: RollReading) -> list[str]:
    cells = _joined(body, reading, "email")
    for column, role in zip(body.columns, reading.columns, strict=True):
        if role == "spare_email":
            cells = [own or spare for own, spare in zip(cells, column.cells(), strict=True)]
    held = [addresses_of(cell) for cell in cells]
    if rows := [body.row_key(at) for at, addresses in enumerate(held) if len(addresses) > 1]:
        where = f"row {rows[0]}" + (f" and {len(rows) - 1:,} more" if rows[1:] else "")
        reading.notices.append(f"Where a cell holds several addresses ({where}), the first was taken.")
    return [addresses[0] for addresses in held]


@lru_cache(maxsize=1024)
def read_weight(text: str, sign: str) -> float:
    if is_ambiguous(text, sign):
        raise ValueError(AMBIGUOUS_NUMBER.format(f"the weight {quote(text)}").rstrip("."))
    if (weight := read_number(text or "1", sign)) is None:
        raise ValueError(f"the weight {quote(text)} is not a number above 0")
    return weight


def _joined(body: Sheet, reading: RollReading, *roles: str) -> list[str]:
    parts = [column.cells() for role in roles for column in _with_role(body, reading, role)]
    return [" ".join(filter(None, row)) for row in zip(*parts, strict=True)] or [""] * len(body)


def _is_total(row: list[str]) -> bool:
    return (
        re.sub(
            r"( (number of |no of )?(members|voters|membership))?( \d.*)?$", "", fold(next(filter(None, row)))
        )
        in keywords.TOTAL
    )


def _spilt_cells(body: Sheet, reading: RollReading) -> list[int]:
    """Whether each row runs past the header, as when a comma in a name or in "1,5" splits the cell."""
    last = max((at for at, column in enumerate(body.columns) if column.header), default=len(body.columns))
    past = body.columns[last + 1 : last + 2]
    if body.separator != "," or not past or reading.columns[last + 1] != "ignore":
        return [0] * len(body)
    at_risk = any(
        role not in ("email", "spare_email", "second_email", "ignore")
        for role in reading.columns[last : last + 1]
    )
    shifted = "weight" in reading.columns or "email" not in reading.columns
    return past[0].codes.tolist() if at_risk or shifted else [0] * len(body)
