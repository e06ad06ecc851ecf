"""Adding, changing and removing the contests of a draft.

One that cannot be counted is never saved, unless it takes nominations. Opening checks those.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.models import User
from counting.election import OF_ALL_VOTERS, same_name
from counting.formats.rolls.sections import checked_sections
from counting.limits import MAX_CANDIDATES
from counting.methods.registry import METHODS
from counting.options.definitions import OPTIONS
from elections import audit_log, bulk, locks, rules, solving
from elections.exceptions import Refused
from elections.models import Candidate, Contest, Election, Electorate, Group, State
from elections.models.contest import RULES_FORMAT
from elections.validation import one_line, validate

MAX_CONTESTS = 50
# Voters need a scale. Without one, a single huge score would outweigh everybody else.
DEFAULT_MAX_SCORE = 10
HIGHEST_MAX_SCORE = 100
REOPEN_NOMINATIONS = "Re-open nominations"
YES_AND_NO = ("Yes", "No")


@dataclass
class CandidatePlan:
    name: str
    statement: str | None = None  # None keeps what an existing candidate has
    id: UUID | None = None  # to rename someone; otherwise existing candidates are matched by name


@dataclass
class ContestPlan:
    """A whole contest, as a form or the API describes it."""

    title: str
    candidates: list[CandidatePlan]
    options: dict[str, Any] = field(default_factory=dict)  # as for `count`, less seed and withdrawn
    description: str = ""
    candidate_order: str = Contest.Order.GIVEN
    exclude_winners: bool = False
    reopen_nominations: bool = False
    reopen_name: str = REOPEN_NOMINATIONS  # the option `reopen` may have given it another
    if_unopposed: str = Contest.IfUnopposed.VOTE
    on_tie: str = Contest.OnTie.LOT
    sections: list[str] = field(default_factory=list)  # none for everybody
    quorum_percent: float | None = None
    quorum_voters: int | None = None
    takes_nominations: bool | None = None  # None: it does if the election does
    supporters_needed: int = 0
    wording: str = Contest.Wording.ELECTED


def plan_of(contest: Contest) -> ContestPlan:
    """The plan that would leave the contest as it is. Change it, and pass it to `save`."""
    candidates = list(contest.candidates.all())
    return ContestPlan(
        title=contest.title,
        candidates=[
            CandidatePlan(c.name, c.statement, c.id) for c in candidates if not c.reopens_nominations
        ],
        options=rules.options_as_set(contest),
        description=contest.description,
        candidate_order=contest.candidate_order,
        exclude_winners=contest.exclude_winners,
        reopen_nominations=any(c.reopens_nominations for c in candidates),
        reopen_name=rules.reopen_name(contest) or REOPEN_NOMINATIONS,
        if_unopposed=contest.if_unopposed,
        on_tie=contest.on_tie,
        sections=list(contest.sections),
        quorum_percent=contest.quorum_percent,
        quorum_voters=contest.quorum_voters,
        takes_nominations=contest.takes_nominations,
        supporters_needed=contest.supporters_needed,
        wording=contest.wording,
    )


@solving.atomic
def save(election: Election, plan: ContestPlan, *, by: User, contest: Contest | None = None) -> Contest:
    """Add a contest, or replace `contest`."""
    locks.lock(election, State.DRAFT)
    before = _parts(election, contest) if contest else {}
    saved = write(election, plan, contest=contest)
    if contest:
        action, text = "contest_changed", _('Changed the contest "%s".') % saved.title
        if changed := [name for name, value in _parts(election, saved).items() if value != before[name]]:
            text += " " + _("What changed: %s.") % ", ".join(changed)
    else:
        action, text = "contest_added", _('Added the contest "%s".') % saved.title
    audit_log.record(election, by, action, text, **audit_log.about(saved))
    return saved


def _parts(election: Election, contest: Contest) -> dict[str, object]:
    """The stored contest, under the log's names for its parts. The log gives no draft's candidates away."""
    stored = rules.full_contests(election).filter(pk=contest.pk).first()
    if stored is None:
        return {}
    plan = plan_of(stored)
    counting = {name: value for name, value in plan.options.items() if name not in ("seats", "groups")}
    return {
        _("title"): plan.title,
        _("explanation"): plan.description,
        _("candidates"): [each.name for each in plan.candidates],
        _("statements"): {each.id: each.statement for each in plan.candidates if each.statement},
        _("Re-open nominations"): plan.reopen_nominations and plan.reopen_name,
        _("seats"): stored.seats,
        _("reserved seats"): plan.options.get("groups") or [],
        _("counting rules"): (counting, plan.exclude_winners, plan.if_unopposed, plan.on_tie),
        _("sections"): plan.sections,
        _("quorum"): (plan.quorum_percent, plan.quorum_voters),
        _("nominations"): (plan.takes_nominations, plan.supporters_needed),
        _("order of the ballot"): plan.candidate_order,
        _("wording"): plan.wording,
    }


def write(election: Election, plan: ContestPlan, *, contest: Contest | None = None) -> Contest:
    """`save`, for a caller that has locked the draft and writes its own line in the log."""
    saved = election.contests.filter(pk=contest.pk).first() if contest else _new_contest(election)
    if saved is None:
        raise Refused(_("That contest has been removed."))
    _set_nominations(election, saved, plan)
    candidates = _candidates(saved, plan)
    options = _options(saved, candidates, plan)
    if options.get("of") in OF_ALL_VOTERS and election.electorate != Electorate.ROLL:
        raise Refused(
            _("A majority of all voters needs a roll, and this election has an open link."), field="of"
        )
    groups = options.pop("groups", None) or []
    is_namesake = bool(election.meeting_id and contest) and election.title == saved.title
    saved.title = one_line(plan.title)
    saved.description = plan.description
    saved.candidate_order = plan.candidate_order
    saved.exclude_winners = plan.exclude_winners
    saved.if_unopposed, saved.on_tie = plan.if_unopposed, plan.on_tie
    saved.wording = plan.wording
    saved.rules = {"format": RULES_FORMAT, "options": options}
    _set_voters(election, saved, plan)
    validate(saved)
    saved.save()
    if is_namesake:  # a vote that is named after its contest stays so
        election.title = saved.title
        election.save(update_fields=["title"])
    if saved.sections or election.has_sections:
        _note_sections(election)
    store(saved, candidates, groups)
    return saved


def take_nominations(election: Election, supporters: Mapping[UUID, int | None], *, by: User) -> None:
    """Open to nominations each contest that is not kept out of them, under the election's lock.

    `supporters` gives the number that a contest needs, or None to keep it out.
    """
    for contest in rules.full_contests(election):
        before = plan = plan_of(contest)
        if contest.pk in supporters:
            needed = supporters[contest.pk]
            plan = replace(plan, takes_nominations=needed is not None, supporters_needed=needed or 0)
        try:
            if plan != before:
                save(election, plan, by=by, contest=contest)
            elif plan.takes_nominations is None:
                write(election, plan, contest=contest)
        except Refused as refusal:
            raise Refused(f"{contest.title}: {refusal}") from None


def _set_nominations(election: Election, contest: Contest, plan: ContestPlan) -> None:
    takes = plan.takes_nominations
    if plan.options.get("method") == "motion":
        if plan.supporters_needed:
            raise Refused(
                _("A motion has no nominations, so needs no supporters."), field="supporters_needed"
            )
        takes = None
    elif takes is None and (plan.supporters_needed or election.invites_early):
        takes = True
    field = "supporters_needed" if plan.supporters_needed else "takes_nominations"
    if takes and not contest.takes_nominations and (reason := election.bar_to_nominations):
        raise Refused(reason, field=field)
    if contest.takes_nominations and not takes and contest.nominations.filter(stage="standing").exists():
        message = _("Members are standing for this contest, so it must take nominations. Reject those first.")
        raise Refused(message, field="takes_nominations")
    contest.takes_nominations, contest.supporters_needed = takes, plan.supporters_needed


def _set_voters(election: Election, contest: Contest, plan: ContestPlan) -> None:
    """The roll may come later, so it is the checklist that says if nobody is in a section."""
    try:
        contest.sections = list(checked_sections(plan.sections))
    except ValueError as error:
        raise Refused(f"{capfirst(str(error))}.", field="sections") from None
    if plan.sections and not contest.sections:
        raise Refused(_("A section needs a name."), field="sections")
    if contest.sections and election.electorate != Electorate.ROLL:
        raise Refused(_("Sections need a roll, and this election has an open link."), field="sections")
    for name in ("quorum_percent", "quorum_voters"):
        if getattr(plan, name) and not contest.sections:
            message = _("Only a contest for sections has a quorum of its own. The rest have the election's.")
            raise Refused(message, field=name)
        setattr(contest, name, getattr(plan, name) or None)


def _note_sections(election: Election) -> None:
    election.has_sections = any(election.contests.values_list("sections", flat=True))
    election.save(update_fields=["has_sections"])


def store(contest: Contest, candidates: Sequence[Candidate], groups: Sequence[dict[str, Any]]) -> None:
    """Make these checked candidates and groups the contest's only ones."""
    names = [one_line(each.get("name") or "") or _("Group %d") % n for n, each in enumerate(groups, 1)]
    old = list(contest.groups.all())
    rows = _group_rows(contest, old, names)
    if old:
        contest.groups.exclude(pk__in=[row.pk for row in rows]).delete()
        Group.members.through.objects.filter(group__contest=contest).delete()
    contest.candidates.exclude(pk__in=[candidate.pk for candidate in candidates]).delete()
    for position, candidate in enumerate(candidates):
        candidate.position = position
    # A statement for each candidate and each member would hold the lock for half a second.
    fields = [field.name for field in Candidate._meta.concrete_fields if not field.primary_key]
    Candidate.objects.bulk_create(
        candidates, update_conflicts=True, update_fields=fields, unique_fields=["id"]
    )
    by_name = {candidate.name: candidate for candidate in candidates}
    for position, given in enumerate(groups):
        group = rows[position]
        group.position, group.name = position, names[position]
        group.minimum = given["min"]
        group.maximum = None if given["max"] is None else min(given["max"], MAX_CANDIDATES)
        validate(group, field="groups")
        group.save()
        members = [(group.pk.hex, by_name[member].pk.hex) for member in dict.fromkeys(given["members"])]
        bulk.insert(Group.members.through._meta.db_table, ["group_id", "candidate_id"], members)


