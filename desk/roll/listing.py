"""The roll: searched, filtered and paged, or as a file."""

from uuid import UUID

from django.core.paginator import Paginator
from django.db.models import Prefetch, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from counting.formats.text import tidy
from desk.roll.frame import csv_file, page
from elections.models import Election, Electorate
from elections.permissions import Permission, needs
from voters import erasing, weights
from voters.mail import status
from voters.models import Delivery, Mail
from voters.models.mail import UNRECORDED
from voters.turnout import turnout

PAGE_SIZE = 50


def recorded_mail() -> Prefetch:
    """Each voter's mail as `.emails`, the latest first."""
    return Prefetch("mail", Mail.objects.exclude(kind__in=UNRECORDED).order_by("-id"), "emails")


def _filters(election: Election) -> dict[str, tuple[str, Q]]:
    def with_mail(state: Delivery) -> Q:
        return Q(pk__in=election.mail.filter(state=state).exclude(kind__in=UNRECORDED).values("voter"))

    return {
        "": (_("Everyone"), Q()),
        "voted": (_("Have voted"), Q(voted=True)),
        "not-voted": (_("Have not voted"), Q(voted=False)),
        "paper": (_("Handed a paper"), Q(on_paper=True)),
        "no-address": (_("No email address"), Q(email="")),
        "waiting": (_("Email waiting"), with_mail(Delivery.WAITING)),
        "failed": (_("Email failed"), with_mail(Delivery.FAILED)),
    }


def _search(text: str) -> Q:
    try:
        return Q(pk=UUID(text))  # as the log names a voter
    except ValueError:
        pass
    found = Q()
    for word in text.replace(",", " ").split()[:5]:
        # SQLite ignores case only in ASCII.
        spellings = {word} if word.isascii() else {word, word.lower(), word.title(), word.upper()}
        in_name = [("name__icontains", each) for each in spellings]
        found &= Q(*in_name, email__contains=word.lower(), _connector=Q.OR)
    return found


@needs(Permission.RUN)
def show(request: HttpRequest, election: Election) -> HttpResponse:
    if election.electorate != Electorate.ROLL:
        return redirect("roll:reach", election.pk)
    filters = _filters(election)
    query, chosen = tidy(request.GET.get("q", "")[:254]), request.GET.get("show", "")
    chosen = chosen if chosen in filters else ""
    voters = election.voters.filter(_search(query), filters[chosen][1])
    # By position alone, which the index can give without sorting.
    voters = voters.order_by("position").prefetch_related(recorded_mail())
    return page(
        request,
        election,
        "roll",
        section="roll",
        voters=Paginator(voters, PAGE_SIZE).get_page(request.GET.get("page")),
        turnout=turnout(election),
        query=query,
        chosen=chosen,
        filters=[(name, label) for name, (label, _condition) in filters.items()],
        weighted=weights.is_weighted(election),
        emails=bool(election.opened_at) and (not status.obstacle(election) or election.mail.exists()),
        can_erase=erasing.can_erase(election),
    )


@needs(Permission.RUN)
def export(request: HttpRequest, election: Election) -> HttpResponse:
    """In the order of the roll. An open link's voters are nameless, and have no roll to be on."""
    voters = election.voters.all() if election.electorate == Electorate.ROLL else election.voters.none()
    rows = voters.values_list("name", "email", "weight", "voted", "on_paper")
    return csv_file(election, "roll", ["Name", "Email", "Weight", "Voted", "On paper"], rows)
