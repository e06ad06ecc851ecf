"""A row under the header that describes the columns: their units, or the candidates' parties."""

from counting.formats import keywords
from counting.formats.layout import Answer, Doubt
from counting.formats.numerals import read_number
from counting.formats.sheets.cells import (
    holds_details,
    is_mark,
    is_no_vote,
    is_personal,
    is_unmarked,
    read_answer,
    share_of_marks,
)
from counting.formats.sheets.sheet import Column, Sheet
from counting.formats.text import fold, listing

_FEWEST_BALLOTS = 3  # Fewer do not show what a ballot looks like.
_ON_A_BALLOT = keywords.OVERVOTE | keywords.NOT_QUITE_NAMES


def propose(body: Sheet, skip: list[str], doubts: list[Doubt]) -> list[str]:
    """The rows to skip. A first row that is unlike the rest could still be a ballot, so it is asked about."""
    if len(body) <= _FEWEST_BALLOTS or (describes := _describes(body)) is None:
        return skip
    row = body.row_key(0)
    cells = zip(body.part(1).columns, body.row(0), strict=True)
    # The question may be kept, so it quotes nothing that could say who voted.
    texts = list(dict.fromkeys(cell for column, cell in cells if cell and _holds_votes(column)))
    holding = f", with {listing(texts, 3)}," if texts else ""
    answers = [Answer("A ballot", {"skip": skip}), Answer("A description", {"skip": [row, *skip]})]
    question = f"Is row {row}{holding} a ballot or a description of the columns?"
    doubts.append(Doubt(question, answers[::-1] if describes else answers))
    return [row, *skip] if describes else skip


def _describes(body: Sheet) -> bool | None:
    """Whether the first row is likelier to be a description than a ballot. None if it is plainly a ballot."""
    if any(map(_only_on_a_ballot, filter(None, body.row(0)))):
        return None
    rest = body.part(1)
    cells = {column: cell for column, cell in zip(rest.columns, body.row(0), strict=True) if cell}
    is_undated = any(map(holds_details, cells))  # Something else stands where the rest have a time.
    if is_undated and len(cells) == len(rest.columns) and len(set(cells.values())) == 1:
        return True
    votes = {column: cell for column, cell in cells.items() if _holds_votes(column)}
    texts = set(votes.values())
    if len(votes) < (1 if is_undated else 2) or any(texts.intersection(c.values) for c in rest.columns):
        return None
    if all(map(is_unmarked, texts)):  # A blank ballot, unless it alone has no time.
        return any(holds_details(column) and column.codes.all() for column in rest.columns)
    if any((is_mark(text) and "=" not in text) or _is_an_answer(text) for text in texts):
        return None
    # Among names, it may be a ballot for people whom nobody else named.
    return len(votes) > len(texts) == 1 or all(share_of_marks(column) > 1 / 2 for column in votes)


def _only_on_a_ballot(text: str) -> bool:
    return read_number(text) is not None or is_personal(text) or fold(text) in _ON_A_BALLOT


def _is_an_answer(text: str) -> bool:
    return is_no_vote(text) or read_answer(text) is not None


def _holds_votes(column: Column) -> bool:
    """Marks, or names that recur."""
    return bool(column.counts) and (share_of_marks(column) > 1 / 2 or 2 * len(column.values) <= column.filled)