def _group_rows(contest: Contest, old: list[Group], names: list[str]) -> list[Group]:
    """Nominees have ticked these, so a group that keeps its name or its place keeps its row."""
    kept: list[Group | None] = []
    for name in names:
        kept.append(next((each for each in old if each.name == name and each not in kept), None))
    renamed = {each.position: each for each in old if each not in kept}
    return [group or renamed.get(place) or Group(contest=contest) for place, group in enumerate(kept)]


@transaction.atomic
def remove(contest: Contest, *, by: User) -> None:
    locks.lock(contest.election, State.DRAFT)
    audit_log.record(
        contest.election,
        by,
        "contest_removed",
        _('Removed the contest "%s".') % contest.title,
        **audit_log.about(contest),
    )
    contest.delete()
    if contest.election.has_sections:
        _note_sections(contest.election)


@transaction.atomic
def reorder(election: Election, ids: Sequence[UUID], *, by: User) -> None:
    """Contests are shown, and counted, in this order."""
    locks.lock(election, State.DRAFT)
    if sorted(ids) != sorted(election.contests.values_list("pk", flat=True)):
        raise Refused(_("List every contest of the election once."))
    for position, contest_id in enumerate(ids):
        election.contests.filter(pk=contest_id).update(position=position)
    audit_log.record(
        election, by, "contests_reordered", _("Changed the order of the contests."), contests=list(ids)
    )


