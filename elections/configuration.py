"""Creating an election and changing its settings."""

from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import Count
from django.utils import timezone
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

from accounts.models import User
from counting.election import OF_ALL_VOTERS
from elections import amendments, audit_log, locks, organisation, reminders
from elections.exceptions import Conflict, Refused
from elections.models import Election, Electorate, Membership, Role, State
from elections.validation import one_line, validate

# Crockford's base 32, which leaves out the letters that look like digits.
TYPABLE = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
OPEN_CODE_LENGTH = 12

# Voters were not promised these, so they may still change while voting is open.
FLEXIBLE = (
    *organisation.SETTINGS,
    *("send_email", "email_message"),
    *("publish_on_close", "audience", "publish_detail", "publish_ballots"),
)
FROZEN_ON_OPENING = (
    *("title", "electorate", "allow_changes"),
    *("quorum_percent", "quorum_voters", "quorum_by_weight"),
    *("max_proxies", "proxies_in_quorum"),
    *("time_zone", "opens_at", "closes_at"),
)
# The introduction is neither: once voting is open, a change to it is an amendment.
SETTINGS = (*FROZEN_ON_OPENING, "description", *FLEXIBLE)
TIMES = ("opens_at", "closes_at")
MEETING_SETTINGS = (
    *("title", "time_zone", "quorum_percent", "quorum_voters", "quorum_by_weight"),
    *("max_proxies", "proxies_in_quorum", "send_email", "email_message", *organisation.SETTINGS),
)
# A vote in a meeting cannot have its own.
FROM_THE_MEETING = (
    *("electorate", "max_proxies", "proxies_in_quorum", "send_email", "email_message", "remind_at"),
    "language",
)


@transaction.atomic
def create(*, by: User, start: Election | None = None, **settings: Any) -> Election:
    """A draft that `by` owns. `settings` are any of SETTINGS and `reminders.SETTINGS`.

    Unless they name another organisation, it takes that of the last election that `by` ran.
    `start` is an unsaved election with what no setting gives: that it is a meeting, or a vote in one.
    """
    election = start or Election()
    last = election.meeting or organisation.latest_of(by)
    if last and settings.get("organisation", last.organisation) != last.organisation:
        last = None
    for name in organisation.SETTINGS if last else ():
        setattr(election, name, getattr(last, name))
    _apply(election, settings)
    election.save()
    reminders.schedule(election, settings)
    if last:
        organisation.copy_logo(last, election)
    if election.meeting_id:
        text = _("Put the vote on the agenda.")
    else:
        Membership.objects.create(election=election, user=by, role=Role.OWNER)
        text = _("Created the meeting.") if election.is_meeting else _("Created the election.")
    audit_log.record(election, by, "created", text)
    return election


@transaction.atomic
def change(election: Election, *, by: User, **settings: Any) -> None:
    # The organisation is on the result too, so it can be put right at any time.
    at_any_time = settings and settings.keys() <= set(organisation.SETTINGS)
    locks.lock(election, *(() if at_any_time else (State.DRAFT, State.OPEN)))
    if "reminders" in settings:
        settings["reminders"] = sorted(set(settings["reminders"]))
    changed = {name: value for name, value in settings.items() if getattr(election, name) != value}
    if not changed:
        return
    if election.state == State.OPEN and (frozen := [name for name in changed if name in FROZEN_ON_OPENING]):
        raise Conflict(_("%s cannot change once voting is open.") % _label(frozen[0]), field=frozen[0])
    if election.state == State.OPEN and "description" in changed and applies(election, "description"):
        amendments.change_introduction(election, changed.pop("description"), by=by)
        if not changed:
            return
    _apply(election, changed)
    election.save()
    if changed.keys() & {*TIMES, *reminders.SETTINGS}:
        reminders.schedule(election, settings)
    if changed.keys() & organisation.SETTINGS:
        organisation.update_votes(election)
    said = "; ".join(dict.fromkeys(_describe(election, name) for name in changed))
    audit_log.record(
        election,
        by,
        "settings_changed",
        _("Changed the settings. %s.") % said,
        settings={name: getattr(election, name) for name in changed},
    )


def applies(election: Election, name: str) -> bool:
    """Whether this is a setting of its own."""
    if election.is_meeting:
        return name in MEETING_SETTINGS
    return not (election.meeting_id and name in FROM_THE_MEETING)


