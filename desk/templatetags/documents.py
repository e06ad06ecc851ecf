from typing import Any

from django import template

from ballots import document_links
from elections.models import Contest, Election

register = template.Library()


@register.inclusion_tag("elections/document.html", takes_context=True)
def document_link(
    context: template.Context, election: Election, contest: Contest | None = None
) -> dict[str, Any]:
    """The team's link to the document of the contest, or else of the introduction."""
    # One query for a page of contests.
    whole_page: Any = context.render_context.dicts[0]
    known = whole_page.setdefault("document_links", {})
    if election not in known:
        known[election] = document_links.for_team(election)
    return {"link": known[election].get(contest.pk if contest else None)}
