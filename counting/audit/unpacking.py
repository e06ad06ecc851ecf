"""Reads a bundle back, trusting nothing in it."""

import csv
import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any

import numpy as np

from counting import Ballots
from counting.audit.bundle import BUNDLE_FORMAT, MANIFEST
from counting.election import Contest

MAX_BYTES = 2_000_000_000


class BundleError(ValueError):
    """The bundle, or one of its files, cannot be read."""


def unzip(source: Path | IO[bytes]) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(source) as zipped:
            members = [member for member in zipped.infolist() if not member.is_dir()]
            if sum(member.file_size for member in members) > MAX_BYTES:
                raise BundleError(f"The bundle unpacks to more than the limit of {MAX_BYTES:,} bytes.")
            files = {member.filename: zipped.read(member) for member in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError) as error:
        raise BundleError(f"This is not an audit bundle, or it is damaged: {error}.") from None
    if len(files) != len(members):
        raise BundleError("The bundle holds two files of one name.")
    if MANIFEST not in files:
        raise BundleError(f"This is not an audit bundle: it has no {MANIFEST}.")
    return files


def read_json(files: dict[str, bytes], name: str) -> dict[str, Any]:
    try:
        value = json.loads(files[name])
        version = value["format"]
    except (KeyError, TypeError, ValueError, RecursionError):
        raise BundleError(f"{name} is missing, or is not JSON with a format number.") from None
    if version != BUNDLE_FORMAT:
        raise BundleError(f"{name} has format {version!r}, which needs a newer version of Hustings.")
    return value


def read_contest(files: dict[str, bytes], name: str, rules: dict[str, Any]) -> Contest:
    width = len(rules["candidates"]) + 1
    rows = csv.reader(io.TextIOWrapper(io.BytesIO(files[name]), "utf-8", newline=""))
    try:
        next(rows, None)
        table = np.fromiter((_numbers(row, width) for row in rows), np.dtype((float, (width,))))
    except (ValueError, csv.Error):
        raise BundleError(f"{name}, line {rows.line_num}: expected a weight and {width - 1} marks.") from None
    weights = table[:, 0]
    ballots = Ballots.from_matrix(
        rules["candidates"],
        table[:, 1:],
        None if (weights == 1).all() else weights,
        withdrawn=rules["withdrawn"],
        title=rules["title"],
        lot_names=rules["lot_names"],
    )
    return Contest(ballots, rules["options"], rules["exclude_winners"], rules["reopens_nominations"])


def _numbers(row: list[str], width: int) -> list[float]:
    if len(row) != width:
        raise ValueError
    return [float(cell) for cell in row]
