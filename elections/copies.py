"""Starting this year's election from last year's."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from elections import audit_log, configuration, contests, documents, lifecycle, locks, organisation, rules
from elections.exceptions import Conflict
from elections.models import Contest, Election, Electorate, Photo


def copy(election: Election, *, by: User, title: str | None = None, with_nominees: bool = True) -> Election:
    """A draft that `by` owns, with the same contests and settings. Times, voters and team stay behind."""
    with transaction.atomic():
        locks.share(election)
        election.refresh_from_db()
        originals = list(rules.full_contests(election))
    if election.electorate == Electorate.FILE:
        raise Conflict(_("A counted file cannot be copied. Upload it again to count it another way."))
    if election.is_meeting:
        raise Conflict(_("A meeting cannot be copied. Set up a new one, and import this one's roll."))
    settings: dict[str, Any] = {
        name: getattr(election, name) for name in configuration.SETTINGS if name not in configuration.TIMES
    }
    settings["title"] = election.title if title is None else title
    draft = configuration.create(by=by, **settings)
    with lifecycle.all_or_nothing(draft):
        organisation.pass_on(election, draft)
        documents.copy(election, draft)
        for contest in originals:
            plan = contests.plan_of(contest)
            if contest.takes_nominations and not with_nominees:
                plan = _without_candidates(plan)
            copy_files(contest, contests.save(draft, plan, by=by))
    audit_log.record(
        draft,
        by,
        "copied",
        _('Copied the contests and settings of "%s".') % election.title,
        election=election.pk,
        title=election.title,
    )
    return draft


def _without_candidates(plan: contests.ContestPlan) -> contests.ContestPlan:
    options = {name: value for name, value in plan.options.items() if name != "tie_order"}
    if options.get("groups"):
        options["groups"] = [group | {"members": []} for group in options["groups"]]
    return replace(plan, candidates=[], options=options)


@transaction.atomic
def copy_files(original: Contest, contest: Contest) -> None:
    """The contest's document, and its candidates' photos."""
    documents.copy(original, contest)
    by_name = {candidate.name: candidate for candidate in contest.candidates.all()}
    for photo in Photo.objects.filter(candidate__contest=original).select_related("candidate"):
        if (candidate := by_name.get(photo.candidate.name)) is None:
            continue  # left out, or renamed while the copy was being made
        candidate.photo_version = photo.candidate.photo_version
        candidate.save(update_fields=["photo_version"])
        Photo.objects.create(candidate=candidate, jpeg=photo.jpeg)
