"""The bundle's layout, which docs/audit.md describes. The manifest lists a SHA-256 for every other file."""

import csv
import hashlib
import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from counting import Ballots
from counting.election import Contest, shuffled
from counting.marks import blocks

BUNDLE_FORMAT = 1
MANIFEST = "manifest.json"
ELECTION, RESULT, RECEIPTS, LOG = "election.json", "result.json", "receipts.txt", "log.json"


def ballots_file(number: int) -> str:
    return f"ballots-{number}.csv"


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _json(value: Mapping[str, Any]) -> bytes:
    return json.dumps({"format": BUNDLE_FORMAT, **value}, ensure_ascii=False, indent=1).encode()


def _ballots_csv(ballots: Ballots) -> bytes:
    """Columns go by number, so that no candidate's name can be misread, or run as a formula."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["weight", *(f"candidate {n}" for n in range(1, len(ballots.candidates) + 1))])
    weights = np.ones(len(ballots.marks), int) if ballots.weights is None else ballots.weights
    for block in blocks(len(weights), 50_000):
        rows = zip(weights[block].tolist(), ballots.marks[block].tolist(), strict=True)
        writer.writerows([weight, *marks] for weight, marks in rows)
    return text.getvalue().encode()


def _rules(contest: Contest) -> dict[str, Any]:
    ballots = contest.ballots
    return {
        "title": ballots.title,
        "candidates": ballots.candidates,
        "lot_names": ballots.lot_names,
        "withdrawn": ballots.withdrawn,
        "options": contest.options,
        "exclude_winners": contest.exclude_winners,
        "reopens_nominations": contest.reopens_nominations,
    }


def pack(
    *,
    facts: Mapping[str, Any],
    contests: Sequence[Contest],
    outcomes: Sequence[Mapping[str, Any]],
    receipts: Sequence[str],
    log: Sequence[Mapping[str, Any]],
) -> tuple[bytes, str]:
    """The zip, and the SHA-256 of its manifest."""
    files = {
        ELECTION: _json({**facts, "contests": [_rules(contest) for contest in contests]}),
        **{ballots_file(n): _ballots_csv(shuffled(contest.ballots)) for n, contest in enumerate(contests, 1)},
        RECEIPTS: "".join(f"{receipt}\n" for receipt in receipts).encode(),
        RESULT: _json({"contests": outcomes}),
        LOG: _json({"entries": log}),
    }
    manifest = _json({"files": {name: sha256(data) for name, data in files.items()}})
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, data in {MANIFEST: manifest, **files}.items():
            zipped.writestr(name, data)
    return archive.getvalue(), sha256(manifest)
