"""From a file, pasted text or the API's list to a checked roll."""

import re
from collections.abc import Mapping, Sequence
from math import inf, nan

from counting.errors import BallotFileError
from counting.formats.decoding.document import Document, UnknownContentError, pasted_or_uploaded
from counting.formats.numerals import decimal_sign
from counting.formats.rolls import filters
from counting.formats.rolls.addresses import is_address, mailing_list
from counting.formats.rolls.column_names import role_of
from counting.formats.rolls.columns import NAME_ROLES, ROLES, addresses_in, choose_roles, find_header
from counting.formats.rolls.helios import new_helios_entries
from counting.formats.rolls.optional_columns import Expected
from counting.formats.rolls.rows import entries_of, read_weight, without_headings
from counting.formats.rolls.validation import (
    MAX_VOTERS,
    Problem,
    RollReading,
    SharedAddresses,
    Voter,
    check_voter_count,
    enrol,
)
from counting.formats.rolls.vcards import vcard_entries
from counting.formats.sheets.delimited import read_delimited
from counting.formats.sheets.reader import READABLE_TABLES, read_sheets
from counting.formats.sheets.sheet import Sheet, SheetBuilder, sheet_named
from counting.formats.text import has_word, quote, tidy

_SAMPLE_ROWS = 5
_TITLE_ROWS = 30
_SPARE_ROWS = MAX_VOTERS // 10  # Titles and repeats are not voters.


