"""Which voters of a roll to list or export, for the pages and the API."""

import re
import unicodedata
from collections import Counter
from functools import cache
from uuid import UUID

from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _

from counting.formats.rolls.sections import section_key
from elections.downloads import csv_file
from elections.models import Election, Electorate
from meetings import attendance
from voters import eligibility, sections
from voters.models import Delivery, Mail, Voter
from voters.models.mail import UNRECORDED


def recorded_mail() -> Prefetch:
    """Each voter's mail as `.emails`, the latest first."""
    return Prefetch("mail", Mail.objects.exclude(kind__in=UNRECORDED).order_by("-id"), "emails")


def filters(election: Election) -> dict[str, tuple[str, Q]]:
    def with_mail(state: Delivery) -> Q:
        return Q(pk__in=election.mail.filter(state=state).exclude(kind__in=UNRECORDED).values("voter"))

    principals = election.voters.filter(holder__isnull=False)
    by_voting = {
        "voted": (_("Have voted"), Q(voted=True)),
        "not-voted": (_("Have not voted"), Q(voted=False, has_vote=True)),
        "paper": (_("Handed a paper"), Q(on_paper=True)),
    }
    return {
        "": (_("Everyone"), Q()),
        **({"present": (_("Are checked in"), attendance.PRESENT)} if election.is_meeting else by_voting),
        "no-address": (_("No email address"), Q(email="")),
        "waiting": (_("Email waiting"), with_mail(Delivery.WAITING)),
        "failed": (_("Email failed"), with_mail(Delivery.FAILED)),
        "gave-proxy": (_("Have given a proxy"), Q(holder__isnull=False)),
        "holds-proxy": (_("Hold a proxy"), Q(pk__in=principals.values("holder"))),
    } | _section_filters(election)


def _section_filters(election: Election) -> dict[str, tuple[str, Q]]:
    if not election.has_sections:
        return {}
    return {
        "no-section": (_("In no section"), Q(sections="", has_vote=True)),
        "no-contest": (_("Have no contest"), eligibility.has_no_contest(election)),
    }


@cache
def _lookalikes() -> dict[str, str]:
    """For each character that a hurried typist may put for others, a pattern that takes them all."""
    groups = {"'": "'’‘ʼ", "d": "đĐ", "i": "ı", "l": "łŁ", "o": "øØ"}
    for letter in map(chr, [*range(0x41, 0x250), *range(0x1E00, 0x1F00)]):
        plain = unicodedata.normalize("NFD", letter)[0].lower()
        if plain.isascii() and plain.isalpha():
            groups[plain] = groups.get(plain, "") + letter
    return {each: f"[{group}]" for group in groups.values() for each in group}


def _loosely(word: str) -> str:
    return "".join(_lookalikes().get(each) or re.escape(each) for each in word)


def _matching(text: str, *, loose: bool) -> Q:
    try:
        return Q(pk=UUID(text))  # as the log names a voter
    except ValueError:
        pass
    found = Q()
    for word in text.replace(",", " ").split()[:5]:
        # SQLite ignores case only in ASCII.
        spellings = {word} if word.isascii() else {word, word.lower(), word.title(), word.upper()}
        in_name = [("name__icontains", each) for each in spellings]
        if loose:
            in_name.append(("name__regex", _loosely(word)))
        found &= Q(*in_name, email__contains=word.lower(), _connector=Q.OR)
    return found


def on_roll(election: Election) -> QuerySet[Voter]:
    """An open link's voters are nameless, and have no roll to be on."""
    voters = election.voters.all() if election.electorate == Electorate.ROLL else election.voters.none()
    # By position alone, which the index can give without sorting. Erasing leaves no positions.
    return voters.order_by("id" if election.erased_at else "position")


def matching(election: Election, search: str) -> QuerySet[Voter]:
    # At a meeting's door, names are typed as they are heard. An election's roll may be too long for that.
    return on_roll(election).filter(_matching(search, loose=election.is_meeting))


def listed(election: Election, search: str, show: str, section: str = "") -> QuerySet[Voter]:
    """`show` is one of `filters`, and `section` a section's name."""
    _label, condition = filters(election).get(show, ("", Q(pk=None)))
    if section:
        key, texts = section_key(section), sections.combinations(election.pk)
        condition &= Q(sections__in=[text for text in texts if key in sections.keys_in(text)])
    return matching(election, search).filter(condition).prefetch_related(recorded_mail())


def roll_file(election: Election) -> HttpResponse:
    """It leaves out holders who are not members: importing the file would give them a vote."""
    columns = {"Name": "name", "Email": "email", "Weight": "weight", "Voted": "voted", "On paper": "on_paper"}
    if election.max_proxies:
        columns["Voted by holder"] = "by_proxy"
    members = on_roll(election).filter(has_vote=True)
    found = list(members.values_list(*columns.values(), "sections", "holder"))
    header, rows = list(columns), [list(each[:-2]) for each in found]
    if any(each[-2] for each in found):
        header.append("Sections")
        for row, each in zip(rows, found, strict=True):
            row.append(sections.as_cell(each[-2]))
    if any(each[-1] for each in found):
        header.append("Proxy")
        known_as = _known_as(election, [email for _name, email, *_rest in found])
        for row, each in zip(rows, found, strict=True):
            row.append(known_as.get(each[-1]))
    return csv_file(election, "roll", header, rows)


def _known_as(election: Election, addresses: list[str]) -> dict[UUID, str]:
    """How a list names each holder: by address, unless they have none that is theirs alone."""
    held = election.voters.filter(holder__isnull=False).values("holder")
    holders = list(
        Voter.objects.filter(pk__in=held).order_by().values_list("pk", "name", "email", "has_vote")
    )
    shared = Counter([*addresses, *(email for _pk, _name, email, has_vote in holders if not has_vote)])
    return {pk: email if email and shared[email] == 1 else name for pk, name, email, _has_vote in holders}
