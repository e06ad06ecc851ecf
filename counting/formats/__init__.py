"""Reading the files that people have, and writing the ones that they need. See docs/files.md."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from counting.ballots.matrix import Ballots
from counting.errors import BallotFileError
from counting.formats.decoding.document import Document, Source, UnknownContentError, open_document
from counting.formats.layout import Doubt, Layout
from counting.formats.placeholder_names import without_blanks
from counting.formats.readers.ballot_file import BallotFile, Contest
from counting.formats.readers.registry import READABLE, TEXT_FORMATS
from counting.formats.sheets.reader import read_sheets
from counting.formats.tables.preview import Examination
from counting.formats.tables.reader import read_tables

__all__ = ["BallotFile", "Contest", "Doubt", "Examination", "Layout", "examine", "read_ballots", "survey"]

GivenLayout = Layout | Mapping[str, Any] | None


def read_ballots(source: Source, contest: int | str | None = None, *, layout: GivenLayout = None) -> Ballots:
    """Read a path or a binary file. `contest` picks one of several, by its number (from 1) or title."""
    return survey(source, layout=layout).choose(contest).ballots


def survey(source: Source, *, layout: GivenLayout = None) -> BallotFile:
    """Read every contest in a path or a binary file, and say what was understood and what left out.

    `layout` corrects any part of how a table is read. Doubts that it leaves open are among the notices.
    """
    return examine(source, layout=layout).ballot_file()


def examine(source: Source, *, layout: GivenLayout = None) -> Examination:
    """As `survey`, but a table that cannot be read is returned with its problem, so that it can be shown."""
    given = layout if isinstance(layout, Layout) else Layout.from_dict({} if layout is None else layout)
    try:
        with open_document(source, given.encoding) as document:
            examined = _read(document, given)
    except UnknownContentError as error:
        raise BallotFileError(f"This is not a ballot file: {error}. We read {READABLE}.") from None
    if found := examined.found:
        contests = [without_blanks(contest, given) for contest in found.contests]
        return replace(
            examined, found=replace(found, contests=contests, notices=document.notices + found.notices)
        )
    return examined


def _read(document: Document, given: Layout) -> Examination:
    given = replace(given, encoding=document.code_page)
    # A layout that describes columns says that the file is a table, whatever it resembles.
    if not (document.is_workbook or given.columns):
        for format in TEXT_FORMATS:
            if format.recognises(document):
                found = format.read(document).typed(given)
                return Examination(found, "", found.doubts, None)
    return read_tables(read_sheets(document), given)