def _new_contest(election: Election) -> Contest:
    if election.is_meeting:
        raise Refused(_("A meeting has votes, and each of them has contests. Add a vote."))
    positions = list(election.contests.values_list("position", flat=True))
    if len(positions) >= MAX_CONTESTS:
        raise Refused(_("An election can have at most %d contests.") % MAX_CONTESTS)
    return Contest(election=election, position=max(positions, default=-1) + 1)


def _candidates(contest: Contest, plan: ContestPlan) -> list[Candidate]:
    motion = plan.options.get("method") == "motion"
    planned = list(plan.candidates) or ([CandidatePlan(name) for name in YES_AND_NO] if motion else [])
    if not planned and not contest.takes_nominations:
        raise Refused(_("Enter at least one candidate."), field="candidates")
    # As in `count`, the options may instead name one of the candidates as Re-open.
    named = plan.options.get("reopen")
    reopen = plan.reopen_nominations and not motion and named is None
    planned += [CandidatePlan(plan.reopen_name)] if reopen else []
    if len(planned) > MAX_CANDIDATES:
        message = _("There are %(count)d candidates. The limit is %(limit)d.")
        raise Refused(message % {"count": len(planned), "limit": MAX_CANDIDATES}, field="candidates")
    by_id = {each.pk: each for each in Candidate.objects.filter(contest=contest.pk)}
    claimed: dict[UUID | None, Candidate]
    claimed = {each.id: by_id.pop(each.id) for each in planned if each.id in by_id}
    by_name = {same_name(each.name): each for each in by_id.values()}
    candidates: dict[str, Candidate] = {}
    for each in planned:
        if (key := same_name(each.name)) in candidates:
            message = _('Two candidates are called "%s". Add something to tell them apart.')
            raise Refused(message % one_line(each.name), field="candidates")
        candidate = claimed.pop(each.id, None) or by_name.get(key) or Candidate(contest=contest, position=0)
        candidate.name = candidate.lot_name = one_line(each.name)
        candidate.statement = candidate.statement if each.statement is None else each.statement
        candidate.reopens_nominations = each.name == named or (reopen and each is planned[-1])
        validate(candidate, field="candidates", place=_("Candidate %d") % (len(candidates) + 1))
        candidates[key] = candidate
    return list(candidates.values())


