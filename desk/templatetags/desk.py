"""Template tags and filters for the organiser's pages."""

from typing import Any

from django import template

from ballots import papers, sealing
from desk.site_address import local_links
from desk.views.invitations import mail_figures
from elections.models import Election, Electorate
from elections.permissions import Permission
from voters import proxy_requests, roll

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


@register.inclusion_tag("desk/roll/summary.html", takes_context=True)
def reach_summary(context: template.Context, election: Election) -> dict[str, Any]:
    """Mail waiting, sent and failed, and papers awaited. It names nobody, so observers may see it."""
    if election.electorate != Electorate.ROLL:
        return {}
    return mail_figures(election) | {
        "election": election,
        "can_run": Permission.RUN in getattr(context.get("request"), "permissions", ()),
        "can_change": roll.can_change(election),
        "handed_out": papers.handed_out(election),
        "awaits_papers": sealing.awaits_papers(election),
    }
