"""CSV that opens properly in a spreadsheet, and in which nobody's text can run as a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import chain

from counting.formats.numerals import write_number
from counting.formats.text import defuse


def spreadsheet_csv(header: Sequence[object], rows: Iterable[Sequence[object]]) -> bytes:
    """Give numbers as numbers: only text is defused. None is an empty cell; True and False are yes and no."""
    out = io.StringIO()
    csv.writer(out).writerows(map(_cell, row) for row in chain([header], rows))
    return out.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to recognise UTF-8.


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return defuse(value)
    if isinstance(value, int | float):
        return write_number(value)
    return "" if value is None else defuse(str(value))
