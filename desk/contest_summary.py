"""A contest's rules, read back in words."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ballots import instructions
from counting.election import OF_ALL_VOTERS
from counting.groups.constraints import describe
from counting.options.definitions import OPTIONS
from counting.wording.chosen import in_its_words
from counting.wording.outcome import quorum
from counting.wording.phrases import listed
from desk.forms.purposes import USUAL_REPAIR
from elections import rules
from elections.models import Contest, Election, State


@dataclass(frozen=True)
class Summary:
    contest: Contest
    rules: list[str]
    groups: list[tuple[str, str]]  # each group's name and sentence

    @property
    def seats(self) -> str:
        return instructions.seats(self.contest)

    @cached_property
    def separator(self) -> str:
        """Between its candidates. A comma would split "Friday 5 March, 7pm" in two."""
        return ";" if any("," in each.name for each in self.contest.candidates.all()) else ","


def summaries(election: Election) -> list[Summary]:
    return [summary(contest) for contest in rules.full_contests(election)]


@in_its_words
def summary(contest: Contest) -> Summary:
    said = [
        _option(name, value)
        for name in contest.method.options
        if name != "seats"
        and (value := contest.options.get(name, OPTIONS[name].default)) not in (None, [])
        and (value != OPTIONS[name].default or name == "majority")
        and (name, value) != ("repair", USUAL_REPAIR)  # the pages for papers say so
    ]
    is_draft = bool(contest.takes_nominations) and contest.election.state == State.DRAFT
    if is_draft:
        needed = contest.supporters_needed
        text = ngettext("By nomination, with %d supporter", "By nomination, with %d supporters", needed)
        said.append(text % needed if needed else _("By nomination"))
    if rules.nobody_stood(contest):
        said.append(_("No candidates yet") if is_draft else _("Nobody stood, so there is no vote"))
    elif rules.is_declared(contest):
        said.append(_("Unopposed so far") if is_draft else _("Unopposed, so there is no vote"))
    if contest.sections:
        said.insert(0, _("Only for %s") % listed(contest.sections))
    if any(asked := rules.quorum_asked(contest)):
        said.append(_("Its own quorum: %s") % _own_quorum(contest, *asked))
    if contest.on_tie == Contest.OnTie.DECIDE:
        said.append(_("A casting vote takes the place of the lot"))
    if contest.exclude_winners:
        said.append(_("Earlier winners are left out"))
    is_listed = contest.method.ballot != "motion" and (is_draft or not rules.is_declared(contest))
    if is_listed and contest.candidate_order != Contest.Order.GIVEN:
        said.append(_("Order: %s") % contest.get_candidate_order_display().lower())
    groups = rules.groups_as_set(contest) if is_draft else rules.groups_now(contest)
    return Summary(contest, said, [(group["name"], _group(group)) for group in groups])


def _own_quorum(contest: Contest, percent: float | None, voters: int | None) -> str:
    asked = {"quorum_percent": percent, "quorum_voters": voters}
    return quorum(asked | {"quorum_by_weight": contest.election.quorum_by_weight}, own=True)


def _group(group: dict[str, Any]) -> str:
    if group["min"] <= len(group["members"]):
        return describe(group)
    text = ngettext(
        "%(seats)d seat is reserved. Standing: %(names)s",
        "%(seats)d seats are reserved. Standing: %(names)s",
        group["min"],
    )
    return text % {"seats": group["min"], "names": listed(group["members"]) or _("nobody")}


def _option(name: str, value: Any) -> str:
    option = OPTIONS[name]
    if option.kind == "flag":
        return option.label
    if option.kind == "names":
        return f"{option.label}: {', '.join(value)}"
    if value in OF_ALL_VOTERS:
        value = _("all who may vote")
    return (
        f"{option.label}: {f'{value:.10g}' if isinstance(value, float) else option.choices.get(value, value)}"
    )
