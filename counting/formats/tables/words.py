"""Words in a ballot's cells that are not plainly a mark or a name. Each is asked about once."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from counting.formats import keywords
from counting.formats.layout import Answer, Doubt, Meaning
from counting.formats.sheets.cells import is_no_vote, is_unmarked, read_answer, read_mark
from counting.formats.sheets.sheet import Column
from counting.formats.text import caseless, fold, listing, quote

_MOST_QUESTIONS = 20
_MOST_MARKS_OFFERED = 10
_FAILED_FORMULAS = ("#N/A", "#REF!", "#NAME?", "#VALUE!")
_LABELS: dict[Meaning, str] = {
    "blank": "No mark",
    "overvote": "An overvote",
    "candidate": "A candidate",
    "yes": "A vote for",
    "no": "A vote against",
}


@dataclass
class Words:
    """What the layout says of words, what was assumed of others, and what must be asked."""

    given: Mapping[str, Meaning | float]
    assumed: dict[str, Meaning | float] = field(default_factory=dict)
    doubts: dict[str, Doubt] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._said = {caseless(word): meaning for word, meaning in self.given.items()}

    def said(self, text: str) -> Meaning | float | None:
        return self._said.get(caseless(text)) if self._said else None

    def notices(self) -> list[str]:
        blank = [word for word, meaning in self.assumed.items() if meaning == "blank"]
        return [f"{listing(blank)} {'were' if blank[1:] else 'was'} read as no mark."] if blank else []

    def as_mark(self, column: Column, code: int, sign: str, candidates: int) -> float | None:
        """The mark in a candidate's column. None is an overvote."""
        text = column.texts[code]
        meaning = self.said(text)
        if meaning == "overvote" or (meaning is None and fold(text) in keywords.OVERVOTE):
            return None
        if meaning is not None:
            return float(meaning in ("yes", "candidate")) if isinstance(meaning, str) else meaning
        if (mark := read_mark(text, sign)) is not None:
            return mark
        if not is_no_vote(text):
            marks = range(1, min(max(candidates, 5), _MOST_MARKS_OFFERED) + 1)
            problem = "{} is not a mark, such as a number, 1st or an x. What does it mean?"
            self._block(column, code, problem, ["blank", "overvote", *marks])
        return 0

    def as_answer(self, column: Column, code: int) -> Meaning:
        """The answer to a motion: yes, no, or anything else for neither."""
        text = column.texts[code]
        if (meaning := self.said(text)) is not None:
            return meaning if isinstance(meaning, str) else "yes" if meaning else "no"
        if (answer := read_answer(text)) is None:
            self._block(
                column, code, "{} is not yes, no or abstain. What does it mean?", ["yes", "no", "blank"]
            )
        return answer or "blank"

    def as_name(self, column: Column, code: int, text: str) -> Meaning:
        """Whether the text, in a cell that holds names, is a candidate, blank or an overvote."""
        if (meaning := self.said(text)) is not None:
            return meaning if meaning in ("blank", "overvote") else "candidate"
        if is_unmarked(text):
            return "blank"
        if fold(text) in keywords.OVERVOTE:
            return "overvote"
        if is_no_vote(text):
            self.assumed[text] = "blank"
            return "blank"
        if text == column.header or text.startswith(_FAILED_FORMULAS):
            problem = "{} is not a candidate's name. What does it mean?"
            self._block(column, code, problem, ["blank", "overvote", "candidate"])
        elif fold(text) in keywords.NOT_QUITE_NAMES or (not any(map(str.isalnum, text)) and text.isascii()):
            self.query(text)
        return "candidate"

    def query(self, text: str) -> None:
        """Read it as a candidate for now, and ask."""
        if self.said(text) is None:
            self._said[caseless(text)] = "candidate"
            answers = _answers(text, ["candidate", "blank", "overvote"])
            self.doubts[caseless(text)] = Doubt(f"What does {quote(text)} mean on a ballot?", answers)

    def _block(self, column: Column, code: int, problem: str, meanings: list[Meaning | int]) -> None:
        text = column.texts[code]
        if caseless(text) not in self.doubts and len(self.doubts) < _MOST_QUESTIONS:
            question = str(column.error([code], problem))
            self.doubts[caseless(text)] = Doubt(question, _answers(text, meanings), blocking=True)
        elif not any(doubt.blocking for doubt in self.doubts.values()):
            raise column.error([code], problem)


def _answers(text: str, meanings: list[Meaning | int]) -> list[Answer]:
    return [
        Answer(_LABELS[each] if isinstance(each, str) else f"The mark {each}", {"words": {text: each}})
        for each in meanings
    ]


def query_odd_names(columns: list[Column], words: Words) -> None:
    """In a column per rank, ask about a name that only fills up ballots, and a "None" that is ranked."""
    rows = list(zip(*([c.texts[code] for code in c.codes[:2000].tolist()] for c in columns), strict=True))
    patterns = set(rows)
    for text in sorted({cell for row in patterns for cell in row if not is_unmarked(cell)}):
        holding = [row for row in patterns if text in row]
        repeated = np.array([row.count(text) > 1 for row in holding])
        followed = sum(not all(is_no_vote(c) or c == text for c in row[row.index(text) :]) for row in holding)
        if is_no_vote(text):
            if followed > 1 and not repeated.any():
                words.query(text)
        elif (
            fold(text) not in keywords.OVERVOTE
            and len(columns) > 2
            and not followed
            and repeated.mean() >= 0.5
        ):
            words.query(text)
