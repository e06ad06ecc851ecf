"""A layout says how a table of ballots is read. A doubt is a question whose answers are changes to one."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self, get_args

from counting.errors import BallotFileError
from counting.formats.text import quote
from counting.limits import MAX_CANDIDATES
from counting.methods.registry import BallotType

# What one ballot is: a row, a column, or every row that has the same voter.
Orientation = Literal["rows", "columns", "marks"]
Role = Literal[
    "ignore", "candidate", "rank", "choice", "ticks", "ranking", "motion", "weight", "voter",
    "name", "mark", "contest",
]  # fmt: skip
Repeats = Literal["first", "last", "all"]
Meaning = Literal["blank", "overvote", "candidate", "yes", "no"]

# The roles of columns that belong to one contest. Those that are a whole question come last.
WHOLE_QUESTIONS: tuple[Role, ...] = ("choice", "ticks", "ranking", "motion")
CONTEST_ROLES: tuple[Role, ...] = ("candidate", "rank", *WHOLE_QUESTIONS)

_KEY = re.compile(r"[A-Z]{1,3}|[0-9]{1,9}")


@dataclass(frozen=True)
class ColumnUse:
    """What a column is. `name` goes with the role "candidate", and `rank` with the role "rank"."""

    role: Role
    contest: str | None = None
    name: str | None = None
    rank: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class Layout:
    """Whatever is left out is proposed. Rows have the spreadsheet's numbers, and columns its letters.

    Where ballots run down the columns, `columns` is keyed by row number and `skip` holds letters.
    """

    sheet: str | None = None
    header_row: int | None = None  # 0 where there is none
    orientation: Orientation | None = None
    skip: list[str] | None = None
    columns: dict[str, ColumnUse] = field(default_factory=dict)
    ballot_types: dict[str, BallotType] = field(default_factory=dict)  # by the contest's title
    words: dict[str, Meaning | float] = field(default_factory=dict)
    repeats: Repeats | None = None
    encoding: str | None = None  # the code page of text that is not Unicode

    def to_dict(self) -> dict[str, Any]:
        parts = vars(self) | {"columns": {key: use.to_dict() for key, use in self.columns.items()}}
        return {key: value for key, value in parts.items() if value not in (None, {})}

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        try:
            given = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise BallotFileError(f"The layout is not JSON: {error}.") from None
        return cls.from_dict(given)

    @classmethod
    def from_dict(cls, given: object) -> Self:
        parts = _object(given, "The layout", [part.name for part in fields(cls)])
        skip = parts.get("skip")
        if not isinstance(skip, list | None):
            raise _fault("skip", "a list of row numbers")
        return cls(
            sheet=_text(parts.get("sheet"), "sheet"),
            header_row=_whole(parts.get("header_row"), "header_row", 0, 10**9),
            orientation=_one_of(parts.get("orientation"), "orientation", Orientation),
            skip=None if skip is None else [_key(each, "skip") for each in skip],
            columns={_key(key, "columns"): _use(key, use) for key, use in _entries(parts, "columns")},
            ballot_types={
                title: _one_of(kind, "ballot_types", BallotType)
                for title, kind in _entries(parts, "ballot_types")
            },
            words={word: _meaning(meaning) for word, meaning in _entries(parts, "words")},
            repeats=_one_of(parts.get("repeats"), "repeats", Repeats),
            encoding=_text(parts.get("encoding"), "encoding"),
        )

    def changed(self, change: Mapping[str, Any]) -> Self:
        """This layout with some parts replaced. Columns, words and ballot types are replaced one by one."""
        parts = self.to_dict()
        for key, value in change.items():
            parts[key] = parts.get(key, {}) | value if isinstance(value, dict) else value
        return self.from_dict(parts)

    def settles(self, doubt: "Doubt") -> bool:
        """Whether it already says something of whatever an answer would change."""
        for answer in doubt.answers:
            for key, value in answer.change.items():
                own = getattr(self, key)
                if own.keys() & value.keys() if isinstance(value, dict) else own is not None:
                    return True
        return False


@dataclass(frozen=True)
class Answer:
    label: str
    change: dict[str, Any]  # part of a layout, as `Layout.to_dict` writes it


@dataclass(frozen=True)
class Doubt:
    """Until it is answered, the first answer is assumed; or, if it is `blocking`, nothing is read."""

    question: str
    answers: list[Answer]
    blocking: bool = False

    @property
    def assumption(self) -> str:
        return f"{self.question} Assumed: “{self.answers[0].label}”."

    def __str__(self) -> str:
        offered = self.answers[:3] if self.blocking else self.answers[1:]
        ways = "; ".join(
            f"{json.dumps(answer.change, ensure_ascii=False)} for “{answer.label}”" for answer in offered
        )
        if self.blocking:
            return f"{self.question} Correct the file, or give the layout {ways}."
        return f"{self.assumption} Otherwise give the layout {ways}."


def as_change(uses: Mapping[str, ColumnUse]) -> dict[str, Any]:
    return Layout(columns=dict(uses)).to_dict()


def _fault(part: str, wanted: str) -> BallotFileError:
    return BallotFileError(f'In the layout, "{part}" must be {wanted}.')


def _object(given: object, what: str, known: list[str]) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise BallotFileError(f"{what} must be an object, with any of: {', '.join(known)}.")
    if unknown := [str(key) for key in given if key not in known]:
        raise BallotFileError(f"{what} has no part {quote(unknown[0])}. Use any of: {', '.join(known)}.")
    return given


def _entries(parts: Mapping[str, Any], part: str) -> list[tuple[str, Any]]:
    given = {} if parts.get(part) is None else parts[part]
    if not isinstance(given, Mapping):
        raise _fault(part, "an object")
    return [(_text(str(key), part) or "", value) for key, value in given.items() if value is not None]


def _text(value: object, part: str) -> str | None:
    if value is None or (isinstance(value, str) and not re.search("[\0\ud800-\udfff]", value)):
        return value
    raise _fault(part, "text")


def _whole(value: object, part: str, least: int, most: int) -> int | None:
    if value is None or (type(value) is int and least <= value <= most):
        return value
    raise _fault(part, f"a whole number from {least} to {most:,}")


def _one_of(value: object, part: str, choices: Any) -> Any:
    if value is None or value in get_args(choices):
        return value
    raise _fault(part, f"one of {', '.join(get_args(choices))}")


def _key(value: object, part: str) -> str:
    if not _KEY.fullmatch(key := str(value).strip().upper()):
        raise _fault(part, f"given by column letter or row number, and not as {quote(str(value))}")
    return key


def _use(key: str, given: object) -> ColumnUse:
    given = {"role": given} if isinstance(given, str) else given
    parts = _object(given, f"Column {key} of the layout", [part.name for part in fields(ColumnUse)])
    return ColumnUse(
        _one_of(parts.get("role") or "", f"columns.{key}.role", Role),
        _text(parts.get("contest"), f"columns.{key}.contest"),
        _text(parts.get("name"), f"columns.{key}.name"),
        _whole(parts.get("rank"), f"columns.{key}.rank", 1, MAX_CANDIDATES),
    )


def _meaning(value: Any) -> Any:
    if type(value) in (int, float) and abs(value) < 1e9 and math.isfinite(value):
        return value
    if value not in get_args(Meaning):
        raise _fault("words", f"a number or one of {', '.join(get_args(Meaning))}, for each word")
    return value
