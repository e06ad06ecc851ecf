"""The layout of pasted text: its bullets, numbering, indents and blank lines."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from elections.validation import one_line

# Word's own bullets are in the private use area, and its second level is the letter o.
_WORD_BULLETS = re.compile("[\uf000-\uf0ff]")
_INVISIBLE = re.compile("[\u00ad\u200b\ufeff]")
_MARKER = re.compile(
    r"""(?: [•·▪■□☐◦○●‣⁃➢►*+–—-] | [o§](?=\t|\s\s) | \#+(?=\s)
          | \(? (?: \d{1,2} | [A-Za-z] | [ivx]{2,4} ) \)
          | \d{1,2} (?: \.\d{1,2} )* (?: \.(?!\d) | (?=\t) ) | \d{1,2} \.\d{1,2} (?=\s+[A-Z])
          | (?: [a-z] | [ivx]{2,4} ) \.(?=\s)
          | (?i: (?:agenda\s)?item \s \d{1,2} ) \b \s* [:.–—-]?
          | [A-Z] \.(?=\t)  # with only a space, it is an initial
        ) \s*""",
    re.VERBOSE,
)


class Style(NamedTuple):
    """What the lines of one list have in common."""

    marker: str  # such as "-", "1." or "(a)"; empty without one
    indent: int


@dataclass(frozen=True)
class Line:
    number: int
    typed: str
    text: str  # without its marker
    style: Style
    is_first: bool  # numbered 1, a or i, or not numbered at all
    after_gap: bool

    def problem(self, text: str) -> str:
        """A text box shows no line numbers, so this quotes the line too."""
        words = {"number": self.number, "line": Truncator(one_line(self.text)).chars(40), "text": text}
        return _('Line %(number)d, "%(line)s": %(text)s') % words


def read_lines(text: str) -> list[Line]:
    """Those that hold anything, numbered as in a text box."""
    tidy = _INVISIBLE.sub("", _WORD_BULLETS.sub("•", text)).replace("\xa0", " ")
    rows = [
        (number, re.sub(r"\*\*(.+?)\*\*", r"\1", part.rstrip()))
        for number, row in enumerate(re.split(r"\r\n?|\n", tidy), 1)
        for part in row.splitlines()  # a line break within one of Word's paragraphs
        if any(map(str.isalnum, part))
    ]
    steps = [later - earlier for earlier, later in pairwise(number for number, _row in rows)]
    # Some programs put a blank line after every paragraph, and then one means nothing.
    usual = 2 if steps and min(steps) > 1 else 1
    return [_line(number, row, step > usual) for (number, row), step in zip(rows, [0, *steps], strict=False)]


def _line(number: int, row: str, after_gap: bool) -> Line:
    typed = row.lstrip()
    indent = len(row[: len(row) - len(typed)].expandtabs(4)) // 2
    found = _MARKER.match(typed)
    marker = found[0].strip() if found else ""
    kind = re.sub(r"\d+", "1", re.sub("[A-Za-z]+", "a", marker)) if marker != "o" else marker
    if " " in marker:
        kind = "Item 1"
    is_first = kind == marker or marker.strip("().") in ("A", "i")
    return Line(number, typed, typed[found.end() if found else 0 :], Style(kind, indent), is_first, after_gap)
