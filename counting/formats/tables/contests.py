"""Reads one contest's columns, by their role, into candidates and marks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from counting.ballots.matrix import narrowest_type
from counting.errors import BallotFileError
from counting.formats import keywords
from counting.formats.layouts.proposal import Uses
from counting.formats.readers.ballot_file import check_candidate_count
from counting.formats.readers.collectors import NamedCandidates
from counting.formats.sheets.cells import checked_sign, is_unmarked, zero_codes
from counting.formats.sheets.name_lists import NameSplitter
from counting.formats.sheets.sheet import Column
from counting.formats.tables.words import Words, query_odd_names
from counting.formats.text import fold, listing, quote
from counting.limits import MAX_CANDIDATES
from counting.methods.registry import BallotType

WITHDRAWN = " (withdrawn)"
_SAMPLE = 2000

Places = dict[int, list[list[str]]]  # for each code of a column, the names in each place


@dataclass
class Question:
    """Some columns of a table, read as one contest."""

    title: str
    candidates: list[str]
    marks: NDArray[Any]
    ballot_type: BallotType | None = None  # None where only the marks can tell
    notices: list[str] = field(default_factory=list)
    withdrawn: list[str] = field(default_factory=list)
    unranked: str | None = None
    zeros: int = 0  # how many marks were written as 0, and not left blank


def read_question(title: str, uses: Uses, words: Words, separator: str) -> Question:
    (first, use), *rest = uses.items()
    for column, other in rest:
        if other.role != use.role or use.role in ("ranking", "motion"):
            raise BallotFileError(
                f"{first.place} and {column.key} cannot be in one contest, as "
                f'"{use.role}" and "{other.role}". Give each contest a title of its own.'
            )
    if use.role == "candidate":
        return _candidates(
            title, {column: each.name or "" for column, each in uses.items()}, words, separator
        )
    if use.role == "rank":
        return _ranks(title, uses, words)
    if use.role == "motion":
        return _motion(title, first, words)
    return _lists(title, uses, words)


def overvote_notice(ballots: int) -> list[str]:
    if not ballots:
        return []
    counted = "One ballot has" if ballots == 1 else f"{ballots:,} ballots have"
    return [f"{counted} an overvote. Only preferences known to come before it were kept."]


def _candidates(title: str, labels: dict[Column, str], words: Words, separator: str) -> Question:
    """Columns that each hold one candidate's marks."""
    columns, names = list(labels), [label.removesuffix(WITHDRAWN) for label in labels.values()]
    check_candidate_count(len(names), quote(title) if title else "The table")
    _check_names(columns, names)
    values = [_mark_values(column, labels, words, separator) for column in columns]
    kind = narrowest_type(np.nan_to_num(np.concatenate(values)))
    marks = np.empty((len(columns), len(columns[0].codes)), kind)
    overvoted = np.zeros(marks.shape[1], bool)
    for row, column, value in zip(marks, columns, values, strict=True):
        row[:] = np.nan_to_num(value).astype(kind).take(column.codes)
        if np.isnan(value).any():
            overvoted |= np.isnan(value).take(column.codes)
    marks[:, np.flatnonzero(overvoted)] = 0  # Nothing says at which rank it came.
    question = Question(title, names, marks.T, notices=overvote_notice(int(overvoted.sum())))
    question.zeros = sum(column.counts[code] for column in columns for code in zero_codes(column))
    question.withdrawn = [name for name, label in zip(names, labels.values(), strict=True) if name != label]
    if question.withdrawn:
        question.notices.append(f"The header marks {listing(question.withdrawn)} as withdrawn.")
    texts = {text for column in columns for text in column.values[:_SAMPLE]}
    folded = set(map(fold, texts))
    if "no opinion" in folded:
        question.unranked = "ignored"  # as CIVS and Elekto mean it
    if "no opinion" in folded or any(re.search(r"\d(st|nd|rd|th)\b|first", text) for text in folded):
        question.ballot_type = "ranked"
    if marks.max(initial=0) > 1 and folded & keywords.YES:
        question.notices.append("Some cells have an x or a yes among the numbers. Each was read as 1.")
    if "*" in texts and not marks.any() and words.said("*") is None:  # With no other mark, it is the tick.
        return _candidates(title, labels, Words({**words.given, "*": 1}, doubts=words.doubts), separator)
    return question


def _check_names(columns: list[Column], names: list[str]) -> None:
    for position, (column, name) in enumerate(zip(columns, names, strict=True)):
        if not name.strip():
            raise column.error(list(column.counts), "the column has marks but no candidate's name above it.")
        if (earlier := names.index(name)) < position:
            where = "Rows" if column.turned else "In the header row, columns"
            raise BallotFileError(
                f"{where} {columns[earlier].key} and {column.key} are both called {quote(name)}. "
                "Give each candidate a name of their own."
            )


def _mark_values(column: Column, labels: dict[Column, str], words: Words, separator: str) -> NDArray[Any]:
    """The mark that each of the column's codes stands for. NaN is an overvote."""
    values = np.zeros(len(column.texts))
    if column.values == [labels[column]] and not labels[column].isdecimal():
        values[list(column.counts)] = 1  # Some forms write a ticked box as its own label.
        return values
    sign = checked_sign(column, separator)
    for code in column.counts:
        mark = words.as_mark(column, code, sign, len(labels))
        values[code] = np.nan if mark is None else mark
    return values


