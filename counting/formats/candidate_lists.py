"""Reading a list of candidates, pasted or uploaded."""

import re

from counting.errors import BallotFileError
from counting.formats.decoding.document import Document, UnknownContentError, pasted_or_uploaded
from counting.formats.readers.ballot_file import check_candidate_count
from counting.formats.rolls.column_names import FULL_NAME, role_of
from counting.formats.rolls.columns import NAME_ROLES, choose_roles, find_header
from counting.formats.rolls.optional_columns import Expected
from counting.formats.rolls.validation import MAX_NAME
from counting.formats.sheets.cells import is_mark, is_personal
from counting.formats.sheets.reader import READABLE_TABLES, read_sheets
from counting.formats.sheets.sheet import Sheet
from counting.formats.text import caseless, fold, quote, restore, vocabulary

# Few words, because anything else on the first line may be a candidate.
_HEADERS = vocabulary("name, names, full name, candidate, candidates, candidate name")


def read_names(source: bytes | str) -> list[str]:
    """The names in pasted text, one to a line, or in an uploaded table (bytes). Empty text gives none."""
    try:
        document = pasted_or_uploaded(source)
        headers = _HEADERS if isinstance(source, str) else FULL_NAME
        rows = _lines(document, headers) if _is_one_to_a_line(document, source) else _table(document)
    except UnknownContentError as error:
        raise BallotFileError(f"This is not a list of names: {error}. We read {READABLE_TABLES}.") from None
    check_candidate_count(len(rows), "The list")
    seen: dict[str, int] = {}
    for number, name in rows:
        if len(name) > MAX_NAME:
            raise BallotFileError(f"Line {number}: the name is longer than {MAX_NAME} characters.")
        if (key := caseless(name)) in seen:
            raise BallotFileError(
                f"Line {number}: {quote(name)} is also on line {seen[key]}. "
                "Give each candidate a name of their own."
            )
        seen[key] = number
    return [name for _, name in rows]


def _is_one_to_a_line(document: Document, source: bytes | str) -> bool:
    if isinstance(source, str):  # Cells copied from a spreadsheet have tabs between them, on every line.
        lines = [line.strip() for line in source.splitlines() if line.strip()]
        return 2 * sum("\t" in line for line in lines) <= len(lines)
    if document.is_workbook:
        return False
    with document.text() as stream:
        lines = [line.strip() for line in stream.read(1 << 16).split("\n") if line.strip()]
    if not lines or any(re.search(r'[;\t]|^".*"(,|$)|,"', line) for line in lines):
        return False
    if "," in lines[0] and any(map(role_of, lines[0].split(","))):
        return False
    # Commas separate columns only if every line has one, and not as in "Lee, Ann".
    return not all("," in line for line in lines) or all(
        line.count(",") == line.count(", ") == 1 for line in lines
    )


def _lines(document: Document, headers: frozenset[str]) -> list[tuple[int, str]]:
    rows = [(number, restore(line)) for number, line in document.lines()]
    return rows[1:] if len(rows) > 1 and fold(rows[0][1]) in headers else rows


def _table(document: Document) -> list[tuple[int, str]]:
    sheets = read_sheets(document)
    if not sheets:
        return []
    sheet = next((sheet for sheet in sheets if find_header(sheet) is not None), sheets[0])
    position = find_header(sheet)
    if position is not None and not set(NAME_ROLES) & set(map(role_of, sheet.row(position))):
        position = None  # "Student" or "Owner" may be a candidate.
    if position is None and _runs_across(sheet):
        return [(int(sheet.numbers[0]), name) for name in sheet.row(0) if name]
    body = sheet if position is None else sheet.part(position + 1, headers=sheet.row(position))
    roles = dict(zip(body.columns, choose_roles(body, Expected(), []), strict=True))
    parts = [column for role in NAME_ROLES for column in body.columns if roles[column] == role]
    if position is None:  # Without headers, a second column is as likely a party as a surname.
        parts = parts[:1]
    cells = zip(*(column.cells() for column in parts or body.columns[:1]), strict=True)
    names = [" ".join(filter(None, row)) for row in cells]
    return [(number, name) for number, name in zip(body.numbers.tolist(), names, strict=True) if name]


def _runs_across(sheet: Sheet) -> bool:
    """Whether the names are one row, perhaps with ballots under it."""
    below = [cell for row in sheet.top(5)[1:] for cell in row]
    return len(sheet.columns) > 1 and all(map(is_mark, below)) and not any(map(is_personal, sheet.row(0)))
