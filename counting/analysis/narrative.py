"""Describes a count in plain sentences."""

from counting.methods.registry import METHODS
from counting.result_types import Stored, is_motion
from counting.wording.language import gettext as _
from counting.wording.phrases import single_stops


def story(result: Stored) -> list[str]:
    """A short paragraph for each of the result's `rounds`, or a single one where it has none."""
    if result["valid"]:
        return list(map(single_stops, METHODS[result["method"]].module.story(result)))
    if is_motion(result):
        return [_("Nobody voted for or against, so the motion is not carried.")]
    return [_("No valid ballot was cast, so nobody is elected.")]
