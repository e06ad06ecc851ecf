"""Groups of candidates with a least and a most number of seats."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from counting.errors import OptionError
from counting.groups.allocation import Allocator, Group
from counting.groups.time_limit import TooHard
from counting.limits import MAX_GROUPS
from counting.options.definitions import LARGEST
from counting.options.value_checks import checked_names, is_text, is_whole
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.phrases import counted, listed, quoted

_KEYS = ("name", "members", "min", "max")


def describe(group: Group) -> str:
    """The group's rule as a sentence, without a full stop."""
    members, least, most = group["members"], group.get("min") or 0, group.get("max")
    if not members:
        return _("No member of the group is standing")
    if least == len(members) == 2:
        text = _("%(names)s must both be elected")
    elif least == len(members):
        text = ngettext("%(names)s must be elected", "%(names)s must all be elected", least)
    elif most == 0:
        text = _("%(names)s may not be elected")
    elif most is None or most >= len(members):
        text = (
            _("At least %(least)s of %(names)s must be elected")
            if least
            else _("Any of %(names)s may be elected")
        )
    elif not least:
        text = _("At most %(most)s of %(names)s may be elected")
    elif least == most:
        text = _("Exactly %(least)s of %(names)s must be elected")
    else:
        text = _("At least %(least)s and at most %(most)s of %(names)s must be elected")
    return text % {"names": listed(members), "least": least, "most": most}


def checked_groups(groups: Any, candidates: Sequence[str]) -> list[dict[str, Any]]:
    """Each group with all four keys. A `max` of None is no limit but the number of seats."""
    if not isinstance(groups, list | tuple):
        raise OptionError("The groups must be a list, each with a name, members, min and max.", "groups")
    if len(groups) > MAX_GROUPS:
        raise OptionError(f"There are {len(groups):,} groups. The limit is {MAX_GROUPS}.", "groups")
    return [_checked_group(group, number, candidates) for number, group in enumerate(groups, 1)]


def without(groups: Sequence[Group], withdrawn: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {**group, "members": [name for name in group["members"] if name not in withdrawn]} for group in groups
    ]


def check_possible(
    standing: Sequence[str], groups: Sequence[Group], seats: int, reopen: str | None = None
) -> None:
    """Raise an OptionError that names the fewest groups in conflict, unless some winners meet them all."""
    for group in groups:
        if group["min"] > seats:
            raise _refusal(group, f"needs {counted(group['min'], 'seat')}, but the contest has only {seats}")
        if reopen in group["members"]:
            raise _refusal(group, f'cannot hold "{reopen}", which stands for re-opening nominations')
        if group["min"] > len(group["members"]) and not reopen:
            members = counted(len(group["members"]), "member")
            raise _refusal(group, f"needs {counted(group['min'], 'seat')}, but has only {members} standing")
    # Seats that are left empty meet any limits.
    if reopen or not groups or Allocator(standing, groups, seats).is_possible():
        return
    conflict = list(groups)
    with suppress(TooHard):  # then more groups are named than need be
        for group in groups:
            others = [other for other in conflict if other is not group]
            if not Allocator(standing, others, seats).is_possible():
                conflict = others
    limits = listed(f'"{group["name"]}" ({_limits(group)})' for group in conflict)
    raise OptionError(
        f"No choice of {counted(min(seats, len(standing)), 'winner')} keeps within the limits of {limits}. "
        "Lower a minimum, raise a maximum, or change the members or the number of seats.",
        "groups",
    )


def reachable_groups(
    candidates: Sequence[str], options: Mapping[str, Any], sitting: Sequence[str] = ()
) -> list[dict[str, Any]]:
    """The groups without the withdrawn, eased as little as possible so that they can be met.

    A maximum is raised only where lowering minimums is not enough. The `sitting` must be among the winners.
    """
    withdrawn = options.get("withdrawn") or ()
    groups = without(checked_groups(options.get("groups") or (), candidates), withdrawn)
    standing = [name for name in candidates if name not in withdrawn]
    if not groups or options.get("reopen") in standing:
        return groups
    allocator = Allocator(standing, groups, options.get("seats") or 1)
    seated = np.array([allocator.kind_of[standing.index(name)] for name in sitting], int)
    winners = allocator.belongs @ allocator.nearest(np.bincount(seated, minlength=len(allocator.sizes)))
    return [
        {
            **group,
            "min": min(group["min"], won),
            "max": None if group["max"] is None else max(group["max"], won),
        }
        for group, won in zip(groups, winners.tolist(), strict=True)
    ]


def why_barred(groups: Sequence[Group], seated: Collection[str], left: int, empty: int, name: str) -> str:
    """Why the groups leave no seat for a candidate, naming the group if one alone does it.

    `left` seats are still to be filled, and `empty` have been re-opened.
    """
    for group in groups:
        won = sum(member in seated for member in group["members"])
        if name in group["members"]:
            if group["max"] is not None and won >= group["max"]:
                text = _('"%(group)s" may have no more seats') if won else _('"%(group)s" may have no seats')
                return text % {"group": group["name"]}
        elif group["min"] - won - empty >= left:
            return ngettext(
                'the one seat left is reserved for "%(group)s"',
                'the %(number)s seats left are reserved for "%(group)s"',
                left,
                number=left,
                group=group["name"],
            )
    return _("the limits on the groups could not then be met")


def _checked_group(given: Any, number: int, candidates: Sequence[str]) -> dict[str, Any]:
    if not isinstance(given, Mapping) or "members" not in given:
        raise OptionError(f"Group {number} must have members, and may have a name, min and max.", "groups")
    for key in given:
        if key not in _KEYS:
            raise OptionError(f"Group {number}: {quoted(key)} is not one of {listed(_KEYS)}.", "groups")
    name = f"Group {number}" if given.get("name") in (None, "") else given["name"]
    if not is_text(name):
        raise OptionError(f"The name of group {number} must be text.", "groups")
    members = checked_names(given["members"], candidates, f'The members of "{name}"', "groups")
    group: dict[str, Any] = {"name": name, "members": members, "min": 0, "max": None}
    for key in ("min", "max"):
        if (limit := given.get(key)) is not None:
            if not is_whole(limit) or not 0 <= limit <= LARGEST:
                raise _refusal(group, f"must have a whole number from 0 to {LARGEST:,} as its {key}imum")
            group[key] = int(limit)
    if group["max"] is not None and group["min"] > group["max"]:
        raise _refusal(group, f"has a minimum of {group['min']}, above its maximum of {group['max']}")
    return group


def _limits(group: Group) -> str:
    least = [f"at least {group['min']}"] if group["min"] else []
    return listed(least + ([] if group["max"] is None else [f"at most {group['max']}"]))


def _refusal(group: Group, complaint: str) -> OptionError:
    return OptionError(f'The group "{group["name"]}" {complaint}.', "groups")
