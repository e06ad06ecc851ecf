"""Approval: the candidates whom most voters approve win."""

from counting.methods.plurality import run
from counting.result_types import TotalsResult
from counting.tables.layouts import totals_table as table
from counting.tallies.totals import totals_story

__all__ = ["run", "story", "table"]


def story(result: TotalsResult) -> list[str]:
    return totals_story(result, "approval")
