"""One candidate's line on the ballot. It is the same for most voters, so each is rendered once."""

from functools import cache, lru_cache
from typing import NamedTuple
from uuid import UUID

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

LONGEST_ROW_OF_SCORES = 10


class Line(NamedTuple):
    candidate_id: UUID
    position: int
    name: str
    mark: int
    groups: tuple[str, ...]
    statement: str
    photo_version: str
    reopens: bool
    withdrawn: bool


class Layout(NamedTuple):
    """All else that a line's markup depends on."""

    contest_position: int
    kind: str
    top: int  # the highest rank or score
    lowest_wins: bool
    language: str | None


@lru_cache(maxsize=1024)
def markup(line: Line, layout: Layout) -> SafeString:
    in_a_row = layout.kind == "score" and layout.top <= LONGEST_ROW_OF_SCORES
    in_a_list = layout.kind in ("ranked", "score") and not in_a_row
    context = {
        "line": line,
        "layout": layout,
        "field": f"mark-{layout.contest_position}-{line.position}",
        "scores": range(1, layout.top + 1) if in_a_row else (),
        "options": _options(layout.top, line.mark) if in_a_list else "",
    }
    return render_to_string("ballots/contests/line.html", context)


@cache
def ranking_parts(language: str | None) -> SafeString:
    """What the page's script makes a ranked candidate's line from, in the active `language`."""
    return render_to_string("ballots/contests/ranking_parts.html")


def _options(top: int, chosen: int) -> SafeString:
    """There are as many lists as candidates, so their numbers are not left to a template."""
    # A withdrawal shortens the list, perhaps to below the rank that was chosen.
    numbers = [*range(1, top + 1), *([chosen] if chosen > top else [])]
    return mark_safe("".join(f"<option{' selected' * (n == chosen)}>{n}</option>" for n in numbers))
