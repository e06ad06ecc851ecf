"""The organisation that holds an election: its name, logo, contact address and language.

All but the logo are settings, which `configuration.change` changes.
"""

import hashlib
import io

from django.db import transaction
from django.utils.translation import gettext as _
from PIL import Image, ImageOps, ImageStat

from accounts.models import User
from elections import audit_log, images, locks
from elections.exceptions import Refused
from elections.models import Election, Logo, Role

SETTINGS = ("organisation", "reply_to", "language")

# Pixels: three times the size at which pages show it, which is enough for print.
LOGO_SIZE = (480, 144)
# Every ballot and email carries the logo. To fit in this it gives up colours, and then size.
LOGO_BYTES = 10_000
# Logos are shown on white. One whose every part is brighter than this gets a dark ground.
TOO_PALE = 215
DARK_GROUND = "#1b1f24"


def latest_of(user: User) -> Election | None:
    """The last election that the user ran, if it has a name or a logo to pass on."""
    theirs = Election.objects.filter(
        memberships__user=user, memberships__role__in=[Role.OWNER, Role.ORGANISER], meeting=None
    )
    last = theirs.first()
    return last if last and (last.organisation or last.logo_version) else None


@transaction.atomic
def pass_on(source: Election, target: Election) -> None:
    """Give `target`, which is already saved, the name, logo, contact address and language of `source`."""
    for name in SETTINGS:
        setattr(target, name, getattr(source, name))
    target.save(update_fields=SETTINGS)
    copy_logo(source, target)


def update_votes(meeting: Election) -> None:
    """A meeting's votes follow each change of its organisation."""
    if meeting.is_meeting:
        for vote in meeting.votes.all():
            pass_on(meeting, vote)


def copy_logo(source: Election, target: Election) -> None:
    if source.logo_version != target.logo_version:
        _store(target, logo_of(source))


def logo_of(election: Election) -> bytes | None:
    """The logo as a PNG file."""
    logo = Logo.objects.filter(election=election).first() if election.logo_version else None
    return bytes(logo.png) if logo else None


def set_logo(election: Election, data: bytes, *, by: User) -> None:
    save_logo(election, redrawn(data), by=by)


@transaction.atomic
def save_logo(election: Election, png: bytes | None, *, by: User) -> None:
    """Store what `redrawn` gave, or with None remove the logo."""
    locks.lock(election)
    before = election.logo_version
    _store(election, png)
    if election.logo_version != before:
        update_votes(election)
        if png:
            audit_log.record(election, by, "logo_set", _("Set the logo."))
        else:
            audit_log.record(election, by, "logo_removed", _("Removed the logo."))


def _store(election: Election, png: bytes | None) -> None:
    election.logo_version = hashlib.sha256(png).hexdigest()[:16] if png else ""
    election.save(update_fields=["logo_version"])
    Logo.objects.filter(election=election).delete()
    if png:
        Logo.objects.create(election=election, version=election.logo_version, png=png)


def redrawn(data: bytes) -> bytes:
    """An upload as a small PNG file. Call it before taking the lock, which on SQLite holds up every voter."""
    image = images.read(data, 2 * LOGO_SIZE[0], field="logo")
    visible = image.getchannel("A").point(lambda alpha: 255 * (alpha > 16))
    if not (box := visible.getbbox()):
        raise Refused(_("The logo is wholly transparent. Choose another file."), field="logo")
    is_pale = ImageStat.Stat(image.convert("L"), visible).extrema[0][0] > TOO_PALE
    is_cut_out = visible.getextrema()[0] == 0
    image = image.crop(box)
    if is_pale and is_cut_out:
        image = ImageOps.expand(image, max(image.height // 8, 1))
        image = Image.alpha_composite(Image.new("RGBA", image.size, DARK_GROUND), image)
    image.thumbnail(LOGO_SIZE)
    # A new image has none of the upload's metadata.
    clean = Image.frombytes("RGBA", image.size, image.tobytes())
    png = _as_png(clean)
    while len(png) > LOGO_BYTES:
        png = _as_png(clean.quantize())
        clean = ImageOps.scale(clean, 0.85)
    return png


def _as_png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", optimize=True)
    return file.getvalue()
