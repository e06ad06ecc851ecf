"""The what-if recounts that every contest gets without being asked."""

from typing import Any

from counting import Ballots, analysis
from counting.figures import Stored


def comparisons_of(ballots: Ballots, result: Stored) -> dict[str, Any]:
    if not result["valid"]:
        return {"tie_rule": None, "groups": None, "methods": []}
    return {
        "tie_rule": analysis.other_tie_rule(ballots, result),
        "groups": analysis.without_groups(ballots, result),
        "methods": analysis.other_methods(ballots, result),
    }
