"""Tables as HTML, and names that keep their place in a sentence."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

_RIGHT_TO_LEFT = {"R", "AL", "RLE", "RLO", "RLI"}


def table_rows(
    header: Sequence[str], rows: Iterable[Sequence[str]], look: Callable[[str, str], str] | None = None
) -> SafeString:
    """The head and body. A template is too slow for the 80,000 cells of 200 candidates.

    `look` gives a cell's class from the labels of its row and column.
    """
    head = "".join(f'<th scope="col" dir="auto">{escape(label)}</th>' for label in header)
    body = []
    for label, *cells in rows:
        body.append(f'<tr><th scope="row"><bdi>{escape(label)}</bdi></th>')
        for column, cell in zip(header[1:], cells, strict=True):
            kind = look(label, column) if look and cell else ""
            body.append(f'<td class="{kind}">{escape(cell)}</td>' if kind else f"<td>{escape(cell)}</td>")
        body.append("</tr>")
    return mark_safe(f"<thead><tr>{head}</tr></thead><tbody>{''.join(body)}</tbody>")


def isolating(names: Iterable[str]) -> Callable[[str], str]:
    """A function that stops right-to-left names from reordering the numbers beside them."""
    turning = [name for name in names if _RIGHT_TO_LEFT & set(map(unicodedata.bidirectional, name))]
    if not turning:
        return str
    pattern = re.compile("|".join(map(re.escape, sorted(turning, key=len, reverse=True))))
    return lambda sentence: pattern.sub("\N{FIRST STRONG ISOLATE}\\g<0>\N{POP DIRECTIONAL ISOLATE}", sentence)
