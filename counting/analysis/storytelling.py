"""What happened, in plain sentences."""

from counting.figures import Stored
from counting.phrases import single_stops
from counting.registry import METHODS


def story(result: Stored) -> list[str]:
    """A short paragraph for each of the result's `rounds`, or a single one where it has none."""
    if result["valid"]:
        return list(map(single_stops, METHODS[result["method"]].module.story(result)))
    if "carried" in result:
        return ["Nobody voted for or against, so the motion is not carried."]
    return ["No valid ballot was cast, so nobody is elected."]
