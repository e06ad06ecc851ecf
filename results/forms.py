"""The forms of the result pages."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.translation import gettext_lazy as _

from counting import OptionError, analysis
from counting.analysis.ballot_path import Step
from counting.result_types import (
    Stored,
)
from counting.wording.chosen import in_its_words
from elections.models import Audience, Candidate
from results.dashboard.heatmaps import position_name
from results.preference_tables import FIRST_BY_SECOND, Pair


class PositionsForm(forms.Form):
    first = forms.TypedChoiceField(label=_("Rows"), coerce=int, initial=FIRST_BY_SECOND[0])
    second = forms.TypedChoiceField(label=_("Columns"), coerce=int, initial=FIRST_BY_SECOND[1])

    def __init__(self, result: Stored, data: Any = None) -> None:
        super().__init__(data)
        choices = [(n, position_name(n)) for n in range(1, len(result["candidates"]) + 1)]
        for field in self.fields.values():
            field.choices = choices  # type: ignore[attr-defined]

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["first"] == self.cleaned_data["second"]:
            self.add_error("second", _("Choose two different preferences."))

    @property
    def pair(self) -> Pair:
        return (
            (self.cleaned_data["first"], self.cleaned_data["second"]) if self.is_valid() else FIRST_BY_SECOND
        )


class ResignationForm(forms.Form):
    resigns = forms.TypedChoiceField(
        label=_("Who is standing down?"),
        coerce=int,
        error_messages={"invalid_choice": _("Choose someone who holds a seat now.")},
    )

    pass_over = forms.TypedMultipleChoiceField(coerce=int, required=False, widget=forms.MultipleHiddenInput)

    def __init__(
        self,
        result: Stored,
        sitting: list[str],
        in_office: Iterable[str],
        data: Any = None,
        *,
        says_chosen: bool,
    ) -> None:
        super().__init__(data)
        if says_chosen:
            self.fields["resigns"].label = _("Which option drops out?")
        self._names = result["candidates"]
        self.fields["resigns"].choices = [(self._names.index(name), name) for name in sitting]  # type: ignore[attr-defined]
        self.fields["pass_over"].choices = [(self._names.index(name), name) for name in in_office]  # type: ignore[attr-defined]

    @property
    def passed_over(self) -> list[str]:
        return [self._names[index] for index in self.cleaned_data["pass_over"]]

    @property
    def name(self) -> str:
        return str(self._names[self.cleaned_data["resigns"]])


class RankingForm(forms.Form):
    """A number beside each candidate, as on a paper ballot. Once valid, `steps` follows the ballot."""

    def __init__(self, result: Stored, data: Any = None, *, says_chosen: bool) -> None:
        super().__init__(data)
        self._result, self.says_chosen = result, says_chosen
        self.steps: list[Step] = []
        for index, name in enumerate(result["candidates"]):
            self.fields[f"rank{index}"] = forms.IntegerField(label=name, required=False, min_value=1)

    @in_its_words
    def clean(self) -> None:
        if self.errors:
            return
        ranks = [self.cleaned_data[field] for field in self.fields]
        ranking = [
            [name for name, own in zip(self._result["candidates"], ranks, strict=True) if own == rank]
            for rank in sorted(set(ranks) - {None})
        ]
        if not ranking:
            raise forms.ValidationError(_("Put 1 beside your first choice."))
        try:
            self.steps = analysis.follow(self._result, ranking)
        except OptionError as error:
            raise forms.ValidationError(str(error)) from None


class PublishForm(forms.Form):
    audience = forms.ChoiceField(
        label=_("Who can see the result?"),
        widget=forms.RadioSelect,
        choices=[
            (Audience.PUBLIC, _("Anyone with the link")),
            (Audience.VOTERS, _("Only voters, with their voting link or key")),
        ],
    )
    extent = forms.ChoiceField(
        label=_("How much of it?"),
        widget=forms.RadioSelect,
        choices=[
            ("counts", _("The winners and the counts alone")),
            ("detail", _("Those, and the preference charts and what-if recounts")),
            ("ballots", _("Everything, with the anonymous ballots, so that anyone can repeat the count")),
        ],
    )
    comparisons = forms.BooleanField(
        label=_("With the charts, show who would have won under other methods"),
        help_text=_("People might have voted differently under those, and it can hand a loser a grievance."),
        required=False,
    )


class CastingVoteForm(forms.Form):
    """One choice settles a tie of two. More need a place each, as the count may come back to them."""

    note = forms.CharField(
        label=_("How was it decided?"),
        help_text=_('It is declared with the result. For example, "The chair\'s casting vote".'),
        error_messages={"required": _("Say how the tie was decided.")},
        max_length=500,
        widget=forms.TextInput({"dir": "auto"}),
    )

    def __init__(self, tied: list[Candidate], *, is_motion: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._ids = [each.pk for each in tied]
        choices = [(str(each.pk), each.name) for each in tied]
        self._places = [f"place{number}" for number in range(1, len(tied))]
        for number, name in enumerate(self._places, 1):
            self.fields[name] = forms.TypedChoiceField(
                label=_("Which answer is favoured?")
                if is_motion
                else _("Who is favoured?")
                if number == 1
                else _("Who is %s?") % ordinal(number),
                choices=choices if len(tied) <= 5 else [("", ""), *choices],
                widget=forms.RadioSelect if len(tied) <= 5 else forms.Select,
                error_messages={"required": _("Choose one.")},
                coerce=UUID,
            )
        self.order_fields(self._places)

    def clean(self) -> None:
        chosen = [self.cleaned_data.get(name) for name in self._places]
        for number, name in enumerate(self._places):
            if chosen[number] and chosen[number] in chosen[:number]:
                self.add_error(name, _("This candidate already has a higher place."))

    def order(self) -> list[UUID]:
        return list(dict.fromkeys([*(self.cleaned_data[name] for name in self._places), *self._ids]))
