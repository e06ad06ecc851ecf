"""Template tags and filters for the organiser's pages."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accounts import mail_server
from ballots import papers, sealing
from desk.site_address import local_links
from desk.views.invitations import mail_figures
from elections.models import Election, Electorate
from elections.permissions import Permission
from voters import eligibility, holders, proxy_requests, roll

register = template.Library()


@register.inclusion_tag("desk/roll/local_links.html")
def local_links_warning() -> dict[str, str]:
    return {"warning": local_links()}


@register.filter
def unclear_requests(election: Election) -> int:
    """How many requests for a proxy wait for the team to say who was meant."""
    if election.max_proxies and roll.can_change(election):
        return proxy_requests.waiting(election).filter(holder=None).count()
    return 0


@register.simple_tag(takes_context=True)
def set_up_email_link(context: template.Context) -> str:
    """For an administrator who has just read that an administrator can set up a mail server."""
    if not context["user"].is_administrator or mail_server.is_set_up():
        return ""
    return format_html('<a href="{}">{}</a>.', reverse("server:email"), _("Set up email"))


def _unreached(election: Election) -> int:
    """How many have no address, and have been given no slip, link or paper in place of an email."""
    if election.meeting_id or not election.takes_votes:
        return 0
    waiting = election.voters.filter(holders.has_ballot_left(), eligibility.worth_inviting(election))
    return waiting.filter(email="", keys=None).count()


@register.inclusion_tag("desk/roll/summary.html", takes_context=True)
def reach_summary(context: template.Context, election: Election) -> dict[str, Any]:
    """Mail waiting, sent and failed, and papers awaited. It names nobody, so observers may see it."""
    if election.electorate != Electorate.ROLL:
        return {}
    return mail_figures(election) | {
        "election": election,
        "can_run": Permission.RUN in getattr(context.get("request"), "permissions", ()),
        "can_change": roll.can_change(election),
        "unreached": _unreached(election),
        "handed_out": papers.handed_out(election),
        "awaits_papers": sealing.awaits_papers(election),
    }
