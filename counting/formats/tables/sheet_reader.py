"""One sheet: propose its layout, put in whatever was given, and read by the result."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from counting.ballots.matrix import Ballots
from counting.errors import BallotFileError
from counting.formats import ballot_types
from counting.formats.decoding.document import too_many_rows
from counting.formats.layout import CONTEST_ROLES, WHOLE_QUESTIONS, ColumnUse, Doubt, Layout
from counting.formats.layouts import description_row, header_row, orientation, other_tables, summary_rows
from counting.formats.layouts.proposal import IGNORE, Proposal, Uses
from counting.formats.layouts.proposer import propose_columns
from counting.formats.readers.ballot_file import Contest
from counting.formats.sheets.cells import read_weights
from counting.formats.sheets.sheet import Column, Sheet
from counting.formats.tables import mark_rows, repeats
from counting.formats.tables.contests import Question, read_question
from counting.formats.tables.words import Words
from counting.formats.text import quote
from counting.limits import MAX_ROWS


class NoBallotsError(BallotFileError):
    """The table seems to hold something other than ballots, rather than ballots with a fault."""


@dataclass(eq=False)
class SheetReading:
    """If there is a `fault`, this holds as much as was worked out before it, and no contests."""

    sheet: Sheet
    body: Sheet  # the ballots, one to a row, under their headers
    layout: Layout
    format: str = ""
    contests: list[Contest] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    fault: BallotFileError | None = None


def read_sheet(sheet: Sheet, given: Layout) -> SheetReading:
    reading = SheetReading(sheet, sheet, replace(given, sheet=sheet.name or None))
    try:
        title, proposal = _propose(reading, given)
        _read(reading, title, proposal, given)
    except BallotFileError as error:
        reading.fault = error
    reading.doubts = [doubt for doubt in reading.doubts if not given.settles(doubt)]
    if blocking := next((doubt for doubt in reading.doubts if doubt.blocking), None):
        reading.fault = BallotFileError(str(blocking))
    if reading.fault:
        reading.contests = []
    return reading


def _propose(reading: SheetReading, given: Layout) -> tuple[str, Proposal]:
    heading = header_row.find(reading.sheet, given.header_row)
    reading.notices += heading.notices
    body = reading.body = heading.body
    reading.layout = replace(reading.layout, header_row=heading.number)
    summaries = summary_rows.find(body)
    trimmed = body.without(body.positions_of(list(summaries)))
    is_totals = not (given.columns or given.orientation) and other_tables.holds_totals(trimmed)
    way = given.orientation or ("rows" if is_totals else orientation.propose(trimmed, reading.doubts))
    if way == "columns" and len(trimmed):
        body = orientation.names_first(trimmed).turned(heading.number)
        summaries = summary_rows.find(body)
    skip = list(summaries) if given.skip is None else given.skip
    if given.skip is None and heading.number and way != "columns" and not is_totals:
        skip = description_row.propose(trimmed, skip, reading.doubts)
    reading.layout = replace(reading.layout, orientation=way, skip=skip)
    reading.body = body = body.without(body.positions_of(skip))
    reading.notices += [
        f"{body.row_word} {key} holds {kind}, and was not read as a ballot."
        for key, kind in summaries.items()
        if key in skip
    ]
    proposal = propose_columns(body, heading, way)
    if is_totals or (not given.columns and other_tables.holds_members(proposal)):
        reading.layout = replace(reading.layout, columns=_keyed(_uses(proposal, given)))
        raise NoBallotsError(other_tables.TOTALS if is_totals else other_tables.MEMBERS)
    reading.format = proposal.format or "Table"
    reading.notices += proposal.notices
    reading.doubts += proposal.doubts
    return heading.title, proposal


def _uses(proposal: Proposal, given: Layout) -> Uses:
    """The proposal, with the given columns in place of its own."""
    columns = {column.key: column for column in proposal.body.columns}
    if unknown := [key for key, use in given.columns.items() if key not in columns and use != IGNORE]:
        raise BallotFileError(f"The layout describes {quote(unknown[0])}, but the table has nothing there.")
    uses = {column: proposal.uses.get(column, IGNORE) for column in columns.values()}
    for key, column in columns.items():
        if key in given.columns:
            uses[column] = _completed(given.columns[key], column, uses)
    return uses


def _keyed(uses: Uses) -> dict[str, ColumnUse]:
    return {column.key: use for column, use in uses.items()}


def _completed(use: ColumnUse, column: Column, uses: Uses) -> ColumnUse:
    """Fill in what was left out, from the column's header and the nearest column of the same role."""
    if use.role not in CONTEST_ROLES:
        return ColumnUse(use.role)
    alike = [other for other in uses if uses[other].role == use.role]
    nearest = uses[min(alike, key=lambda other: abs(other.index - column.index))] if alike else IGNORE
    own = uses[column] if column in alike else IGNORE
    contest = use.contest
    if contest is None:
        contest = (own.contest or column.header) if use.role in WHOLE_QUESTIONS else nearest.contest or ""
    if use.role == "candidate":
        return ColumnUse(use.role, contest, name=use.name or own.name or column.header)
    if use.role == "rank":
        before = sum(other.index < column.index and uses[other].contest == contest for other in alike)
        return ColumnUse(use.role, contest, rank=use.rank or own.rank or before + 1)
    return ColumnUse(use.role, contest)


