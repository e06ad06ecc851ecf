"""What the pages under the Voters tab share."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from counting.formats.writers.spreadsheet import spreadsheet_csv
from elections.downloads import CSV, Download
from elections.models import Election
from voters import roll


def page(request: HttpRequest, election: Election, name: str, **context: Any) -> HttpResponse:
    frame = {"election": election, "tab": "voters", "can_change": roll.can_change(election)}
    return render(request, f"roll/{name}.html", frame | context)


def csv_file(
    election: Election, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]
) -> HttpResponse:
    return Download(election.title, f"{name}.csv", CSV, spreadsheet_csv(header, rows)).response()
