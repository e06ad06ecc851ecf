"""Writes and reads the audit bundle, whose layout docs/audit.md describes."""

import csv
import hashlib
import io
import json
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, islice
from typing import IO, Any

import numpy as np

from counting import Ballots
from counting.arithmetic import Array, blocks
from counting.audit.archive import Archive, BundleError
from counting.ballots.matrix import checked_marks
from counting.election import Contest, no_candidates, shuffled
from counting.limits import MAX_CANDIDATES, MAX_MARKS, MAX_ROWS
from counting.result_types import Outcome

BUNDLE_FORMAT = 2
READABLE_FORMATS = (1, 2)
LATER_RULES = ("if_unopposed", "on_tie", "casting_votes", "wording")  # which format 1 did not have
MANIFEST = "manifest.json"
ELECTION, RESULT, RECEIPTS, LOG = "election.json", "result.json", "receipts.txt", "log.json"
OPENING = "opening.json"
LONGEST_LINE = 20_000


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
        "if_unopposed": contest.if_unopposed,
        "on_tie": contest.on_tie,
        "casting_votes": contest.casting_votes,
        "wording": contest.wording,
    }


def pack(
    *,
    facts: Mapping[str, Any],
    contests: Sequence[Contest],
    outcomes: Sequence[Outcome],
    receipts: Sequence[str],
    log: Sequence[Mapping[str, Any]],
    opening: str | None = None,
) -> tuple[bytes, str]:
    """The zip, and the SHA-256 of its manifest."""
    files = {
        ELECTION: _json({**facts, "contests": [_rules(contest) for contest in contests]}),
        **{ballots_file(n): _ballots_csv(shuffled(contest.ballots)) for n, contest in enumerate(contests, 1)},
        RECEIPTS: "".join(f"{receipt}\n" for receipt in receipts).encode(),
        RESULT: _json({"contests": outcomes}),
        LOG: _json({"entries": log}),
        **({OPENING: opening.encode()} if opening else {}),
    }
    manifest = _json({"files": {name: sha256(data) for name, data in files.items()}})
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, data in {MANIFEST: manifest, **files}.items():
            zipped.writestr(name, data)
    return archive.getvalue(), sha256(manifest)


def read_json(files: Archive, name: str) -> dict[str, Any]:
    data = files.read(name) if name in files.sizes else b""
    try:
        value = json.loads(data)
        version = value["format"]
    except (KeyError, TypeError, ValueError, RecursionError):
        raise BundleError(f"{name} is missing, or is not JSON with a format number.") from None
    if version not in READABLE_FORMATS:
        raise BundleError(f"{name} has format {version!r}, which needs a newer version of Hustings.")
    return value


def read_contest(files: Archive, name: str, rules: dict[str, Any]) -> Contest:
    marks, weights = _read_ballots(files, name, rules["candidates"])
    if not rules["candidates"] and not len(marks):
        ballots = no_candidates(rules["title"])
    else:
        ballots = Ballots.from_matrix(
            rules["candidates"],
            marks,
            None if (weights == 1).all() else weights,
            withdrawn=rules["withdrawn"],
            title=rules["title"],
            lot_names=rules["lot_names"],
        )
    later = {key: rules[key] for key in LATER_RULES if key in rules}
    return Contest(ballots, rules["options"], rules["exclude_winners"], rules["reopens_nominations"], **later)


def _read_ballots(files: Archive, name: str, candidates: list[str]) -> tuple[Array, Array]:
    """The marks and the weights. Each block is narrowed as it is read, mostly to one byte a mark."""
    width, most = len(candidates) + 1, min(MAX_ROWS, MAX_MARKS // max(len(candidates), 1))
    if len(candidates) > MAX_CANDIDATES:
        raise BundleError(f"{name} has more than the limit of {MAX_CANDIDATES} candidates.")
    if any(lines > most + 1 for lines in accumulate(chunk.count(b"\n") for chunk in files.chunks(name))):
        raise BundleError(f"{name} has more than the limit of {most:,} ballots.")
    marks: list[Array] = []
    weights: list[Array] = []
    with io.TextIOWrapper(files.open(name), "utf-8", newline="") as text:
        rows = csv.reader(_lines(text, most + 1))
        try:
            next(rows, None)
            while not weights or len(weights[-1]):
                block = (_numbers(row, width) for row in islice(rows, 10_000))
                table = np.fromiter(block, np.dtype((float, (width,))))
                marks.append(checked_marks(table[:, 1:], candidates))
                weights.append(table[:, 0].copy())
        except (ValueError, csv.Error):
            place = f"{name}, line {rows.line_num}"
            raise BundleError(f"{place}: expected a weight and {width - 1} marks.") from None
    return np.concatenate(marks), np.concatenate(weights)


def _lines(text: IO[str], most: int) -> Iterator[str]:
    for number, line in enumerate(iter(partial(text.readline, LONGEST_LINE), "")):
        if len(line) == LONGEST_LINE or number == most:
            raise ValueError
        yield line


def _numbers(row: list[str], width: int) -> list[float]:
    if len(row) != width:
        raise ValueError
    return [float(cell) for cell in row]
