"""A table with one row for each mark: who gave it, to whom, and perhaps in which contest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from counting.ballots.matrix import narrowest_type
from counting.errors import BallotFileError
from counting.formats import keywords
from counting.formats.layout import Role
from counting.formats.layouts.proposal import Uses
from counting.formats.readers.collectors import NamedCandidates
from counting.formats.sheets.cells import checked_sign, read_weights, zero_codes
from counting.formats.sheets.sheet import Column, check_size
from counting.formats.tables.contests import Question, overvote_notice
from counting.formats.tables.words import Words
from counting.formats.text import fold, has_word
from counting.methods.registry import BallotType

MAX_CONTESTS = 50


def read_marks(uses: Uses, words: Words, separator: str) -> tuple[list[Question], NDArray[Any] | None]:
    """The contests, and each ballot's weight if there are weights."""
    columns = _by_role(uses)
    voter = columns["voter"]
    if not voter.codes.all():
        raise voter.error([0], "the voter is missing. Every mark needs one, to say which ballot it is on.")
    _, firsts, ballots = np.unique(voter.codes, return_index=True, return_inverse=True)
    titles = {"": np.arange(len(ballots))}
    if contest := columns.get("contest"):
        if len(contest.values) > MAX_CONTESTS:
            raise BallotFileError(
                f"{contest.place} names more than {MAX_CONTESTS} contests, which is the limit."
            )
        titles = {
            contest.texts[c]: np.flatnonzero(contest.codes == c) for c in np.unique(contest.codes).tolist()
        }
    marks = _marks(columns, words, separator)
    questions = [_question(title, rows, ballots, marks, columns, words) for title, rows in titles.items()]
    if "weight" not in columns:
        return questions, None
    weights = read_weights(columns["weight"], separator)
    if (unlike := np.flatnonzero(weights != weights[firsts][ballots])).size:
        raise columns["weight"].error_at(int(unlike[0]), "{} is not the weight in this voter's first row.")
    return questions, weights[firsts]


def _by_role(uses: Uses) -> dict[Role, Column]:
    roles = [use.role for use in uses.values() if use.role != "ignore"]
    allowed = {"voter", "name", "mark", "contest", "weight"}
    if not {"voter", "name"} <= set(roles) <= allowed or len(set(roles)) < len(roles):
        raise BallotFileError(
            "With a row for each mark, one column must be the voter and one the candidate's name. "
            "One each may be the mark, the contest and the weight."
        )
    return {use.role: column for column, use in uses.items()}


def _marks(columns: dict[Role, Column], words: Words, separator: str) -> NDArray[Any]:
    """Each row's mark. With no column for it, a row is a tick."""
    if (column := columns.get("mark")) is None:
        return np.ones(len(columns["voter"].codes))
    sign, values = checked_sign(column, separator), np.zeros(len(column.texts))
    for code in column.counts:
        values[code] = words.as_mark(column, code, sign, len(columns["name"].values)) or 0
    return values.take(column.codes)


def _question(
    title: str,
    rows: NDArray[Any],
    ballots: NDArray[Any],
    marks: NDArray[Any],
    columns: dict[Role, Column],
    words: Words,
) -> Question:
    name = columns["name"]
    codes = name.codes[rows]
    meanings = {code: words.as_name(name, code, name.texts[code]) for code in np.unique(codes).tolist()}
    named = [code for code, meaning in meanings.items() if meaning == "candidate"]
    candidates = NamedCandidates((name.texts[code] for code in named), title)
    positions = np.full(len(name.texts), -1)
    positions[named] = [candidates.index[name.texts[code]] for code in named]
    shape = (int(ballots.max()) + 1, len(candidates.names))
    check_size(*shape)
    kind = _ballot_type(columns.get("mark"))
    given = rows[(positions[codes] >= 0) & (marks[rows] != 0)]
    given = given[np.argsort(-marks[given], kind="stable")]  # A name given twice keeps its best rank.
    matrix = np.zeros(shape, narrowest_type(marks))
    cells = (ballots[given], positions[name.codes[given]])
    matrix[cells] = marks[given]
    if kind != "ranked" and (twice := given[matrix[cells] != marks[given]]).size:
        raise name.error_at(int(twice[0]), "this voter gives {} two different marks. Remove one of the rows.")
    overvotes = rows[np.isin(codes, [code for code, meaning in meanings.items() if meaning == "overvote"])]
    for row in overvotes.tolist():
        matrix[ballots[row]] *= matrix[ballots[row]] < marks[row]
    notices = candidates.notices + overvote_notice(len(set(ballots[overvotes].tolist())))
    mark = columns.get("mark")
    zeros = int(np.isin(mark.codes[rows], zero_codes(mark)).sum()) if mark else 0
    return Question(title, candidates.names, matrix, kind, notices, zeros=zeros)


def _ballot_type(mark: Column | None) -> BallotType | None:
    if mark is None:
        return "approve"
    if fold(mark.header) in keywords.RANK_WORDS:
        return "ranked"
    return "score" if has_word(mark.header, keywords.SCORING) else None
