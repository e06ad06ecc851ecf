"""The paper's two ways of changing ballots outside a count."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from counting.ballots import ranks
from counting.ballots.matrix import Ballots, checked_marks
from counting.ballots.validity import is_readable
from counting.errors import OptionError
from counting.options.value_checks import checked_names


def correct_ranking(marks: Sequence[float | None], repair: str = "renumber") -> list[int]:
    """One ballot's marks, renumbered (1, 1, 2 becomes 1, 1, 3) or truncated (1, 2, 4 becomes 1, 2, 0)."""
    if repair not in ("renumber", "truncate"):
        raise OptionError('The repair must be "renumber" or "truncate".', "repair")
    cast = Ballots.from_matrix([f"candidate {i + 1}" for i in range(len(marks))], [marks]).marks.T
    if not is_readable(cast).all():
        raise OptionError("A ranking with a negative or infinite mark cannot be corrected.")
    return (ranks.renumber if repair == "renumber" else ranks.truncate)(cast)[:, 0].tolist()


def remove_candidates(ballots: Ballots, names: Iterable[str], *, renumber: bool = True) -> Ballots:
    """New ballots without these candidates. Pass `renumber=False` for approvals and scores.

    Renumbering also closes any gap that the voter left. The `withdrawn` option judges ballots first.
    """
    given = [names] if isinstance(names, str) else list(names)
    gone = checked_names(given, ballots.candidates, "The candidates to remove", "withdrawn")
    staying = [index for index, name in enumerate(ballots.candidates) if name not in gone]
    marks = ballots.marks.T[staying]
    if renumber and staying:
        marks = np.where(is_readable(marks), ranks.renumber(marks), marks)
    left = Ballots.from_matrix(
        [ballots.candidates[index] for index in staying],
        marks.T,
        ballots.weights,
        seats=ballots.seats,
        withdrawn=[name for name in ballots.withdrawn if name not in gone],
        title=ballots.title,
        lot_names=[ballots.lot_names[index] for index in staying],
        unranked=ballots.unranked,
    )
    if ballots.scores is None:
        return left
    return replace(left, scores=checked_marks(ballots.scores[:, staying], left.candidates))
