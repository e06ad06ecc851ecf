"""SurveyMonkey: two header rows. A question stands over its first column, and each column's answer below."""

from counting.formats import keywords
from counting.formats.layouts.matrix import names_a_detail
from counting.formats.sheets.cells import is_mark, is_personal, share_of_marks
from counting.formats.sheets.sheet import Column, Sheet
from counting.formats.text import fold, vocabulary

FORMAT = "SurveyMonkey"

_IDS = vocabulary("respondent id, collector id")
_DETAILS = _IDS | vocabulary("start date, end date, ip address, custom data 1")
_WHOLE_ANSWER = vocabulary("response, Antwort, réponse, respuesta")
_FREE_TEXT = ("open ended response", "other please specify")


def is_header(questions: list[str], parts: list[str]) -> bool:
    """The respondent's details have nothing in the second row, wherever their columns stand."""
    details = [part for above, part in zip(questions, parts, strict=True) if fold(above) in _DETAILS]
    if not any(details) and (len(details) > 1 or _IDS & set(map(fold, questions[:2]))):
        return True
    is_a_ballot = any(is_personal(part) or (part and is_mark(part)) for part in parts)
    return "Response" in parts and any(questions) and not is_a_ballot


def headers(questions: list[str], parts: list[str], body: Sheet) -> list[str]:
    """One header for each column, as a form's grid would have it.

    A column that was put among a grid's does not end it, and one that was moved before the first joins that.
    """
    grids = [above for above, part in zip(questions, parts, strict=True) if above and _is_an_item(part)]
    found, question, grid = [], "", grids[0] if grids else ""
    for above, part, column in zip(questions, parts, body.columns, strict=True):
        if above and part:
            question, grid = above, above if _is_an_item(part) else grid
        if fold(part) in _FREE_TEXT:
            found.append(f"{question}: comments")
        elif not _is_an_item(part):
            found.append(above)
        elif not above and _is_about_the_ballot(part, column):
            found.append(part)
        else:
            is_marked = bool(column.counts) and share_of_marks(column) > 1 / 2
            found.append(f"{(grid or question) if is_marked else (question or grid)} [{part}]")
    return found


def _is_an_item(part: str) -> bool:
    return bool(part) and fold(part) not in _WHOLE_ANSWER and fold(part) not in _FREE_TEXT


def _is_about_the_ballot(part: str, column: Column) -> bool:
    """A column that was added with its header in the second row. A fruit may be called Date, though."""
    if fold(part) in keywords.WEIGHT | keywords.NEVER_A_CANDIDATE:
        return True
    return names_a_detail(part) and (share_of_marks(column) < 1 or len(column.values) == len(column.codes))
