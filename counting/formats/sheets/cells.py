"""What a cell means: a mark, a weight, or one of the respondent's details."""

import re
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from counting.formats import keywords
from counting.formats.numerals import decimal_sign, is_ambiguous, ordinals_in, read_number
from counting.formats.sheets.sheet import Column
from counting.formats.text import fold

AMBIGUOUS_NUMBER = (
    "{} could have a decimal sign or a thousands separator. "
    "Write it without separators, or with one more decimal place."
)
_TICKS = ("✓", "✔", "✔️", "☑", "✅", "✗", "✘", "×", "☒")
_DASHES = ("", "-", "--", "–", "—", ".", "☐", "*")
_MOMENT = re.compile(
    r"\d{1,4}[-/.年] ?\d{1,2}[-/.月] ?\d{1,4}|\d{1,2}:\d\d|\d{1,2}[ -][^\W\d]{3,}\.?[ -]\d{4}"
    r"|\b(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? \d{1,2}, \d{4}"
)
_ADDRESS = re.compile(r"\w@[\w-]+\.\w|://")
_PLAIN_WORDS = re.compile(r"#?[\w .:)]*#? *")
_SAMPLE = 200


def is_unmarked(text: str) -> bool:
    return text in _DASHES or text == "0" or (not text.startswith("#") and fold(text) in keywords.UNMARKED)


def is_no_vote(text: str) -> bool:
    """Whether a cell that should hold a name says that the voter gave none."""
    return is_unmarked(text) or (len(text) < 60 and _says_no_vote(fold(text)))


def _says_no_vote(words: str) -> bool:
    return words in keywords.NO_VOTE or bool(re.fullmatch(r"no \w+ (choice|preference)s?", words))


def is_anonymous(text: str) -> bool:
    return is_unmarked(text) or fold(text).startswith(("anonym", "anonim", "anoniem", "unknown"))


def read_answer(text: str) -> Literal["yes", "no", "blank"] | None:
    """An answer to a motion, such as "Against" or "Yes, I approve". None for other text."""
    for words in (fold(text), fold(re.split(r"[,(:]| [-–—/] ", text[:200])[0])):
        if text == "1" or text in _TICKS[:5] or words in keywords.FOR or words in keywords.YES:
            return "yes"
        if text != "0" and (is_unmarked(text) or _says_no_vote(words)):
            return "blank"
        if text == "0" or words in keywords.AGAINST or words in keywords.NO:
            return "no"
    return None


@lru_cache(maxsize=4096)
def _worded_mark(text: str) -> float | None:
    if is_unmarked(text) or fold(text) in keywords.NO:
        return 0
    if text in _TICKS or fold(text) in keywords.YES:
        return 1
    return _rank(text)


def _rank(text: str) -> int | None:
    """The rank in "2nd", "Second choice", "Wahl 2" or "1 (best)", but not in "Candidate 2"."""
    for before, place, after in ordinals_in(text):
        remark = re.fullmatch(r"(.*?) ?(\([^\d()]+\)| [-–=] \D+)", after)
        rest = f"{before} {remark[1] if remark else after}"
        if _PLAIN_WORDS.fullmatch(rest) and all(word in keywords.RANK_WORDS for word in fold(rest).split()):
            return place
    return None


def read_mark(text: str, sign: str = ".") -> float | None:
    """A rank, approval or score; 0 for no mark; None for text that is not a mark."""
    if len(text) < 4 and text.isdecimal():  # Nearly every mark, and each recogniser asks again.
        return float(text)
    number = read_number(text, sign)
    return number if number is not None else _worded_mark(text) if len(text) < 60 else None


def is_mark(text: str) -> bool:
    return read_mark(text) is not None


def is_personal(text: str) -> bool:
    """Whether it is a date, a time or an address."""
    return bool(_MOMENT.search(text[:80]) or _ADDRESS.search(text[:300]))


def holds_details(column: Column) -> bool:
    sample = column.values[:_SAMPLE]
    return 2 * sum(map(is_personal, sample)) > len(sample) and share_of_marks(column) < 0.5


def holds_addresses(column: Column) -> bool:
    sample = column.values[:_SAMPLE]
    return 2 * sum("@" in text and bool(_ADDRESS.search(text[:300])) for text in sample) > len(sample)


def share_of_marks(column: Column) -> float:
    """The share of the filled cells that can be read as marks; 1 for an empty column."""
    sample = list(column.counts.items())[:_SAMPLE]
    total = sum(count for _, count in sample)
    return sum(count for code, count in sample if is_mark(column.texts[code])) / total if total else 1.0


def zero_codes(column: Column) -> list[int]:
    return [code for code in column.counts if read_number(column.texts[code]) == 0]


def read_weights(column: Column, separator: str = "") -> NDArray[np.float64]:
    if not column.codes.all():
        raise column.error([0], "the weight is missing. Give every ballot a weight, or remove the column.")
    sign = checked_sign(column, separator)
    weights = np.array([read_number(text, sign) or 0.0 for text in column.texts])
    if bad := [code for code in column.counts if not 0 < weights[code] < np.inf]:
        raise column.error(bad, "{} is not a weight. A weight is a number above 0.")
    return weights.take(column.codes)


def checked_sign(column: Column, separator: str) -> str:
    sign = decimal_sign(column.values, separator)
    if unclear := [code for code in column.counts if is_ambiguous(column.texts[code], sign)]:
        raise column.error(unclear, AMBIGUOUS_NUMBER)
    return sign
