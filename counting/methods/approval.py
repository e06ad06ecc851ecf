"""Approval: the candidates whom most voters approve win."""

from typing import Any

from counting.arithmetic import weigh
from counting.figures import Stored
from counting.poll import Poll
from counting.standings import best_totals_win, totals_story
from counting.tables.layouts import totals_table as table

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> dict[str, Any]:
    return best_totals_win(poll, weigh(poll.marks, poll.weights))


def story(result: Stored) -> list[str]:
    return totals_story(result, "approval")
