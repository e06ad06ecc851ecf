"""The paper's tables, made from what `Result.to_dict` returns, so that a stored result needs no recount."""

from counting.tables.summary import counts_table, facts, heading, ranking_table, verdict
from counting.tables.table import Table
from counting.tables.text import as_text
from counting.wording.numbers import decimals, plain_figure

__all__ = [
    "Table",
    "as_text",
    "counts_table",
    "decimals",
    "facts",
    "figure",
    "heading",
    "ranking_table",
    "verdict",
]


def figure(value: float, places: int = 2) -> str:
    """A number for a sentence, with at most `places` decimals: 5, 1.5 or 8,086."""
    return plain_figure(value, places)