def _apply(election: Election, settings: dict[str, Any]) -> None:
    for name, value in settings.items():
        if name in reminders.SETTINGS:
            continue  # they are rows of their own
        assert name in SETTINGS, name
        if not applies(election, name):
            text = (
                _("%s: a meeting has no such setting.")
                if election.is_meeting
                else _("%s: the meeting settles that.")
            )
            raise Refused(text % _label(name), field=name)
        setattr(election, name, value)
    election.title = one_line(election.title)
    election.organisation = one_line(election.organisation)
    validate(election)
    if settings.keys() & TIMES:
        _check_times(election, settings)
    if "electorate" in settings:
        _set_electorate(election)
    for name in ("quorum_percent", "quorum_voters"):
        if getattr(election, name) and election.electorate != Electorate.ROLL:
            raise Refused(_("A quorum needs a roll to measure turnout against."), field=name)
    if settings.keys() & {"max_proxies", "electorate"}:
        _check_proxies(election)
    settle_publishing(election, ballots_asked=bool(settings.get("publish_ballots")))
    if "opens_at" in settings:
        election.schedule_problem = ""


def settle_publishing(election: Election, *, ballots_asked: bool) -> None:
    """Holding back the charts holds back the ballots too."""
    if ballots_asked and not election.publish_detail:
        message = _("The ballots show more than the charts do: publish both, or hold back the ballots.")
        raise Refused(message, field="publish_ballots")
    election.publish_ballots &= election.publish_detail


def _check_times(election: Election, changed: dict[str, Any]) -> None:
    for name in TIMES:
        if changed.get(name) and changed[name] <= timezone.now():
            raise Refused(_("%s: that time has passed.") % _label(name), field=name)
    # Timestamps, because two times in one zone compare by the clock, which daylight saving turns back.
    opens, closes = (time and time.timestamp() for time in attrgetter(*TIMES)(election))
    if opens and closes and closes <= opens:
        raise Refused(_("Voting must close after it opens."), field="closes_at")


def _check_proxies(election: Election) -> None:
    if election.max_proxies and election.electorate != Electorate.ROLL:
        raise Refused(_("Proxies need a roll, which says who may vote for whom."), field="max_proxies")
    if election._state.adding:
        return
    held = election.voters.filter(holder__isnull=False).values("holder").annotate(number=Count("*"))
    if most := held.filter(number__gt=election.max_proxies).order_by("-number").first():
        message = _("Somebody already holds %d, which would be too many. End some of their proxies first.")
        raise Conflict(message % most["number"], field="max_proxies")


def _set_electorate(election: Election) -> None:
    if election.electorate == Electorate.FILE:
        raise Refused(_("Choose a roll or an open link."), field="electorate")
    if election.electorate == Electorate.ROLL:
        election.open_code = election.open_secret = ""
        return
    if election.voters.exists():
        message = _("An election has a roll or an open link, never both. Empty the roll first.")
        raise Conflict(message, field="electorate")
    for contest in election.contests.all():
        if contest.sections:
            message = _('"%s" is only for some sections, and an open link has none.')
            raise Conflict(message % contest.title, field="electorate")
        if contest.options.get("of") in OF_ALL_VOTERS:
            message = _('"%s" needs a majority of all voters, which an open link cannot tell.')
            raise Conflict(message % contest.title, field="electorate")
    election.open_code = get_random_string(OPEN_CODE_LENGTH, TYPABLE)
    election.open_secret = get_random_string(52, TYPABLE)


def _label(name: str) -> str:
    return str(Election._meta.get_field(name).verbose_name).capitalize()  # type: ignore[union-attr]


def _describe(election: Election, name: str) -> str:
    if name in reminders.SETTINGS:
        return reminders.describe(election)
    value = getattr(election, name)
    if name in ("description", "email_message"):
        value = _("rewritten")
    elif name in ("electorate", "audience"):
        value = getattr(election, f"get_{name}_display")().lower()
    elif name == "language":
        value = election.get_language_display()
    elif isinstance(value, bool):
        value = _("yes") if value else _("no")
    elif value and isinstance(value, float):
        value = f"{value:g}"
    elif value and name.endswith("_at"):
        value = audit_log.local_time(election, value)
    return f"{_label(name)}: {value or _('none')}"
