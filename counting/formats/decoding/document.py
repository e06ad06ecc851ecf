"""A file as it arrives: what kind it is, and its text in whichever encoding it was saved."""

import codecs
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, TextIO

from counting.errors import BallotFileError
from counting.formats.decoding.codepages import CODE_PAGES, guess_code_page
from counting.formats.text import CODE_FENCE, tidy
from counting.limits import MAX_ROWS

Source = str | os.PathLike[str] | IO[bytes]

MAX_LINE = 1_000_000
_CHUNK = 1 << 20
_HEADING_LINES = 1000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_KINDS = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*|....ftyp": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": "a compressed archive",
    rb"\{\\rtf": "a word-processor document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|svg|table)[\s>]": "a web page or XML",
}


class UnknownContentError(BallotFileError):
    """Nothing in the file was recognised. The message says what it seems to be instead."""


def too_many_rows() -> BallotFileError:
    return BallotFileError(f"The file has more than {MAX_ROWS:,} rows, which is the limit.")


class Document:
    """Reads the file as often as needed rather than holding it, since it may be very large."""

    def __init__(self, file: IO[bytes], code_page: str | None = None) -> None:
        """`code_page` replaces the guess, for text that is not Unicode."""
        if code_page is not None and code_page not in CODE_PAGES:
            raise BallotFileError(f"The encoding must be one of {', '.join(CODE_PAGES)}.")
        self.file = file
        self.notices: list[str] = []
        self._start = file.read(4096)
        self.is_workbook = self._start.startswith(_WORKBOOKS)
        for signature, kind in _OTHER_KINDS.items():
            if re.match(signature, self._start, re.DOTALL):
                raise UnknownContentError(f"it is {kind}")
        self.line_count = 0
        self._encoding = "utf-8-sig" if self.is_workbook else self._find_encoding(code_page)

    @property
    def code_page(self) -> str | None:
        """The one that the text is read in. None for Unicode and for a workbook."""
        return self._encoding if self._encoding in CODE_PAGES else None

    @contextmanager
    def text(self) -> Iterator[TextIO]:
        """The text from its start, with every kind of line end turned into a line feed."""
        self.file.seek(0)
        stream = io.TextIOWrapper(io.BufferedReader(_Borrowed(self.file)), self._encoding)
        try:
            yield stream
        except UnicodeError:
            raise BallotFileError(
                "The file's text is damaged or cut short. Save it again as CSV UTF-8."
            ) from None

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not empty, tidied, each with its number."""
        with self.text() as stream:
            for number, line in enumerate(iter(lambda: next_line(stream), ""), 1):
                if (line := tidy(line.rstrip())) and not line.startswith(CODE_FENCE):
                    yield number, line

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are not empty: enough to tell one format from another."""
        with self.text() as stream:
            lines = stream.read(1 << 15).split("\n")[:_HEADING_LINES]
        return [line for line in map(tidy, lines) if line and not line.startswith(CODE_FENCE)]

    def _find_encoding(self, code_page: str | None) -> str:
        for mark, encoding in _MARKS.items():
            if self._start.startswith(mark):
                return encoding
        start = self._start.rstrip(b"\0")
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > max(len(start) / 8, 4 * min(even, odd), 1):
            return "utf-16-le" if odd > even else "utf-16-be"
        if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > 2 + len(start) / 50:
            raise UnknownContentError("it is neither text nor a workbook")
        sample = self._scan()
        return self._choose_code_page(sample, code_page) if sample else "utf-8-sig"

    def _scan(self) -> bytes:
        """Count the lines, and return the first stretch of the file that is not UTF-8, if any."""
        self.file.seek(0)
        decoder = codecs.getincrementaldecoder("utf-8")()
        foreign = previous = b""
        while True:
            chunk = self.file.read(_CHUNK)
            end = b"\n" if b"\n" in chunk else b"\r"
            self.line_count += chunk.count(end)
            if len(chunk) == _CHUNK:
                self.line_count -= chunk.count(end + end) + chunk.count(b"\n\r\n")
            if self.line_count > MAX_ROWS + _HEADING_LINES:
                raise too_many_rows()
            try:
                if not foreign:
                    decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError:
                foreign = previous + chunk
            if not chunk:
                return foreign
            previous = chunk

    def _choose_code_page(self, sample: bytes, given: str | None) -> str:
        if self._start.startswith(codecs.BOM_UTF8) or (given is None and _is_partly_utf8(sample)):
            raise self._mixed_encodings()
        if given:
            self._check_code_page(given)
            return given
        page = guess_code_page(sample)
        self.notices.append(
            f"The file does not say how its letters are encoded, and was read as {CODE_PAGES[page]}. "
            "If a name looks wrong, choose another encoding, or save the file as CSV UTF-8."
        )
        return page

    def _check_code_page(self, page: str) -> None:
        self.file.seek(0)
        try:
            for _ in codecs.iterdecode(iter(lambda: self.file.read(_CHUNK), b""), page):
                pass
        except UnicodeError:
            raise BallotFileError(
                f"The file cannot be read as {CODE_PAGES[page]}. Choose another encoding."
            ) from None

    def _mixed_encodings(self) -> BallotFileError:
        self._encoding = "latin-1"
        with self.text() as stream:
            lines = enumerate(iter(lambda: next_line(stream), ""), 1)
            number = next((n for n, line in lines if not _is_utf8(line.encode("latin-1"))), 1)
        return BallotFileError(
            f"Line {number} is in a different encoding from the rest of the file, which is UTF-8. "
            "Retype its accented letters and save the file as CSV UTF-8."
        )


def next_line(stream: TextIO) -> str:
    line = stream.readline(MAX_LINE)
    if len(line) == MAX_LINE:
        raise BallotFileError(f"A line is longer than {MAX_LINE:,} characters, which is the limit.")
    return line


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line


def _is_partly_utf8(sample: bytes) -> bool:
    """Whether it holds more UTF-8 than a code page would give by chance."""
    if re.search(rb"(?<![\x80-\xff])[a-z][\xc3-\xc5][\x80-\xbf]", sample):
        return True
    letters = re.sub("[\0-\x7f]+", "", sample.decode("utf-8", "replace"))
    return len(letters) > 8 * letters.count("\ufffd")


class _Borrowed(io.RawIOBase):
    """Lets a text stream read the caller's file without closing it afterwards."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def open_document(source: Source, code_page: str | None = None) -> Iterator[Document]:
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            try:
                source = stack.enter_context(Path(source).open("rb"))
            except OSError as error:
                raise BallotFileError(f"{source} cannot be opened: {error.strerror}.") from None
        if not isinstance(source.read(0), bytes):
            raise TypeError('Give a path, or a file opened in binary mode ("rb").')
        if not (hasattr(source, "seekable") and source.seekable() and source.tell() == 0):
            copy = stack.enter_context(tempfile.SpooledTemporaryFile(16 * _CHUNK))
            shutil.copyfileobj(source, copy)
            copy.seek(0)
            source = copy
        yield Document(source, code_page)


def pasted_or_uploaded(source: bytes | str, code_page: str | None = None) -> Document:
    content = source.encode(errors="replace") if isinstance(source, str) else source
    return Document(io.BytesIO(content), code_page)
