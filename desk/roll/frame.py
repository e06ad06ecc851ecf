"""What the pages under the Voters tab share."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from counting.formats.writers.spreadsheet import spreadsheet_csv
from elections.models import Election
from voters import roll


def page(request: HttpRequest, election: Election, name: str, **context: Any) -> HttpResponse:
    frame = {"election": election, "tab": "voters", "can_change": roll.can_change(election)}
    return render(request, f"roll/{name}.html", frame | context)


def csv_file(
    election: Election, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]
) -> HttpResponse:
    filename = f"{slugify(election.title, allow_unicode=True)[:60] or 'election'}-{name}.csv"
    headers = {"Content-Disposition": content_disposition_header(True, filename)}
    return HttpResponse(spreadsheet_csv(header, rows), "text/csv; charset=utf-8", headers=headers)
