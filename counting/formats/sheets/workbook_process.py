"""Turn a workbook on standard input into lines of JSON: a sheet's name, its rows with their numbers, and
the numbers of those that are hidden.

This runs as a process of its own. Calamine lays a sheet out in full, so a tiny file with one
far-away cell makes it ask for gigabytes and abort, which must not take a server with it.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from xml.etree import ElementTree

MEMORY = 900_000_000
LOCKED = 3
TOO_LARGE = 4

Hidden = dict[str, list[int]]  # by the sheet's name
Errors = dict[tuple[str, int], dict[int, str]]  # by the sheet's name and the row's number, then the column
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"[^<>]*>')
_ERROR_CELL = re.compile(rb'(<c [^<>]{0,99})t="e"')


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell)


def _with_errors_as_text(content: bytes) -> bytes:
    """Calamine gives a cell such as #N/A as empty, which would pass for a candidate left unmarked."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        names = package.namelist()
        if not any(_ERROR_CELL.search(package.read(name)) for name in names if "worksheets/" in name):
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as changed:
            for name in names:
                changed.writestr(name, _ERROR_CELL.sub(rb'\1t="str"', package.read(name)))
    return copy.getvalue()


def _hidden_rows(content: bytes) -> Hidden:
    """Calamine does not report them."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as package,
        suppress(KeyError, ValueError, ElementTree.ParseError),
    ):
        return _hidden_in_ods(package) if "content.xml" in package.namelist() else _hidden_in_xlsx(package)
    return {}


def _hidden_in_xlsx(package: zipfile.ZipFile) -> Hidden:
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    hidden = {}
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        rows = _HIDDEN_ROW.findall(package.read(f"xl/{parts[_attribute(sheet, 'id')]}"))
        hidden[sheet.get("name", "")] = [int(n) for row in rows for n in re.findall(rb' r="(\d+)"', row)]
    return hidden


def _hidden_in_ods(package: zipfile.ZipFile) -> Hidden:
    content = package.read("content.xml")
    hidden: Hidden = {}
    if not re.search(rb'visibility="(filter|collapse)"', content):
        return hidden
    for table in ElementTree.fromstring(content).iterfind(".//{*}table"):
        numbers, number = hidden.setdefault(_attribute(table, "name"), []), 1
        for row in table.iterfind(".//{*}table-row"):
            repeats = int(_attribute(row, "number-rows-repeated") or 1)
            if _attribute(row, "visibility") in ("filter", "collapse") and any(row.itertext()):
                numbers += range(number, number + repeats)
            number += repeats
    return hidden


def _attribute(element: ElementTree.Element, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith(f"}}{name}")), "")


def _unreported_in_xls(content: bytes) -> tuple[Hidden, Errors]:
    """The hidden rows and the failed formulas. Calamine reads some files that xlrd cannot."""
    import xlrd

    hidden: Hidden = {}
    errors: Errors = {}
    with suppress(Exception):  # xlrd has no one error for a file that it cannot read.
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        for sheet in book.sheets():
            hidden[sheet.name] = [at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden]
            for at in range(sheet.nrows):
                for column, cell in enumerate(sheet.row(at)):
                    if cell.ctype == xlrd.XL_CELL_ERROR:
                        text = xlrd.error_text_from_code.get(cell.value, "#N/A")
                        errors.setdefault((sheet.name, at + 1), {})[column] = text
    return hidden, errors


def _convert() -> None:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    content = sys.stdin.buffer.read()
    is_zip = content.startswith(b"PK")
    try:
        workbook = CalamineWorkbook.from_filelike(
            io.BytesIO(_with_errors_as_text(content) if is_zip else content)
        )
    except PasswordError:
        sys.exit(LOCKED)
    hidden, errors = (_hidden_rows(content), {}) if is_zip else _unreported_in_xls(content)
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        print(json.dumps(about.name))
        print(json.dumps({"hidden": hidden.get(about.name, [])}))
        margin = [""] * sheet.start[1]
        for number, row in enumerate(sheet.iter_rows(), 1):
            if failed := errors.get((about.name, number)):
                row = [failed.get(column, cell) for column, cell in enumerate(row, len(margin))]
            if row.count("") < len(row):
                while row[-1] == "":
                    row.pop()
                print(json.dumps([number, margin + [_text(cell) for cell in row]]))


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Not every system can set limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    try:
        _convert()
    except MemoryError:
        sys.exit(TOO_LARGE)
