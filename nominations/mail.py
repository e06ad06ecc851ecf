"""The call for nominations, and the email that tells a nominee how theirs stand."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elections.models import Election
from nominations import calls, states
from nominations.models import Call, Nomination
from nominations.states import State, Status
from voters import eligibility
from voters.keys import Key
from voters.mail import messages, queue
from voters.mail.messages import Content
from voters.models import Kind, Voter


def tell_nominee(election: Election, nomination: Nomination) -> None:
    queue.add(election, Kind.NOMINATION, election.voters.filter(nominations=nomination), turn=queue.AT_ONCE)


def _deadline(election: Election, call: Call | None) -> list[tuple[str, str]]:
    if call is None or call.ends_at is None:
        return []
    label = _("Nominations close") if call.is_open else _("Nominations closed")
    return [(label, messages.moment(election, call.ends_at))]


@messages.words_for(Kind.CALL)
def _call(election: Election, voter: Voter, key: Key) -> Content:
    call = calls.call_of(election)
    titles = [each.title for each in eligibility.contests_of(election, voter) if each.takes_nominations]
    posts = [(_("You can stand for"), "\n".join(titles))] if titles else []
    return Content(
        _("Call for nominations: %s") % election.title,
        voter.name,
        _("You can stand in this election, propose another member, or support someone who is standing."),
        call.message if call else "",
        [*posts, *_deadline(election, call)],
        _("See the nominations"),
        key.url,
        [
            _("If someone asks for your support, their page will ask for your key. It is %s.") % key.printed,
            _("Keep this email: you can vote with the same link."),
            messages.do_not_forward(),
        ],
    )


@messages.words_for(Kind.NOMINATION)
def _nomination(election: Election, voter: Voter, key: Key) -> Content:
    found = states.statuses(states.nominations_of(election).filter(voter=voter))
    is_asked = any(each.state == State.AWAITING_CONSENT for each in found)
    return Content(
        (_("You have been proposed: %s") if is_asked else _("Your nomination: %s")) % election.title,
        voter.name,
        ngettext("This is how your nomination stands.", "This is how your nominations stand.", len(found)),
        facts=[
            *((each.nomination.contest.title, _sentence(each)) for each in found),
            *_deadline(election, calls.call_of(election)),
        ],
        action=_("Agree or decline") if is_asked else _("Open your link"),
        url=key.url,
        notes=[messages.do_not_forward()],
    )


def _sentence(status: Status) -> str:
    match status.state:
        case State.AWAITING_CONSENT:
            names = ", ".join(status.supporter_names) or _("a member")
            return _("You were proposed by %s. You will stand only if you agree.") % names
        case State.ACCEPTED:
            return _("Accepted. You are a candidate.")
        case State.REJECTED:
            return _("Rejected. The organisers say:\n%s") % status.nomination.reason
        case _:
            return f"{status.label}."
