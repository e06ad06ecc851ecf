import io

import pytest
from django.urls import reverse
from PIL import Image

from elections import lifecycle, photos
from elections.exceptions import Conflict, Refused
from elections.models import Photo
from tests import factories


def encoded(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


RED = encoded(Image.new("RGB", (40, 40), "red"))


@pytest.fixture
def candidate(owner):
    return factories.draft(owner).contests.get().candidates.first()


def kept(candidate):
    return Image.open(io.BytesIO(Photo.objects.get(candidate=candidate).jpeg))


def test_a_photo_is_turned_upright_shrunk_and_stripped(candidate, owner):
    exif = Image.Exif()
    exif[0x0112], exif[0x013B] = 6, "Private name"  # orientation, and the photographer
    upload = encoded(Image.new("RGB", (2000, 1000)), "JPEG", exif=exif, comment="Private note")
    photos.set_photo(candidate, upload + b"Private tail", by=owner)
    assert (kept(candidate).format, kept(candidate).size) == ("JPEG", (240, 480))
    assert b"Private" not in bytes(Photo.objects.get().jpeg)
    assert not kept(candidate).getexif()


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "grey"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", 255),
        ("I;16", 32768, "PNG", 128),
        ("CMYK", (0, 0, 0, 127), "JPEG", 128),
        ("L", 60, "GIF", 60),
        ("RGB", (90, 90, 90), "WEBP", 90),
    ],
)
def test_each_kind_of_image_keeps_its_look(candidate, owner, mode, colour, kind, grey):
    photos.set_photo(candidate, encoded(Image.new(mode, (20, 20), colour), kind), by=owner)
    assert kept(candidate).getpixel((5, 5)) == pytest.approx((grey,) * 3, abs=3)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "could not be read"),
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "could not be read"),
        (lambda: encoded(Image.effect_noise((200, 200), 50))[:2000], "could not be read"),
        (lambda: encoded(Image.new("RGB", (9, 9)), "TIFF"), "Use a JPEG"),
        (lambda: RED + bytes(15_000_000), "limit of 15 MB"),
        (lambda: encoded(Image.new("1", (8000, 7000))), "limit of 52 megapixels"),
    ],
)
def test_a_bad_upload_is_refused_and_the_old_photo_stays(candidate, owner, make, message):
    photos.set_photo(candidate, RED, by=owner)
    with pytest.raises(Refused, match=message):
        photos.set_photo(candidate, make(), by=owner)
    assert kept(candidate).size == (40, 40)


def test_a_photo_is_served_at_an_address_that_changes_with_it(client, candidate, owner):
    def address():
        return reverse("ballots:photo", args=[candidate.pk, candidate.photo_version])

    photos.set_photo(candidate, RED, by=owner)
    first = address()
    response = client.get(first)
    assert (response["Content-Type"], response.content) == ("image/jpeg", bytes(Photo.objects.get().jpeg))
    assert "immutable" in response["Cache-Control"]
    photos.set_photo(candidate, encoded(Image.new("RGB", (40, 40), "blue")), by=owner)
    second = address()
    assert [client.get(each).status_code for each in (first, second)] == [404, 200]
    photos.remove_photo(candidate, by=owner)
    assert client.get(second).status_code == 404
    assert not Photo.objects.exists()


def test_photos_are_frozen_once_voting_closes(candidate, owner):
    lifecycle.open_voting(candidate.contest.election, by=owner)
    lifecycle.close(candidate.contest.election, by=owner)
    with pytest.raises(Conflict):
        photos.set_photo(candidate, RED, by=owner)
    with pytest.raises(Conflict):
        photos.remove_photo(candidate, by=owner)