def read_roll(
    source: bytes | str,
    columns: Sequence[str] | None = None,
    *,
    shared_addresses: SharedAddresses | None = None,
    has_header: bool | None = None,
    sheet: str | None = None,
    include: Mapping[str, Sequence[str]] | None = None,
    weights: bool | None = None,
    encoding: str | None = None,
    expected: Expected | None = None,
) -> RollReading:
    """Read an uploaded file (bytes) or pasted text.

    `columns` gives a role from ROLES to each of the reading's `headers`, and `has_header` says whether
    a header row stands above the voters; both correct what an earlier reading guessed. `include`
    answers the reading's `filters` with the values to keep, and `weights` its `weight_header`.
    `encoding` corrects the code page that was guessed.
    """
    expected = expected or Expected()
    try:
        document = pasted_or_uploaded(source, encoding)
        check_voter_count(document.line_count // 2 - _SPARE_ROWS)
        reading = RollReading(notices=document.notices, encoding=document.code_page)
        table = _find_sheet(document, reading, sheet, columns)
    except UnknownContentError as error:
        raise BallotFileError(f"This is not a list of voters: {error}. We read {READABLE_TABLES}.") from None
    check_voter_count(len(table) - _SPARE_ROWS)
    body = _below_header(table, has_header, reading)
    reading.headers = [column.label for column in body.columns]
    reading.sample = body.top(_SAMPLE_ROWS)
    _set_roles(body, reading, columns, weights, expected)
    if cause := _unusable(reading.columns):
        reading.problems.append(Problem(int(table.numbers[0]), cause))
        return reading
    body, titles = without_headings(body, reading)
    kept, reading.filters = filters.apply(body, reading.columns, titles, include or {})
    if len(kept) < len(body):
        reading.notices.append(
            f"Left out as having no vote: {len(body) - len(kept):,} of {len(body):,} rows."
        )
    enrol(reading, entries_of(kept, reading, expected), shared_addresses)
    if not reading.voters and not reading.problems:
        if len(kept) == len(body):
            raise BallotFileError("The list has no voters.")
        reading.problems.append(Problem(int(body.numbers[0]), "this row and every other is left out"))
    return reading


def _set_roles(
    body: Sheet, reading: RollReading, columns: Sequence[str] | None, weights: bool | None, expected: Expected
) -> None:
    notices: list[str] = []
    reading.columns = proposed = choose_roles(body, expected, notices)
    if columns is not None:
        if len(columns) != len(body.columns) or not all(role in ROLES for role in columns):
            raise BallotFileError(f"Give each of the {len(body.columns)} columns one of: {', '.join(ROLES)}.")
        reading.columns = [known for role in columns for known in ROLES if known == role]
    if reading.columns == proposed:
        reading.notices += notices
    if "weight" in proposed and reading.columns[at := proposed.index("weight")] == "weight":
        # Where everyone has one vote either way, as in an exported roll, there is nothing to ask.
        reading.weight_header = body.columns[at].label if set(body.columns[at].values) != {"1"} else ""
        reading.weights_in_doubt = bool(reading.weight_header) and weights is None and columns is None
    if weights is False:
        reading.columns = ["ignore" if role == "weight" else role for role in reading.columns]


def check_voters(voters: Sequence[object], *, shared_addresses: SharedAddresses | None = None) -> RollReading:
    """Check a list of {name, email, weight, sections} by the rules for a file. Rows are numbered from 1."""
    check_voter_count(len(voters))
    reading = RollReading()
    entries = []
    for row, given in enumerate(voters, 1):
        try:
            entries.append(_entry(row, given))
        except ValueError as error:
            reading.problems.append(Problem(row, str(error)))
    return enrol(reading, entries, shared_addresses)


def _entry(row: int, given: object) -> Voter:
    if not isinstance(given, Mapping):
        raise ValueError("a voter is an object with a name, an email and, if need be, a weight")
    if unknown := [str(key) for key in given if key not in ("name", "email", "weight", "sections")]:
        raise ValueError(f"{quote(unknown[0])} is not one of name, email, weight and sections")
    name, email, weight = given.get("name"), given.get("email"), given.get("weight")
    if not isinstance(name, str | None) or not isinstance(email, str | None):
        raise ValueError("the name and the email address must be text")
    if weight is None or isinstance(weight, str):
        weight = read_weight(tidy(weight or ""), decimal_sign([]))
    try:
        weight = nan if isinstance(weight, bool) else float(weight)
    except (TypeError, OverflowError):
        weight = inf
    if (sections := given.get("sections")) is None:
        return Voter(row, name or "", email or "", weight)
    if not isinstance(sections, list | tuple) or not all(isinstance(each, str) for each in sections):
        raise ValueError("the sections must be a list of names")
    return Voter(row, name or "", email or "", weight, tuple(sections))


def _listed(entries: list[tuple[int, str, str]]) -> Sheet:
    builder = SheetBuilder()
    builder.add_rows([entry[0] for entry in entries], [entry[1:] for entry in entries])
    if not len(sheet := builder.finish()):
        raise BallotFileError("The list has no voters.")
    return sheet


def _likeness_to_a_roll(sheet: Sheet) -> tuple[bool, int, bool]:
    addresses = min(2, max(map(addresses_in, sheet.columns)))
    has_header = find_header(sheet) is not None
    return bool(addresses or has_header) and not has_word(sheet.name, filters.GONE), addresses, has_header


def _find_sheet(
    document: Document, reading: RollReading, name: str | None, columns: Sequence[str] | None
) -> Sheet:
    if not document.is_workbook:
        with document.text() as stream:
            text = stream.read()
        check_voter_count(text.count("@") // 4 - _SPARE_ROWS)
        if entries := vcard_entries(text) or mailing_list(text):
            return _listed(entries)
    sheets = read_sheets(document)
    if not sheets:
        raise UnknownContentError("it is empty")
    sheet = max(sheets, key=_likeness_to_a_roll) if name is None else sheet_named(sheets, name)
    reading.sheets, reading.sheet = [each.name for each in sheets if each.name], sheet.name
    if len(sheets) > 1:
        reading.notices.append(f"Only the sheet {quote(sheet.name)} was read.")
    # A role for each of the file's own columns is for the file as it stands.
    if len(columns or []) <= 2 and (entries := new_helios_entries(sheet)):
        return _listed(entries)
    if (
        sheet.separator == ","
        and len(sheet.columns) > 1
        and not re.search(r"[@\d]|,\S", text)
        and find_header(sheet) is None
    ):
        return read_delimited(document, separator="")  # Names such as "Lee, Ann", one to a line.
    return sheet


def _below_header(sheet: Sheet, has_header: bool | None, reading: RollReading) -> Sheet:
    position = None if has_header is False else find_header(sheet)
    if position is None and not has_header:
        firsts = [next(filter(None, row)) for row in sheet.top(_TITLE_ROWS)]
        return sheet.part(next((at for at, cell in enumerate(firsts) if not cell.startswith("# ")), 0))
    position = position or 0
    if position + 1 == len(sheet):
        raise BallotFileError("The list has a header, but no voters under it.")
    reading.has_header = True
    if has_header is None and not {"email", *NAME_ROLES} & set(map(role_of, sheet.row(position))):
        first = quote(next(filter(None, sheet.row(position))))
        reading.notices.append(
            f"Row {sheet.numbers[position]} ({first}) was read as the header, and not as a voter."
        )
    if any(is_address(cell) for row in sheet.top(position) for cell in row):
        reading.notices.append(
            f"The rows above the header, which is row {sheet.numbers[position]}, were left out."
        )
    return sheet.part(position + 1, headers=sheet.row(position))


def _unusable(roles: Sequence[str]) -> str:
    if not {"email", *NAME_ROLES} & set(roles):
        return "no column of names or email addresses was found. Say which column is which"
    doubled = [role for role in ("email", "weight") if roles.count(role) > 1]
    return f"only one column can hold the {doubled[0]}" if doubled else ""
