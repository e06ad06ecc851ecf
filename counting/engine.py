"""Run a count: check the options, prepare the ballots, and hand them to the method."""

from collections.abc import Sequence
from typing import Any

from counting.ballots.matrix import Ballots
from counting.ballots.prepared import Poll
from counting.errors import OptionError
from counting.groups.constraints import without
from counting.methods.registry import METHODS, Method
from counting.options.validation import check_options, method_named, with_defaults
from counting.result import Result


def count(ballots: Ballots, /, method: str = "stv", **options: Any) -> Result:
    """Count the ballots. `METHODS` says which of `OPTIONS` each method takes."""
    for name in ("seats", "withdrawn", "unranked"):
        if name in method_named(method).options and options.get(name) is None:
            options[name] = getattr(ballots, name)
    return count_checked(ballots, check_options(ballots.candidates, {"method": method, **options}))


def count_checked(
    ballots: Ballots,
    options: dict[str, Any],
    *,
    sitting: Sequence[str] | None = None,
    decisions: Sequence[Sequence[str]] = (),
) -> Result:
    """Count by options that have been checked, or stored. `Poll` explains the other two arguments."""
    options = with_defaults(options)
    method = METHODS[options["method"]]
    check_weights(ballots, method)
    if "groups" in options:
        options = {**options, "groups": without(options["groups"], options["withdrawn"])}
    poll = Poll(ballots, options, sitting=sitting, decisions=decisions)
    return Result(poll, method.module.run(poll))


def check_weights(ballots: Ballots, method: Method) -> None:
    if method.whole_weights and ballots.weights is not None and (fractions := ballots.weights % 1).any():
        row = fractions.nonzero()[0][0]
        raise OptionError(
            f"{method.title} needs whole-number weights, but row {row + 1} has {ballots.weights[row]}. "
            "Choose another method, or scale the weights up.",
            "method",
        )
