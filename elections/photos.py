"""Candidates' photos. Only the pixels of an upload are kept, drawn afresh as a small JPEG."""

import hashlib
import io

from django.db import transaction
from django.utils.translation import gettext as _
from PIL import Image

from accounts.models import User
from elections import amendments, audit_log, images, locks
from elections.exceptions import Refused
from elections.models import Candidate, Photo, State

LONGEST_SIDE = 480


def set_photo(candidate: Candidate, data: bytes, *, by: User) -> None:
    # Before the lock, which on SQLite would hold up the voters of every other election.
    save_photo(candidate, redrawn(data), by=by)


def remove_photo(candidate: Candidate, *, by: User) -> None:
    save_photo(candidate, None, by=by)


@transaction.atomic
def save_photo(candidate: Candidate, jpeg: bytes | None, *, by: User) -> None:
    """Store a photo that has been `redrawn`, or with None remove the present one."""
    contest = candidate.contest
    election = contest.election
    locks.lock(election, State.DRAFT, State.OPEN)
    if is_late := election.state == State.OPEN:
        amendments.begin_on(candidate)
    row = Candidate.objects.filter(pk=candidate.pk)
    if (old := row.values_list("photo_version", flat=True).first()) is None:
        raise Refused(_("That candidate has been removed."))
    candidate.photo_version = version_of(jpeg) if jpeg else ""
    if candidate.photo_version == old:
        return
    row.update(photo_version=candidate.photo_version)
    if jpeg:
        Photo.objects.update_or_create(candidate=candidate, defaults={"jpeg": jpeg})
        action, text = "photo_set", _("Set the photo of %s.")
    else:
        Photo.objects.filter(candidate=candidate).delete()
        action, text = "photo_removed", _("Removed the photo of %s.")
    audit_log.record(
        election,
        by,
        amendments.Subject.PHOTO.action if is_late else action,
        text % candidate.name,
        **audit_log.about(contest, candidate),
        old_version=old,
        version=candidate.photo_version,
    )


def version_of(jpeg: bytes) -> str:
    return hashlib.sha256(jpeg).hexdigest()[:16]


def redrawn(data: bytes) -> bytes:
    small = images.read(data, LONGEST_SIDE, field="photo")
    # A new image has none of the upload's metadata, such as where it was taken.
    clean = Image.new("RGB", small.size, "white")
    clean.paste(small, mask=small)
    file = io.BytesIO()
    clean.save(file, "JPEG", quality=82, optimize=True)
    return file.getvalue()
