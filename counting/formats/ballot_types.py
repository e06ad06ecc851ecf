"""Proposing what kind of ballot some marks are, and the method that counts that kind."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from counting.formats import keywords
from counting.formats.layout import Answer, Doubt
from counting.formats.text import has_word, quote
from counting.methods.registry import METHODS, BallotType

USUAL_METHODS: dict[BallotType, str] = {
    "ranked": "stv",
    "choose": "plurality",
    "approve": "approval",
    "score": "score",
    "motion": "motion",
}
DESCRIPTIONS: dict[BallotType, str] = {
    "ranked": "Ranks, where 1 is best",
    "choose": "One choice each",
    "approve": "Ticks",
    "score": "Scores, where the highest is best",
    "motion": "Votes for and against",
}
_SAMPLE = 2000


def propose(title: str, marks: NDArray[Any], doubts: list[Doubt]) -> BallotType:
    rows = marks[:_SAMPLE]
    rows = rows[(rows > 0).any(axis=1)]
    if not len(rows):
        return "ranked"
    if rows.max() == 1 and np.isin(rows, (-1, 0, 1)).all():
        return "approve" if 4 * np.count_nonzero((rows > 0).sum(axis=1) > 1) >= len(rows) else "ranked"
    says_scores = has_word(title, keywords.SCORING) and not has_word(title, keywords.RANKING)
    too_high = (rows.max(axis=1) > rows.shape[1]).mean()
    lacking = np.count_nonzero(~(rows == 1).any(axis=1))
    no_first = lacking / len(rows) if lacking > 1 else 0  # One is a voter's slip.
    ordered = np.sort(rows, axis=1)
    tied = ((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any(axis=1).mean()
    fractional = (rows != np.floor(rows)).any(axis=1).mean()
    unlike_ranks = max(too_high, no_first, fractional)
    if says_scores and max(unlike_ranks, tied) > 0:
        return "score"
    if unlike_ranks < 0.3 and not says_scores:
        return "ranked"
    # Ranks lose their 1, and outrun the candidates, when a column is deleted; but they do not then tie.
    is_plain = (
        rows.max() > 2 * rows.shape[1] or (too_high >= 0.5 and tied > 0) or (no_first >= 0.6 and tied >= 0.3)
    )
    if is_plain and unlike_ranks >= 0.5 and not has_word(title, keywords.RANKING):
        return "score"
    doubts.append(ranks_or_scores(title))
    return "ranked"


def ranks_or_scores(title: str, question: str = "") -> Doubt:
    kinds: tuple[BallotType, ...] = ("ranked", "score")
    where = f" in {quote(title)}" if title else ""
    return Doubt(
        question or f"Are the marks{where} ranks or scores?",
        [Answer(DESCRIPTIONS[kind], {"ballot_types": {title: kind}}) for kind in kinds],
    )


def blank_scores_notice(title: str, blanks: int) -> list[str]:
    """A voter who gave no score may have meant "no opinion", which 0 is not."""
    where = f" in {quote(title)}" if title else ""
    counted = "count as 0, or as the highest score if the lowest total wins"
    return [f"Scores left blank{where} ({blanks:,}) {counted}."] if blanks else []


def with_method(ballot_type: BallotType, options: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The options for `count`, with a method to suit the marks if none was named; and any notice."""
    usual, named = METHODS[USUAL_METHODS[ballot_type]], options.get("method")
    marks = f"The marks look like {DESCRIPTIONS[ballot_type].lower()}"
    given = {name for name, value in options.items() if value is not None}
    if ballot_type == "ranked":
        return dict(options), []
    if named is None and given <= set(usual.options):
        return {**options, "method": usual.name}, [f'{marks}, so the method "{usual.name}" was used.']
    method = METHODS.get(named or "stv") if isinstance(named, str | None) else None
    if method and method.ballot == "ranked" and ballot_type == "score":
        return dict(options), [
            f'{marks}, but were counted as ranks, where 1 is best. Use the method "score".'
        ]
    return dict(options), []
