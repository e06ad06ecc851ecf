"""ABIF, the Aggregated Ballot Information Format."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from counting.ballots.matrix import Ballots
from counting.errors import BallotFileError
from counting.formats.ballot_types import blank_scores_notice, ranks_or_scores
from counting.formats.decoding.document import Document
from counting.formats.readers.ballot_file import BallotFile, Contest, check_candidate_count
from counting.formats.readers.collectors import Orders
from counting.formats.text import quote

_TOKEN = r'\[[^\]]*\]|"[^"]*"|[^\s\[\]"=>,/#:][^\[\]"=>,/#:]*+'
_DECLARATION = re.compile(rf"= *({_TOKEN}) *: *(\[.*?\]|[^#\[]+?) *(#.*)?")
_BALLOT = re.compile(r"([0-9]{1,18}(?:\.[0-9]+)?) *:(.*)")
_CHOICE = re.compile(rf" *({_TOKEN}) *+(?:/ *([0-9]{{1,9}}(?:\.[0-9]+)?))? *+([>=,]|#.*|$)")
_TITLE = re.compile(r'\{ *"?title"? *: *"(.*)" *\}')
_TIME_OF_DAY = re.compile(r"\d+:\d\d(:\d\d)?( ?[ap]m)?([,; ]|$)", re.IGNORECASE)


class _Choice(NamedTuple):
    token: str
    score: str | None
    joint: str


def recognises(document: Document) -> bool:
    first = next((line for line in document.opening if line[0] not in "#{"), "")
    return bool(
        _DECLARATION.fullmatch(first[:1000]) or (_BALLOT.match(first) and not _TIME_OF_DAY.match(first))
    )


def read(document: Document) -> BallotFile:
    names, title = _read_declarations(document)
    declared = set(names) | set(names.values())
    rated = unordered = False
    all_rated = True
    for number, _, choices in _ballots(document):
        for choice in choices:
            if choice.token not in declared:
                names.setdefault(choice.token, choice.token)
                check_candidate_count(len(names), f"By line {number}, the file")
            rated |= choice.score is not None
            all_rated &= choice.score is not None
            unordered |= choice.joint == ","
    if not names:
        raise BallotFileError("The ABIF file names no candidates.")
    index = {name: at for at, name in enumerate(names.values())} | {
        token: at for at, token in enumerate(names)
    }
    orders = Orders(len(names), document.line_count)
    if unordered:
        found = _read_scores(document, list(names.values()), index, title)
        found.notices.insert(0, "The marks are scores, not ranks.")
    else:
        for _, weight, choices in _ballots(document):
            orders.add(weight, _places(choices, index))
        found = orders.finish("ABIF", list(names.values()), title)
        if rated and all_rated:
            found = _with_scores(found, _read_scores(document, list(names.values()), index, title))
        elif rated:
            found.notices.append("Only some of the ranked candidates have scores. The rankings were read.")
    if declared and (extra := [token for token in names if token not in declared]):
        found.notices.append(
            f"{quote(extra[0])} is on a ballot but is not declared, and was read as a candidate."
        )
    return found


def _with_scores(ranked: BallotFile, scored: BallotFile) -> BallotFile:
    (contest,) = ranked.contests
    ballots = replace(contest.ballots, scores=scored.contests[0].ballots.marks)
    question = "The ballots both rank and score the candidates. Which marks are to be counted?"
    doubts = [ranks_or_scores(contest.title, question)]
    return replace(scored, contests=[replace(contest, ballots=ballots)], doubts=doubts)


def _name(token: str) -> str:
    token = token.strip()
    return token[1:-1].strip() if token[0] in '["' else token


def _read_declarations(document: Document) -> tuple[dict[str, str], str]:
    names: dict[str, str] = {}
    title = ""
    for number, line in document.lines():
        if heading := _TITLE.fullmatch(line):
            title = heading[1]
        elif line.startswith("="):
            declaration = _DECLARATION.fullmatch(line[:1000])
            if not declaration:
                raise BallotFileError(
                    f'Line {number}: {quote(line)} is not a declaration such as "=a:[Ann]".'
                )
            token, name = _name(declaration[1]), _name(declaration[2])
            if token in names or name in names.values():
                raise BallotFileError(f"Line {number}: {quote(name)} repeats an earlier name or token.")
            names[token] = name
            check_candidate_count(len(names), f"By line {number}, the file")
    return names, title


def _ballots(document: Document) -> Iterator[tuple[int, float, list[_Choice]]]:
    for number, line in document.lines():
        if line[0] in "#{=":
            continue
        ballot = _BALLOT.fullmatch(line)
        choices = _choices(ballot[2].strip()) if ballot else None
        if ballot is None or choices is None:
            raise BallotFileError(f'Line {number}: {quote(line)} is not an ABIF ballot such as "12: A>B=C".')
        if weight := float(ballot[1]):
            yield number, weight, choices


def _choices(text: str) -> list[_Choice] | None:
    choices: list[_Choice] = []
    at = 0
    while at < len(text) and not text.startswith("#"):
        if not (found := _CHOICE.match(text, at)):
            return None
        choices.append(_Choice(_name(found[1]), found[2], found[3]))
        at = found.end()
    return None if choices and choices[-1].joint in (">", "=") else choices


def _places(choices: list[_Choice], index: dict[str, int]) -> list[list[int]]:
    places: list[list[int]] = [[]]
    for choice in choices:
        places[-1].append(index[choice.token])
        if choice.joint == ">":
            places.append([])
    return places


def _read_scores(document: Document, names: list[str], index: dict[str, int], title: str) -> BallotFile:
    """Commas leave the order unsaid, so the marks are the scores."""
    weights = [weight for _, weight, _ in _ballots(document)]
    marks = np.full((len(weights), len(names)), np.nan)
    for row, (number, _, choices) in zip(marks, _ballots(document), strict=True):
        for choice in choices:
            if choice.score is None:
                raise BallotFileError(
                    f"Line {number}: {quote(choice.token)} has no score. Where ballots have commas, "
                    'every candidate needs one ("A/5, B/3"); to rank, write "A>B".'
                )
            row[index[choice.token]] = float(choice.score)
    ballots = Ballots.from_matrix(names, marks, weights, title=title)
    blanks = blank_scores_notice("", int(np.isnan(marks).sum()))
    return BallotFile("ABIF", [Contest(title, ballots, "score")], notices=blanks)
