"""One paper as a form: a box for each candidate, in the order of the printed paper."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext as _

from ballots import papers
from counting.ballots.recusal import RECUSED
from desk.forms.fields import Upload
from desk.paper_summary import Pile, misnumbering_rule
from elections.candidate_order import in_ballot_order
from elections.models import Candidate, Contest


class MarkField(forms.CharField):
    def __init__(self, candidate: Candidate, takes_crosses: bool, recusal: bool) -> None:
        attrs = {"autocomplete": "off", "class": "mark", "inputmode": "text" if recusal else "numeric"}
        label = _("%s (withdrawn)") % candidate.name if candidate.withdrawn else candidate.name
        super().__init__(label=label, required=False, widget=forms.TextInput(attrs))
        self.takes_crosses, self.recusal = takes_crosses, recusal

    def clean(self, value: Any) -> int:
        text = super().clean(value).lower()
        if text == "x" and self.takes_crosses:
            return 1
        if text in ("c", str(RECUSED)) and self.recusal:
            return RECUSED
        if not re.fullmatch("[0-9]{0,6}", text):
            raise forms.ValidationError(_("Enter a whole number, or leave it empty."))
        return int(text or 0)


class PaperForm(forms.Form):
    def __init__(self, contests: Sequence[Contest], stored: Mapping[UUID, list[int]], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.contests = contests
        for contest in contests:
            marks = stored.get(contest.pk, [])
            spoiled = bool(marks) and papers.is_spoiled(marks)
            # A lone cross on a ranked paper is a first preference; among scores it means nothing.
            crosses = contest.method.ballot != "score"
            recusal = contest.options.get("recusal", False)
            for candidate in in_ballot_order(contest):
                self.fields[str(candidate.pk)] = MarkField(candidate, crosses, recusal)
            if not spoiled:
                given = zip(contest.candidates.all(), marks, strict=False)
                self.initial.update(
                    {str(candidate.pk): "C" if mark == RECUSED else mark for candidate, mark in given if mark}
                )
            self.fields[str(contest.pk)] = forms.BooleanField(
                label=_("Spoiled"), required=False, initial=spoiled
            )
        if not self.is_bound:
            next(iter(self.fields.values())).widget.attrs["autofocus"] = True

    def sections(self) -> Iterator[dict[str, Any]]:
        for contest in self.contests:
            boxes = [self[str(candidate.pk)] for candidate in in_ballot_order(contest)]
            spoiled = self[str(contest.pk)]
            yield {"contest": contest, "rule": misnumbering_rule(contest), "boxes": boxes, "spoiled": spoiled}

    def paper(self) -> papers.Paper:
        data = self.cleaned_data
        return {
            contest.pk: None if data[str(contest.pk)] else [data[str(c.pk)] for c in contest.candidates.all()]
            for contest in self.contests
        }


class UploadForm(forms.Form):
    def __init__(self, contests: Sequence[Contest], has_papers: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.contests = {str(contest.pk): contest for contest in contests}
        if len(contests) > 1:
            choices = [(key, contest.title) for key, contest in self.contests.items()]
            self.fields["contest"] = forms.ChoiceField(
                label=_("Which contest?"), choices=choices, widget=forms.RadioSelect
            )
        self.fields["file"] = Upload(label=_("File of papers"))
        if has_papers:
            self.fields["mode"] = forms.ChoiceField(
                label=_("The batch already holds papers"),
                widget=forms.RadioSelect,
                choices=[
                    ("add", _("Add the file's papers to them")),
                    ("replace", _("Replace this contest's papers with the file's")),
                ],
            )

    def rules(self) -> list[tuple[str, str]]:
        """The title of each ranked contest, and what becomes of its misnumbered papers."""
        return [(each.title, rule) for each in self.contests.values() if (rule := misnumbering_rule(each))]

    def contest(self) -> Contest:
        return self.contests[self.cleaned_data.get("contest") or next(iter(self.contests))]


class ConfirmForm(forms.Form):
    """A number for each kind of paper that was handed out. The fields are named as refusals name them."""

    def __init__(self, piles: Sequence[Pile], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.own = {f"contests.{pile.own.pk}": pile.own.pk for pile in piles if pile.own}
        for pile in piles:
            self.fields[f"contests.{pile.own.pk}" if pile.own else "papers"] = forms.IntegerField(
                label=_("%s: how many came back?") % pile.title
                if self.own
                else _("How many papers came back?"),
                help_text=_("Count the pile itself, blank and spoiled papers included.") * (pile is piles[0]),
                min_value=0,
            )

    def own_numbers(self) -> dict[UUID, int]:
        return {contest_id: self.cleaned_data[name] for name, contest_id in self.own.items()}