def _motion(title: str, column: Column, words: Words) -> Question:
    marks = np.zeros((len(column.texts), 2), np.int8)
    for code in column.counts:
        answer = words.as_answer(column, code)
        marks[code] = (answer in ("yes", "overvote"), answer in ("no", "overvote"))
    return Question(title, ["Yes", "No"], marks[column.codes], "motion")


def _places(column: Column, split: Places, words: Words) -> tuple[Places, list[int]]:
    """The candidates in each cell, up to any overvote; and the codes of the cells that have one."""
    kept: Places = {}
    overvotes = []
    for code, places in split.items():
        kept[code] = []
        for place in places:
            meanings = {name: words.as_name(column, code, name) for name in place}
            if "overvote" in meanings.values():
                overvotes.append(code)
                break
            if names := [name for name in place if meanings[name] == "candidate"]:
                kept[code].append(names)
    return kept, overvotes


def _candidates_in(title: str, chosen: dict[Column, Places]) -> NamedCandidates:
    candidates = NamedCandidates(_first_mentions(chosen), title)
    if not candidates.names:
        raise BallotFileError(f"No candidate is named under {listing([c.label for c in chosen], 3)}.")
    return candidates


def _first_mentions(chosen: dict[Column, Places]) -> Iterator[str]:
    mentions = []
    for position, (column, places) in enumerate(chosen.items()):
        codes, rows = np.unique(column.codes, return_index=True)
        pairs = zip(codes.tolist(), rows.tolist(), strict=True)
        mentions += [(row, position, places[code]) for code, row in pairs if code in places]
    return (name for _, _, places in sorted(mentions) for place in places for name in place)


def _lists(title: str, uses: Uses, words: Words) -> Question:
    """Cells that hold a whole answer: one name, ticked names, or a ranking."""
    role = next(iter(uses.values())).role
    chosen: dict[Column, Places] = {}
    overvoted = 0
    for column in uses:
        splitter = NameSplitter(column)
        cells = {code: column.texts[code] for code in column.counts if not is_unmarked(column.texts[code])}
        split = {
            code: [[cell]] if role == "choice" else splitter.places(cell) for code, cell in cells.items()
        }
        chosen[column], overvotes = _places(column, split, words)
        overvoted += sum(column.counts[code] for code in overvotes)
    candidates = _candidates_in(title, chosen)
    marks = np.zeros((len(column.codes), len(candidates.names)), np.uint8)
    for column, answers in chosen.items():
        by_code = np.zeros((len(column.texts), len(candidates.names)), np.uint8)
        for code, places in answers.items():
            ranks: dict[int, int] = {}
            for place in places:
                rank = max(ranks.values(), default=0) + 1 if role == "ranking" else 1
                ranks = {candidates.index[name]: rank for name in place} | ranks
            by_code[code, list(ranks)] = list(ranks.values())
        np.maximum(marks, by_code[column.codes], out=marks)
    kind: BallotType = (
        "ranked" if role == "ranking" else "approve" if role == "ticks" or len(uses) > 1 else "choose"
    )
    return Question(title, candidates.names, marks, kind, candidates.notices + overvote_notice(overvoted))


def _ranks(title: str, uses: Uses, words: Words) -> Question:
    """Columns that each hold the candidates given one rank."""
    ranks = dict(sorted(((column, use.rank or 1) for column, use in uses.items()), key=lambda pair: pair[1]))
    columns = list(ranks)
    if missing := sorted(set(range(1, ranks[columns[-1]])) - set(ranks.values())):
        raise BallotFileError(
            f"There is a column {quote(columns[-1].label)}, but none like it for rank {missing[0]}. "
            'Head the columns "Rank 1", "Rank 2" and so on.'
        )
    known = {text for column in columns for text in column.values[: 10 * MAX_CANDIDATES]}
    if len(known) <= 2 * MAX_CANDIDATES:
        query_odd_names(columns, words)
    chosen: dict[Column, Places] = {}
    overvote_at = np.zeros(len(columns[0].codes), np.int16)
    for column in columns:
        split = {code: [_equals(column.texts[code], known)] for code in column.counts}
        chosen[column], overvotes = _places(column, split, words)
        if overvotes:
            overvote_at[np.isin(column.codes, overvotes) & (overvote_at == 0)] = ranks[column]
    candidates = _candidates_in(title, chosen)
    marks = np.zeros((len(candidates.names), len(overvote_at)), np.int8 if len(columns) < 128 else np.int16)
    for column, answers in reversed(chosen.items()):  # Better ranks overwrite worse.
        for code, places in answers.items():
            rows = np.flatnonzero(column.codes == code)
            for name in places[0] if places else []:
                marks[candidates.index[name], rows] = ranks[column]
    cut = np.flatnonzero(overvote_at)
    marks[:, cut] *= marks[:, cut] < overvote_at[cut]
    if all(map(str.isdecimal, candidates.names)):
        candidates.notices.append("The columns are ranks, so the numbers in them were read as candidates.")
    return Question(
        title, candidates.names, marks.T, "ranked", candidates.notices + overvote_notice(len(cut))
    )


def _equals(text: str, known: set[str]) -> list[str]:
    """A cell may hold several names, where the form let a voter rank them equally."""
    parts = [part.strip() for part in re.split("[;,|]", text) if part.strip()]
    several = len(parts) > 1 and (known.issuperset(parts) or (";" in text and "," not in text))
    return parts if several else [text]
