"""Score: the best sums of the voters' scores win."""

import numpy as np

from counting.ballots.prepared import Poll
from counting.errors import OptionError
from counting.options.definitions import LARGEST
from counting.result_types import TotalsResult, TotalsTally
from counting.tables.layouts import totals_table as table
from counting.tallies.totals import best_totals_win, totals_story
from counting.wording.language import gettext as _
from counting.wording.numbers import figure

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> TotalsTally:
    lowest_wins = poll.options["lowest_wins"]
    highest = float(poll.options["max_score"] or _largest_mark_cast(poll))
    totals, means = np.zeros(len(poll.names)), {}
    for candidate, marks in enumerate(poll.marks):
        scores = marks.astype(np.float64)
        unscored = highest if lowest_wins else 0.0
        if lowest_wins:
            scores[marks == 0] = unscored
        if poll.recused is not None and (recused := poll.recused[candidate]).any():
            mean = (
                unscored if recused.all() else np.average(scores[~recused], weights=poll.weights_of(~recused))
            )
            scores[recused] = means[poll.names[candidate]] = float(mean)
        totals[candidate] = (scores if poll.weights is None else scores * poll.weights).sum()
    tally: TotalsTally = {**best_totals_win(poll, totals, lowest_wins=lowest_wins), "max_score": highest}
    return {**tally, "mean_scores": means} if means else tally


def story(result: TotalsResult) -> list[str]:
    if not result["options"]["lowest_wins"]:
        return totals_story(result, "point")
    rule = _(
        "The lowest total wins, and a candidate left unscored gets %(number)s.",
        number=figure(result["max_score"], 6),
    )
    return [f"{rule} {totals_story(result, 'point', 'fewest')[0]}"]


def _largest_mark_cast(poll: Poll) -> float:
    cast = poll.ballots.marks
    largest = cast.max(initial=0, where=np.isfinite(cast) if cast.dtype.kind == "f" else True)
    if largest > LARGEST:
        raise OptionError(
            f"A ballot gives a score of {largest:g}, and the limit is {LARGEST:,}. Set the highest score.",
            "max_score",
        )
    return float(largest)
