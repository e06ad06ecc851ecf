"""The projector's page. Its address gives no other access."""

from functools import lru_cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from counting.wording.outcome import attended
from elections.models import State
from elections.qr_codes import qr_code
from meetings import attendance
from meetings.models import Room
from meetings.slides import slide_of
from voters.turnout import turnout

_qr_code = lru_cache(maxsize=1)(qr_code)


@never_cache
@require_safe
def projector(request: HttpRequest, screen_code: str) -> HttpResponse:
    room = Room.objects.select_related("meeting", "showing").filter(screen_code=screen_code).first()
    if room is None:
        heading = _("This is not a projector's address")
        advice = _("It may have been changed. Open the projector again from the chair's page.")
        page = render_to_string("error.html", {"heading": heading, "advice": advice})
        return HttpResponse(page, status=404)
    # Without the request, a chair who is signed in on this browser shows nothing of theirs to the hall.
    with translation.override(room.meeting.locale):
        page = render_to_string("meetings/projector/page.html", _context(room) | {"path": request.path})
    return HttpResponse(page)


def _context(room: Room) -> dict[str, Any]:
    meeting, vote = room.meeting, room.showing
    is_open = meeting.state == State.OPEN
    address = settings.SITE_URL + reverse("ballots:key")
    context = {
        "election": meeting,
        "assets": settings.STATIC_URL,
        # A browser would try HTTPS for an address that names no scheme.
        "address": address.removeprefix("https://").rstrip("/"),
        "code": room.check_in_code if is_open and room.self_check_in else "",
    }
    if vote and vote.state != State.CANCELLED:
        figures = turnout(vote) if vote.state == State.OPEN else None
        return context | {"slide": slide_of(vote, room.step), "turnout": figures}
    if is_open:
        present = attendance.figures(meeting)
        context |= {"attended": attended(present), "quorum_met": present["quorum_met"]}
    return context | {"qr": _qr_code(address), "cancelled": vote}
