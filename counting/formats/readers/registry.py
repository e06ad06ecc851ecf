"""The formats that are read. To add one, write its module and list it here."""

from typing import Protocol

from counting.formats.decoding.document import Document
from counting.formats.readers import abif, blt, old_preflib, preflib
from counting.formats.readers.ballot_file import BallotFile


class TextFormat(Protocol):
    """A module that reads a format with a syntax of its own."""

    def recognises(self, document: Document) -> bool: ...

    def read(self, document: Document) -> BallotFile: ...


# Tried in order. A file that none of them recognises is a table.
TEXT_FORMATS: list[TextFormat] = [preflib, old_preflib, blt, abif]

READABLE = (
    "a table of ballots (CSV, TSV, .xlsx, .xls or .ods, also from Google Forms, Microsoft Forms, "
    "SurveyMonkey, Typeform, Jotform, Qualtrics, BetterVoting, CIVS or Elekto), PrefLib, BLT and ABIF"
)
