"""What the groups did to a count. The reasons are worked out afresh, since the stored ones are English."""

from counting.groups.constraints import describe, why_barred
from counting.result_types import Outcome, Stored, reopen_names, rounds_of
from counting.wording.language import gettext as _
from counting.wording.phrases import labelled


def barred_because(result: Stored, index: int, name: str) -> str:
    """Why the groups leave no seat for a candidate at a count, naming the group if one alone does it."""
    seated = [winner for count in rounds_of(result)[:index] for winner in count["elected"]]
    empty = sum(winner in reopen_names(result) for winner in seated)
    return why_barred(result["options"]["groups"], seated, result["seats"] - len(seated), empty, name)


def passed_over_because(result: Stored, name: str) -> str:
    """The same, under a method that puts the candidates in an order."""
    ranking = result["ranking"]
    seated = [each for each in ranking[: ranking.index(name)] if each in result["elected"]]
    seats = result["seats"] if reopen_names(result) else min(result["seats"], len(ranking))
    return why_barred(result["options"]["groups"], seated, seats - len(seated), 0, name)


def passed_over_notes(result: Stored) -> list[str]:
    return [
        _("%(name)s is passed over, as %(reason)s.", name=name, reason=passed_over_because(result, name))
        for name in result.get("passed_over", ())
    ]


def eased_groups(outcome: Outcome) -> list[str]:
    """Each group that a withdrawal made ask less, and what it then asked."""
    return [
        labelled(group["name"], describe(group))
        for group in outcome["options"].get("groups", ())
        if any(stored.startswith(f"{group['name']}: ") for stored in outcome["loosened_groups"])
    ]
