"""Keeps an uploaded file's ballots until they are counted or expire.

The file is needed for as long as its reading may be corrected, but it can say who voted for whom. So it
and its first rows are stored encrypted, under a key that only the uploader's browser holds.
"""

import json
import zlib
from dataclasses import asdict, dataclass
from datetime import timedelta

from cryptography.fernet import Fernet, InvalidToken
from django.db import transaction
from django.utils import timezone

from accounts.models import User
from ballots import npz
from counting import Ballots
from counting.formats import BallotFile, Doubt, Examination, Layout
from counting.formats.layout import Answer
from counting.formats.tables.preview import PreviewColumn, TablePreview
from counting.methods.registry import BallotType
from desk.models import PendingContest, PendingUpload
from elections.validation import UNSTORABLE

SUMMARY_FORMAT = 2  # Format 1 has no "unranked" or "ballot_type".
READING_FORMAT = 1
KEPT_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Reading:
    """What the organiser has said of the layout, and what came of reading by it."""

    given: Layout
    problem: str
    doubts: list[Doubt]
    table: TablePreview | None


@transaction.atomic
def keep(found: BallotFile | None, name: str, *, by: User) -> PendingUpload:
    summary = {"format": SUMMARY_FORMAT, "name": _text(name)}
    upload = PendingUpload.objects.create(user=by, expires_at=timezone.now() + KEPT_FOR, summary=summary)
    _replace_contests(upload, found)
    return upload


@transaction.atomic
def keep_file(content: bytes, examined: Examination, name: str, *, by: User) -> tuple[PendingUpload, str]:
    """The upload, and the key for the browser to hold."""
    key = Fernet.generate_key().decode()
    upload = keep(None, name, by=by)
    upload.encrypted_file = _encrypted(content, key)
    upload.save(update_fields=["encrypted_file"])
    revise(upload, key, Layout(), examined)
    return upload, key


@transaction.atomic
def revise(upload: PendingUpload, key: str, given: Layout, examined: Examination) -> None:
    """Store a new reading. While it has a problem or a doubt, there is no contest to count."""
    table = examined.table
    stored = {
        "format": READING_FORMAT,
        "given": given.to_dict(),
        "problem": examined.problem,
        "doubts": [asdict(doubt) for doubt in examined.doubts],
        "table": table and asdict(table) | {"layout": table.layout.to_dict()},
    }
    encrypted = upload.encrypted_reading = _encrypted(json.dumps(stored).encode(), key)
    if PendingUpload.objects.filter(pk=upload.pk).update(encrypted_reading=encrypted):
        _replace_contests(upload, None if examined.doubts else examined.found)


def keep_typed(upload: PendingUpload, number: int, fields: dict[str, list[str]]) -> None:
    """Keep what was typed for one contest, for when the file has been read again."""
    kept = {name: list(map(_text, values)) for name, values in fields.items()}
    upload.summary |= {"typed": {"number": number, "fields": kept}}
    PendingUpload.objects.filter(pk=upload.pk).update(summary=upload.summary)


def typed_for(upload: PendingUpload, number: int) -> dict[str, list[str]]:
    return upload.summary["typed"]["fields"] if _typed_number(upload) == number else {}


def number_in_hand(upload: PendingUpload) -> int:
    """The contest to come back to."""
    number = _typed_number(upload)
    return number if number and upload.contests.filter(number=number).exists() else 1


def _typed_number(upload: PendingUpload) -> int | None:
    return upload.summary.get("typed", {}).get("number")


def reading_of(upload: PendingUpload, key: str) -> Reading | None:
    """None in a browser that does not hold the key."""
    if (content := _decrypted(upload.encrypted_reading, key)) is None:
        return None
    stored = json.loads(content)
    doubts = [
        Doubt(each["question"], [Answer(**answer) for answer in each["answers"]], each["blocking"])
        for each in stored["doubts"]
    ]
    if table := stored["table"]:
        columns = [PreviewColumn(**column) for column in table["columns"]]
        table = TablePreview(**table | {"layout": Layout.from_dict(table["layout"]), "columns": columns})
    return Reading(Layout.from_dict(stored["given"]), stored["problem"], doubts, table)


def file_of(upload: PendingUpload, key: str) -> bytes:
    return _decrypted(upload.encrypted_file, key) or b""


def _encrypted(content: bytes, key: str) -> bytes:
    return Fernet(key).encrypt(zlib.compress(content, 1))


def _decrypted(content: bytes | memoryview | None, key: str) -> bytes | None:
    try:
        return zlib.decompress(Fernet(key).decrypt(bytes(content or b"")))
    except (InvalidToken, ValueError):
        return None


def _replace_contests(upload: PendingUpload, found: BallotFile | None) -> None:
    upload.contests.all().delete()
    if found is None:
        return
    upload.summary |= {
        "kind": found.format,
        "left_out": [_text(each) for each in found.left_out],
        "notices": [_text(each) for each in found.notices],
    }
    upload.save(update_fields=["summary"])
    for number, contest in enumerate(found.contests, 1):
        about = {"title": _text(contest.title), "ballot_type": contest.ballot_type}
        store_ballots(PendingContest(upload=upload, number=number, summary=about), contest.ballots)


def store_ballots(contest: PendingContest, ballots: Ballots) -> None:
    contest.summary |= {
        "format": SUMMARY_FORMAT,
        "candidates": [_text(each) for each in ballots.candidates],
        "seats": ballots.seats,
        "withdrawn": [_text(each) for each in ballots.withdrawn],
        "unranked": ballots.unranked,
    }
    contest.arrays = npz.pack(ballots)
    contest.save()


def ballots_of(contest: PendingContest) -> Ballots:
    about = contest.summary
    marks, weights = npz.unpack(contest.arrays)
    return Ballots.from_matrix(
        about["candidates"],
        marks,
        weights,
        seats=about["seats"],
        withdrawn=about["withdrawn"],
        unranked=about.get("unranked"),
    )


def ballot_type_of(contest: PendingContest) -> BallotType:
    return contest.summary.get("ballot_type", "ranked")


def expire() -> None:
    expired = PendingUpload.objects.filter(expires_at__lte=timezone.now())
    if expired.exists():  # Deleting takes SQLite's write lock, even when there is nothing to delete.
        expired.delete()


def _text(text: str) -> str:
    return UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)