def _options(contest: Contest, candidates: list[Candidate], plan: ContestPlan) -> dict[str, Any]:
    given = dict(plan.options)
    if reopen := next((each.name for each in candidates if each.reopens_nominations), None):
        given["reopen"] = reopen
    for name in ("seed", "withdrawn"):
        if name in given:
            raise Refused(_('The option "%s" cannot be set in an election.') % name, field=name)
    names = [each.name for each in candidates]
    if contest.takes_nominations:
        options = rules.checked_before_nominations(names, given)
    else:
        options = rules.checked_options(
            names, given, declares=plan.if_unopposed == Contest.IfUnopposed.DECLARE
        )
    options.pop("reopen", None)  # the candidate's own row says so
    if options.get("recusal") and options.get("min_preferences", 1) > 1:
        message = _(
            '"%(one)s" cannot go with "%(other)s": a voter with conflicts might have too few to rank.'
        )
        labels = {"one": OPTIONS["recusal"].label, "other": OPTIONS["min_preferences"].label}
        raise Refused(message % labels, field="recusal")
    if (budget := options.get("budget", 0)) % 1:
        raise Refused(_("The points to share out must be a whole number."), field="budget")
    if (method := METHODS[options["method"]]).ballot == "score":
        usual = min(budget, HIGHEST_MAX_SCORE) or method.defaults.get("max_score", DEFAULT_MAX_SCORE)
        scale = options.setdefault("max_score", usual)
        if scale not in range(1, HIGHEST_MAX_SCORE + 1):
            message = _("The highest score must be a whole number from 1 to %d.")
            raise Refused(message % HIGHEST_MAX_SCORE, field="max_score")
        options["max_score"] = int(scale)
    return options
