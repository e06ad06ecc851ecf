"""The forms of an import. The list travels with its preview, so nothing is kept until it is accepted."""

import base64
import zlib
from dataclasses import dataclass
from typing import Any, Self

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from counting.formats.rolls import ROLES, Expected, RollReading, SharedAddresses, read_roll
from desk.forms.encoding import EncodingField
from desk.forms.fields import Upload

Source = bytes | str  # uploaded, or pasted


def pack(source: Source) -> str:
    data = b"F" + source if isinstance(source, bytes) else b"T" + source.encode(errors="replace")
    return base64.urlsafe_b64encode(zlib.compress(data, 1)).decode()


def unpack(packed: str) -> Source | None:
    """None if it was damaged on the way, or is larger than any upload."""
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed), settings.MAX_UPLOAD_BYTES + 2)
        source = data[1:] if data[:1] == b"F" else data[1:].decode()
    except (ValueError, zlib.error):
        return None
    return source if inflater.eof else None


class SourceForm(forms.Form):
    file = Upload(
        label=_("Upload a file"),
        required=False,
        help_text=_("A spreadsheet, CSV file or contact cards, with names, email addresses or both."),
    )
    text = forms.CharField(
        label=_("Or paste or type the voters"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "dir": "auto", "spellcheck": "false"}),
        help_text=_(
            "One to a line, such as: Ann Lee, ann@example.org. Cells from a spreadsheet and addresses from a "
            "mail program work too."
        ),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            if data["file"] and data["text"].strip():
                self.add_error("file", _("Give a file or pasted voters, not both."))
            elif not data["file"] and not data["text"].strip():
                self.add_error("text", _("Choose a file, or paste the voters."))
        return data

    def source(self) -> Source:
        file = self.cleaned_data["file"]
        return file.read() if file else self.cleaned_data["text"]


@dataclass(frozen=True)
class Answers:
    """What the preview's form says of how to read the list. At first it says nothing."""

    columns: list[str] | None = None
    has_header: bool | None = None
    sheet: str | None = None
    shared: SharedAddresses | None = None
    include: dict[str, list[str]] | None = None
    weights: bool | None = None
    encoding: str | None = None

    @classmethod
    def sent(cls, data: QueryDict) -> Self:
        sheet, encoding = data.get("sheet") or None, data.get("encoding") or None
        if any(data.get(name, "") != data.get(f"{name}_shown", "") for name in ("sheet", "encoding")):
            return cls(sheet=sheet, encoding=encoding)  # The other answers were about other text.
        sharing: dict[str | None, SharedAddresses] = {"one": "one", "separate": "separate"}
        include = {key: data.getlist(f"include_{key}") for key in data.getlist("filter")}
        weights = {"yes": True, "no": False}.get(data.get("weights", ""))
        return cls(
            data.getlist("column"),
            "has_header" in data,
            sheet,
            sharing.get(data.get("shared")),
            include,
            weights,
            encoding,
        )

    def read(self, source: Source, expected: Expected) -> RollReading:
        return read_roll(
            source,
            self.columns,
            shared_addresses=self.shared,
            has_header=self.has_header,
            sheet=self.sheet,
            include=self.include,
            weights=self.weights,
            encoding=self.encoding,
            expected=expected,
        )


class PreviewForm(forms.Form):
    """Shows how a list was read, in fields that can correct it."""

    has_header = forms.BooleanField(label=_("The list has a row of headings"), required=False)
    encoding = EncodingField()
    shared = forms.ChoiceField(
        label=_("Some different names share an address. Who votes?"),
        required=False,
        widget=forms.RadioSelect,
        choices=[
            ("separate", _("Each name has its own vote, and gets its own link at that address")),
            ("one", _("There is one vote for each address, under the name listed first")),
        ],
    )

    weights = forms.ChoiceField(
        required=False,
        widget=forms.RadioSelect,
        choices=[
            ("no", _("No: everyone has one vote")),
            ("yes", _("Yes: a ballot is worth that many votes")),
        ],
    )

    def __init__(self, reading: RollReading, answers: Answers) -> None:
        weights = {True: "yes", False: "no", None: None}[answers.weights]
        found = {"has_header": reading.has_header, "encoding": reading.encoding}
        super().__init__(initial=found | {"shared": answers.shared, "weights": weights})
        self.fields["weights"].label = _("Does the column “%s” give voting weights?") % reading.weight_header
        self.reading = reading

    def filters(self) -> list[dict[str, Any]]:
        """Until a filter is answered, the values that put a vote in doubt are not ticked."""
        return [
            {
                "filter": each,
                "values": [
                    (value, count, value in each.included if each.answered else value not in each.doubtful)
                    for value, count in each.counts.items()
                ],
            }
            for each in self.reading.filters
        ]

    def columns(self) -> list[dict[str, Any]]:
        found = self.reading
        return [
            {"header": header, "role": role, "sample": [row[at] for row in found.sample[:3] if row[at]]}
            for at, (header, role) in enumerate(zip(found.headers, found.columns, strict=True))
        ]

    roles = list(ROLES.items())
