"""Matches a retyped list of candidates with the old one, to keep statements, photos and groups."""

from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from django.utils.translation import gettext as _

from counting.election import same_name
from counting.methods.registry import METHODS, Method
from elections.contests import CandidatePlan, ContestPlan
from elections.models import Contest

# How alike two names must be for the second to be taken for a correction of the first.
RESPELLING = 0.85


def matched(names: list[str], existing: list[CandidatePlan]) -> list[CandidatePlan]:
    """Plans in which a candidate whose name is kept, or only respelt, is still the same candidate."""
    unclaimed = {same_name(each.name): each.id for each in existing}
    plans = [CandidatePlan(name, id=unclaimed.pop(same_name(name), None)) for name in names]
    for plan in plans:
        if plan.id is None and (close := get_close_matches(same_name(plan.name), unclaimed, 1, RESPELLING)):
            plan.id = unclaimed.pop(close[0])
    return plans


def renamed(names: list[str], before: ContestPlan, planned: list[CandidatePlan]) -> list[str]:
    """What these candidates are now called, without any who is gone."""
    now = {each.id: each.name for each in planned}
    new_names = {each.name: now[each.id] for each in before.candidates if each.id in now}
    if before.reopen_nominations:
        new_names[before.reopen_name] = before.reopen_name
    return [new_names[name] for name in names if name in new_names]


def groups_kept(before: ContestPlan, planned: list[CandidatePlan], method: Method) -> list[dict[str, Any]]:
    """The groups under their members' new names, without any that is left empty for good."""
    if "groups" not in method.options:
        return []
    groups = [
        group | {"members": renamed(group["members"], before, planned)}
        for group in before.options.get("groups", [])
    ]
    return [group for group in groups if group["members"] or before.takes_nominations]


def with_candidates(before: ContestPlan, planned: list[CandidatePlan]) -> ContestPlan:
    """The plan with these candidates, who keep their places in its groups and its order for ties."""
    options = dict(before.options)
    if "groups" in options:
        options["groups"] = groups_kept(before, planned, METHODS[options["method"]])
    if "tie_order" in options:
        options["tie_order"] = renamed(options["tie_order"], before, planned)
    return replace(before, candidates=planned, options=options)


def unseen_effects(contest: Contest, planned: list[CandidatePlan], method: Method) -> list[str]:
    """What saving would do to things that the contest's form does not show."""
    now = {each.id: each.name for each in planned}
    grouped = {member for group in contest.groups.all() for member in group.members.all()}
    effects = []
    nominated = (
        set(contest.nominations.values_list("candidate", flat=True)) if contest.takes_nominations else set()
    )
    for each in contest.candidates.all():
        has_more = each.statement or each.photo_version or each in grouped or each.pk in nominated
        if each.reopens_nominations or not has_more:
            continue
        if each.pk in nominated and each.pk not in now:
            effects.append(
                _("%s will be removed, and their nomination will await a decision again.") % each.name
            )
        elif each.pk not in now:
            effects.append(
                _("%s will be removed, with any statement, photo or place in a group.") % each.name
            )
        elif same_name(now[each.pk]) != same_name(each.name):
            text = _(
                "%(new)s will be taken as the same person as %(old)s, and keep any statement, photo or place "
                "in a group. If they are two people, remove one and save before you add the other."
            )
            effects.append(text % {"new": now[each.pk], "old": each.name})
    if contest.groups.all() and "groups" not in method.options:
        effects.append(_("%s has no reserved seats, so the groups will be removed.") % method.title)
    return effects