def _read(reading: SheetReading, title: str, proposal: Proposal, given: Layout) -> None:
    body, uses = reading.body, _uses(proposal, given)
    reading.layout = replace(reading.layout, columns=_keyed(uses))
    if proposal.faults and not given.columns:
        raise BallotFileError(proposal.faults[0])
    _check_table(reading, uses, given)
    reading.left_out = [
        column.label
        for column, use in uses.items()
        if (use.role == "ignore" or (use.role == "voter" and reading.layout.orientation != "marks"))
        and (column.header or column.counts)
        and not (column.turned and column.key == str(reading.layout.header_row))
    ]
    words = Words(given.words)
    try:
        if reading.layout.orientation == "marks":
            questions, weights = mark_rows.read_marks(uses, words, body.separator)
        else:
            questions, weights = _read_rows(reading, uses, words)
    finally:
        reading.doubts += words.doubts.values()
        reading.layout = replace(reading.layout, words=words.assumed | given.words)
    reading.notices += words.notices()
    for question in questions:
        columns = {column for column, use in uses.items() if use.contest == question.title} or proposal.minor
        contest = _contest(reading, question, question.title or title, weights)
        minor, divided = columns <= proposal.minor, columns <= proposal.divided
        reading.contests.append(replace(contest, minor=minor, divided=divided))
    if unknown := [each for each in given.ballot_types if each not in {q.title for q in questions}]:
        reading.notices.append(
            f"The layout gives a ballot type for {quote(unknown[0])}, which is no contest here."
        )


def _check_table(reading: SheetReading, uses: Uses, given: Layout) -> None:
    roles = {use.role for use in uses.values()}
    if reading.layout.orientation != "marks":
        if roles & {"name", "mark", "contest"}:
            raise BallotFileError('The roles "name", "mark" and "contest" need a row for each mark.')
        if not roles & set(CONTEST_ROLES):
            raise NoBallotsError("No columns of ranks or marks were recognised. Say what each column is.")
    if reading.layout.header_row and not reading.body.columns[0].turned:
        header_row.refuse_long_rows(reading.body, given.columns)
    if not len(reading.body):
        raise NoBallotsError("The table has a row of names, but no ballots under it.")
    if len(reading.body) > MAX_ROWS:
        raise too_many_rows()


def _read_rows(reading: SheetReading, uses: Uses, words: Words) -> tuple[list[Question], NDArray[Any] | None]:
    body = reading.body
    voters = [column for column, use in uses.items() if use.role == "voter"]
    if repeated := repeats.repeated_rows(voters):
        reading.doubts.append(repeats.doubt(body, voters[0], repeated))
    if dropped := repeats.superseded(repeated, reading.layout.repeats):
        body = body.without(dropped)
        uses = dict(zip(body.columns, uses.values(), strict=True))
        reading.notices.append(
            f"Each respondent's {reading.layout.repeats} answer was kept, and {len(dropped):,} left out."
        )
    weighted = [column for column, use in uses.items() if use.role == "weight"]
    if len(weighted) > 1:
        raise BallotFileError(
            f"Two columns hold weights: {quote(weighted[0].label)} and {quote(weighted[1].label)}."
        )
    contests: dict[str, dict[Column, ColumnUse]] = {}
    for column, use in uses.items():
        if use.contest is not None:
            contests.setdefault(use.contest, {})[column] = use
    questions = [read_question(title, group, words, body.separator) for title, group in contests.items()]
    return questions, read_weights(weighted[0], body.separator) if weighted else None


def _contest(reading: SheetReading, question: Question, title: str, weights: NDArray[Any] | None) -> Contest:
    ballots = Ballots.from_matrix(
        question.candidates,
        question.marks,
        weights,
        withdrawn=question.withdrawn,
        unranked=question.unranked,
        title=title,
    )
    kind = reading.layout.ballot_types.get(question.title) or question.ballot_type
    kind = kind or ballot_types.propose(question.title, ballots.marks, reading.doubts)
    reading.layout = replace(
        reading.layout, ballot_types=reading.layout.ballot_types | {question.title: kind}
    )
    reading.notices += question.notices
    if kind == "score":
        blanks = ballots.marks.size - int(np.count_nonzero(ballots.marks)) - question.zeros
        reading.notices += ballot_types.blank_scores_notice(question.title, max(blanks, 0))
    return Contest(title, ballots, kind)
