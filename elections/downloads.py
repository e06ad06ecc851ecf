"""A file to save, named after its election or contest."""

from dataclasses import dataclass

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

CSV = "text/csv; charset=utf-8"


@dataclass(frozen=True)
class Download:
    title: str
    ending: str  # such as "roll.csv"
    content_type: str
    data: bytes

    @property
    def filename(self) -> str:
        return f"{slugify(self.title, allow_unicode=True)[:60] or 'election'}-{self.ending}"

    def response(self) -> HttpResponse:
        disposition = content_disposition_header(True, self.filename)
        return HttpResponse(self.data, self.content_type, headers={"Content-Disposition": disposition})
