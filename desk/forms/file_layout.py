"""Answering the questions about an uploaded table, and correcting its layout."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting import BallotFileError
from counting.formats import Layout
from counting.formats.layout import CONTEST_ROLES, ColumnUse
from counting.formats.tables.preview import TablePreview
from counting.limits import MAX_CANDIDATES
from desk.forms.encoding import EncodingField
from desk.forms.fields import line
from desk.pending_uploads import Reading
from desk.upload_preview import ROLES

# Each takes four fields, of which Django accepts a limited number.
MOST_COLUMNS = 1000
ORIENTATIONS = {
    "rows": gettext_lazy("Each row is a ballot"),
    "columns": gettext_lazy("Each column is a ballot"),
    "marks": gettext_lazy("Each row is one mark on a voter's ballot"),
}
MEANINGS = {
    "blank": gettext_lazy("No mark"),
    "overvote": gettext_lazy("An overvote"),
    "candidate": gettext_lazy("A candidate"),
    "yes": gettext_lazy("A tick, or a vote for"),
    "no": gettext_lazy("A vote against"),
}
REPEATS = {
    "all": gettext_lazy("All of them"),
    "first": gettext_lazy("Only the first in the file"),
    "last": gettext_lazy("Only the last in the file"),
}
_ROLES_OF_MARKS = ("ignore", "voter", "name", "mark", "contest", "weight")
_ROLES_OF_BALLOTS = ("ignore", *CONTEST_ROLES, "weight", "voter")
_SHAPE = ("sheet", "encoding", "header_row", "orientation")


class LayoutForm(forms.Form):
    """Only what is changed joins the layout, so that the rest is still proposed and asked about."""

    def __init__(self, reading: Reading, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.reading = reading
        self.keys: list[str] = []
        self.words = list(reading.table.layout.words) if reading.table else []
        for at, doubt in enumerate(reading.doubts):
            choices = [(str(number), answer.label) for number, answer in enumerate(doubt.answers)]
            is_long = len(choices) > 4
            self.fields[f"doubt_{at}"] = forms.ChoiceField(
                label=doubt.question,
                choices=[("", _("Choose one"))] * is_long + choices,
                widget=forms.Select if is_long else forms.RadioSelect,
                required=False,
            )
        if reading.table:
            self._add_table(reading.table)
            self._add_columns(reading.table)
            self._add_words(reading.table.layout)

    def _add_table(self, table: TablePreview) -> None:
        layout = table.layout
        if len(table.sheets) > 1:
            sheets = [(name, name) for name in table.sheets]
            self.fields["sheet"] = forms.ChoiceField(label=_("Sheet"), choices=sheets, initial=layout.sheet)
        if layout.encoding:
            self.fields["encoding"] = EncodingField(initial=layout.encoding)
        self.fields["header_row"] = forms.IntegerField(
            label=_("Row of headings"),
            help_text=_("Its number in the spreadsheet, or 0 if there is none."),
            min_value=0,
            required=False,
            initial=layout.header_row,
        )
        self.fields["orientation"] = forms.ChoiceField(
            label=_("What is one ballot?"),
            choices=list(ORIENTATIONS.items()),
            widget=forms.RadioSelect,
            required=False,
            initial=layout.orientation,
        )
        is_turned = layout.orientation == "columns"
        self.fields["skip"] = forms.CharField(
            label=_("Columns that are not ballots") if is_turned else _("Rows that are not ballots"),
            help_text=_("Such as totals or tests. Put commas between them."),
            required=False,
            initial=", ".join(layout.skip or []),
        )
        if layout.repeats:
            self.fields["repeats"] = forms.ChoiceField(
                label=_("If someone answered more than once, which answers count?"),
                choices=list(REPEATS.items()),
                initial=layout.repeats,
            )

    def _add_columns(self, table: TablePreview) -> None:
        offered = _ROLES_OF_MARKS if table.layout.orientation == "marks" else _ROLES_OF_BALLOTS
        roles = [(role, ROLES[role]) for role in offered]
        for column in table.columns[:MOST_COLUMNS]:
            key, use = column.key, table.layout.columns.get(column.key, ColumnUse("ignore"))
            self.keys.append(key)
            parts = {
                "role": forms.ChoiceField(label=_("Holds"), choices=roles),
                "contest": forms.CharField(label=_("Contest"), widget=line()),
                "name": forms.CharField(label=_("Candidate's name"), widget=line()),
                "rank": forms.IntegerField(label=_("Rank"), min_value=1, max_value=MAX_CANDIDATES),
            }
            for part, field in parts.items():
                field.required, field.initial = False, getattr(use, part)
                self.fields[f"{part}_{key}"] = field

    def _add_words(self, layout: Layout) -> None:
        numbers = {*range(1, 11), *(each for each in layout.words.values() if not isinstance(each, str))}
        choices = [*MEANINGS.items(), *((str(n), _("The mark %s") % n) for n in sorted(numbers))]
        for at, word in enumerate(self.words):
            self.fields[f"word_{at}"] = forms.ChoiceField(
                label=_("“%s” means") % word, choices=choices, initial=str(layout.words[word])
            )
        self.fields["word"] = forms.CharField(
            label=_("Another word in the cells"), required=False, widget=line()
        )
        self.fields["meaning"] = forms.ChoiceField(label=_("It means"), choices=choices, required=False)

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("doubt_")]

    def about_the_table(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_SHAPE, "skip", "repeats") if name in self.fields]

    def about_words(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(("word", "meaning"))]

    def columns(self) -> list[dict[str, Any]]:
        assert self.reading.table
        return [
            {"column": column} | {part: self[f"{part}_{key}"] for part in ("role", "contest", "name", "rank")}
            for key, column in zip(self.keys, self.reading.table.columns, strict=False)
        ]

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                self.layout = self._layout()
            except BallotFileError as error:
                raise forms.ValidationError(str(error)) from None
        return self.cleaned_data

    def _layout(self) -> Layout:
        data, given, table = self.cleaned_data, self.reading.given, self.reading.table
        sheet = {"sheet": table.layout.sheet} if table else {}
        if shape := {name: data[name] for name in _SHAPE if name in self.changed_data and data[name] != ""}:
            # What was said of the columns was said of another table.
            kept = (
                {} if "sheet" in shape else {"header_row": given.header_row, "orientation": given.orientation}
            )
            general = Layout(words=given.words, repeats=given.repeats, encoding=given.encoding)
            return general.changed(sheet | kept | shape)
        for at, doubt in enumerate(self.reading.doubts):
            if answer := data[f"doubt_{at}"]:
                given = given.changed(doubt.answers[int(answer)].change)
        change = self._changes() if table else {}
        return given.changed(sheet | change) if change else given

    def _changes(self) -> dict[str, Any]:
        data, changed = self.cleaned_data, set(self.changed_data)
        # Sending a refused table as it stands says that its columns are right.
        insists = self.reading.problem and not self.reading.doubts and not changed
        columns = {
            key: self._use(key, changed)
            for key in self.keys
            if insists or changed & {f"{part}_{key}" for part in ("role", "contest", "name", "rank")}
        }
        words = {word: data[f"word_{at}"] for at, word in enumerate(self.words) if f"word_{at}" in changed}
        if data["word"] and data["meaning"]:
            words[data["word"]] = data["meaning"]
        change: dict[str, Any] = {
            "columns": columns,
            "words": {word: each if each in MEANINGS else _number(each) for word, each in words.items()},
            "repeats": data["repeats"] if "repeats" in changed else None,
        }
        skip = {"skip": re.findall(r"[^\s,;]+", data["skip"])} if "skip" in changed else {}
        return {part: value for part, value in change.items() if value} | skip

    def _use(self, key: str, changed: set[str]) -> dict[str, Any]:
        data, name = self.cleaned_data, f"contest_{key}"
        # A contest that was cleared is the untitled one. One that was never filled in is proposed.
        contest = data[name] if data[name] or name in changed else None
        role = data[f"role_{key}"] or "ignore"
        return {
            "role": role,
            "contest": contest,
            "name": data[f"name_{key}"] or None,
            "rank": data[f"rank_{key}"],
        }


def _number(text: str) -> float:
    return int(text) if text.isdecimal() else float(text)
