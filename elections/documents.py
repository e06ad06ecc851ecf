"""The PDF that an introduction or a contest can carry. It is only ever served as a download."""

import hashlib
import re
import unicodedata
from functools import lru_cache
from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from accounts.models import User
from elections import amendments, audit_log, locks
from elections.exceptions import Conflict, Refused
from elections.models import Contest, Document, Election, State
from elections.validation import one_line

# A hall full of phones may fetch it at once.
MAX_MEGABYTES = 5
PDF = "application/pdf"

Listing = dict[UUID | None, Document]


def listed(election: Election) -> Listing:
    """By contest, the introduction's under None, and without their bytes. They are shared: change nothing."""
    if election.state == State.OPEN:
        return _remembered(election, election.revision)
    return _loaded(election)


def _loaded(election: Election) -> Listing:
    return {each.contest_id: each for each in election.documents.defer("pdf")}


@lru_cache(maxsize=32)
def _remembered(election: Election, revision: UUID | None) -> Listing:
    return _loaded(election)


def attach(election: Election, contest: Contest | None, name: str, data: bytes, *, by: User) -> Document:
    """Give the contest, or else the introduction, this document in place of any other."""
    _check(data)
    new = {"name": safe_name(name), "size": len(data), "sha256": hashlib.sha256(data).hexdigest()}
    with transaction.atomic():
        old = _locked(election, contest)
        if old and (old.name, old.sha256) == (new["name"], new["sha256"]):
            return old
        # The id stays, so that a ballot which is already on a screen leads to the new file.
        document = election.documents.update_or_create(contest=contest, defaults={"pdf": data, **new})[0]
        _record(election, contest, old, document, by)
    return document


@transaction.atomic
def remove(election: Election, contest: Contest | None, *, by: User) -> None:
    if old := _locked(election, contest):
        _record(election, contest, old, None, by)
        old.delete()


def _locked(election: Election, contest: Contest | None) -> Document | None:
    """The present document, if it may change."""
    locks.lock(election, State.DRAFT, State.OPEN)
    if election.is_meeting:
        raise Conflict(_("A meeting has no ballot of its own. Attach the document to one of its votes."))
    if contest and not election.contests.filter(pk=contest.pk).exists():
        raise Refused(_("That contest has been removed."))
    if election.state == State.OPEN:
        if contest:
            raise Conflict(_("A contest's document is frozen with its wording once voting is open."))
        amendments.begin_on_introduction(election)
    return _loaded(election).get(contest.pk if contest else None)


def _record(
    election: Election, contest: Contest | None, old: Document | None, new: Document | None, by: User
) -> None:
    words = {"name": new or old, "place": f'"{contest.title}"' if contest else _("the introduction")}
    text = (_("Attached %(name)s to %(place)s.") if new else _("Removed %(name)s from %(place)s.")) % words
    if old and new:
        text += " " + _("It replaces %s.") % old.name
    action = "document_set" if new else "document_removed"
    audit_log.record(
        election,
        by,
        amendments.Subject.DOCUMENT.action if election.state == State.OPEN else action,
        text,
        **(audit_log.about(contest) if contest else {}),
        document=new and fingerprint(new),
        old_document=old and fingerprint(old),
    )


def fingerprint(document: Document) -> dict[str, str]:
    return {"name": document.name, "sha256": document.sha256}


def _check(data: bytes) -> None:
    if len(data) > MAX_MEGABYTES * 1_000_000:
        message = _("The document is over the limit of %d MB. Make it smaller, or link to it in the text.")
        raise Refused(message % MAX_MEGABYTES, field="document")
    if not re.match(rb"(\xef\xbb\xbf)?\s{0,20}%PDF-\d\.\d", data):
        raise Refused(_("That file is not a PDF. Export or print it as a PDF first."), field="document")
    # Some programs pad the file, or add a little after its end.
    if b"%%EOF" not in data.rstrip(b"\0")[-4096:]:
        raise Refused(_("That PDF is cut short. Save or download it again."), field="document")


def safe_name(given: str) -> str:
    """One that every system can save, that ends in .pdf, and that cannot be made to look otherwise."""
    name = unicodedata.normalize("NFC", one_line(re.split(r"[/\\]", given)[-1]))
    kept = "".join(each for each in name if each.isprintable() and each not in '<>:"|?*%')
    stem = re.sub(r"\.pdf$", "", kept, flags=re.IGNORECASE)
    # File systems limit a name in bytes.
    return f"{stem[:96].encode()[:200].decode(errors='ignore').strip('. ') or 'document'}.pdf"


def copy(original: Election | Contest, to: Election | Contest) -> None:
    """From a contest to a contest, or from an election's introduction to another's."""
    if file := Document.objects.filter(**_place(original)).values("name", "size", "sha256", "pdf").first():
        Document.objects.create(**_place(to), **file)


def _place(where: Election | Contest) -> dict[str, UUID | None]:
    if isinstance(where, Contest):
        return {"election_id": where.election_id, "contest_id": where.pk}
    return {"election_id": where.pk, "contest_id": None}


def download(document: Document) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(True, document.name),
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(bytes(document.pdf), PDF, headers=headers)
