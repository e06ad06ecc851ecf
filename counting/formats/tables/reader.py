"""Finding the contests in a table, or in the sheets of a workbook."""

from dataclasses import replace

from counting.errors import BallotFileError
from counting.formats.decoding.document import UnknownContentError
from counting.formats.layout import Doubt, Layout
from counting.formats.readers.ballot_file import BallotFile
from counting.formats.sheets.sheet import Sheet, sheet_named
from counting.formats.tables.preview import Examination, preview
from counting.formats.tables.sheet_reader import NoBallotsError, SheetReading, read_sheet
from counting.formats.text import listing, quote


def read_tables(sheets: list[Sheet], given: Layout) -> Examination:
    if not sheets:
        raise UnknownContentError("it is empty")
    names = [sheet.name for sheet in sheets if sheet.name]
    if given.sheet is not None:
        sheets = [sheet_named(sheets, given.sheet)]
    elif len(sheets) > 1 and (given.columns or given.skip or given.header_row is not None):
        raise BallotFileError(f'The layout needs a "sheet", since there are several: {listing(names, 30)}.')
    readings = [read_sheet(sheet, given) for sheet in sheets]
    read = [reading for reading in readings if not reading.fault]
    failure = _failure(readings, read)
    shown = failure or next((reading for reading in read if reading.doubts), _main(read)[0])
    doubts = _doubts(shown, len(sheets) > 1)
    if failure is None:
        return Examination(_combined(readings, read), "", doubts, preview(shown, names))
    if isinstance(failure.fault, NoBallotsError) and given == Layout(encoding=given.encoding):
        if _is_prose(failure.sheet):
            raise UnknownContentError("it is text, but not a table")
        if not len(failure.body):
            raise UnknownContentError("it has a row of names, but no ballots under it")
    where = f"Sheet {quote(failure.sheet.name)}: " if len(sheets) > 1 else ""
    return Examination(None, f"{where}{failure.fault}", doubts, preview(shown, names))


def _main(read: list[SheetReading]) -> list[SheetReading]:
    return [reading for reading in read if not all(each.minor for each in reading.contests)] or read


def _failure(readings: list[SheetReading], read: list[SheetReading]) -> SheetReading | None:
    failed = [reading for reading in readings if reading.fault]
    longest = max((len(reading.sheet) for reading in _main(read)), default=0)
    for reading in failed:
        # A summary must never be counted because the ballots themselves have a fault.
        if len(reading.sheet) >= longest and not isinstance(reading.fault, NoBallotsError):
            return reading
    return None if read else failed[0]


def _is_prose(sheet: Sheet) -> bool:
    lines = [" ".join(row).split() for row in sheet.top(20)]
    is_ragged = len(sheet.columns) == 1 or sheet.columns[-1].filled <= len(sheet) / 2
    return not sheet.name and is_ragged and sum(map(len, lines)) > 6 * len(lines)


def _doubts(reading: SheetReading, is_one_of_several: bool) -> list[Doubt]:
    """An answer about columns is for one sheet, so among several it names its own."""
    if not is_one_of_several:
        return reading.doubts
    doubts = []
    for doubt in reading.doubts:
        is_general = set(doubt.answers[0].change) <= {"words", "repeats"}
        own = {} if is_general else {"sheet": reading.sheet.name}
        answers = [replace(answer, change=own | answer.change) for answer in doubt.answers]
        doubts.append(
            replace(doubt, question=f"Sheet {quote(reading.sheet.name)}: {doubt.question}", answers=answers)
        )
    return doubts


def _combined(readings: list[SheetReading], read: list[SheetReading]) -> BallotFile:
    main = _main(read)
    contests = []
    for reading in read:
        sheet = "" if main == [reading] else reading.sheet.name
        contests += [
            replace(each, title=": ".join(filter(None, [sheet, each.title])), layout=reading.layout)
            for each in reading.contests
        ]
    doubts = [doubt for reading in read for doubt in _doubts(reading, len(readings) > 1)]
    notices = [notice for reading in read for notice in reading.notices]
    notices += [
        f"The sheet {quote(reading.sheet.name)} could not be read as ballots, and was left out."
        for reading in readings
        if reading.fault
    ]
    notices += [
        f"Rows that the workbook hides ({len(reading.sheet.hidden):,}) were read like the others."
        for reading in read
        if reading.sheet.hidden
    ]
    return BallotFile(
        main[0].format,
        sorted(contests, key=lambda contest: contest.minor),
        [header for reading in read for header in reading.left_out],
        list(dict.fromkeys(notices)),
        doubts,
    )
