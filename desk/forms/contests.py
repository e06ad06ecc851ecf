"""One form for a whole contest, apart from its reserved seats and its candidates' statements."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting.election import same_name
from counting.errors import BallotFileError
from counting.formats.candidate_lists import read_names
from counting.methods.registry import METHODS, Method
from counting.options.definitions import Option
from desk import candidate_matches
from desk.forms.counting_options import OTHER, OptionsForm
from desk.forms.fields import ProseField, Upload, line, paragraphs
from desk.forms.purposes import Purpose
from desk.forms.sections import contest_fields
from elections import contests
from elections.contests import ContestPlan
from elections.models import Contest, Election
from elections.models.contest import MOST_SUPPORTERS
from voters import sections

ABOUT_PEOPLE = (
    "candidates",
    "candidates_file",
    *("takes_nominations", "supporters_needed"),
    "exclude_winners",
    "reopen_nominations",
    "if_unopposed",
    "candidate_order",
    "wording",
)
# The API can set these, which the form does not show, and keeps.
UNSHOWN = ("approve_top", "tie_order")


class ContestForm(OptionsForm):
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200, widget=line())
    description = ProseField(
        label=gettext_lazy("Explanation for voters (optional)"),
        max_length=5000,
        required=False,
        widget=paragraphs(2),
    )
    candidates = ProseField(
        label=gettext_lazy("Candidates"),
        help_text=gettext_lazy("One name to a line. You can paste them from a spreadsheet."),
        required=False,
        widget=paragraphs(7),
    )
    candidates_file = Upload(label=gettext_lazy("Or add them from a file"), required=False)
    takes_nominations = forms.BooleanField(
        label=gettext_lazy("Take nominations"),
        help_text=gettext_lazy("Members stand from their own link, so you need not list anybody."),
        required=False,
    )
    supporters_needed = forms.IntegerField(
        label=gettext_lazy("Supporters that each nomination needs"),
        help_text=gettext_lazy("A proposer and a seconder are two."),
        min_value=0,
        max_value=MOST_SUPPORTERS,
        required=False,
    )
    exclude_winners = forms.BooleanField(
        label=gettext_lazy("Leave out the winners of earlier contests"),
        help_text=gettext_lazy("So that, say, the new chair does not also take a seat on the committee."),
        required=False,
    )
    reopen_nominations = forms.BooleanField(
        label=gettext_lazy('Offer "Re-open nominations"'),
        help_text=gettext_lazy("Lets voters reject the candidates. Any seat that it wins stays empty."),
        required=False,
    )
    if_unopposed = forms.ChoiceField(
        label=gettext_lazy("If there are no more candidates than seats"),
        help_text=gettext_lazy('There is always a vote if you offer "Re-open nominations".'),
        choices=Contest.IfUnopposed.choices,
        widget=forms.RadioSelect,
        required=False,
    )
    on_tie = forms.ChoiceField(
        label=gettext_lazy("If the counting rules cannot break a tie"),
        help_text=gettext_lazy(
            "STV first looks at earlier counts and later preferences; to have any level vote wait, choose "
            "plurality. A tied motion is lost unless it waits."
        ),
        choices=Contest.OnTie.choices,
        widget=forms.RadioSelect,
        required=False,
    )
    candidate_order = forms.ChoiceField(
        label=gettext_lazy("Order of the candidates on the ballot"),
        help_text=gettext_lazy("Shuffling means that nobody gains from being at the top."),
        choices=Contest.Order.choices,
        widget=forms.RadioSelect,
        required=False,
    )
    wording = forms.ChoiceField(
        label=gettext_lazy("Wording of the ballot and the result"),
        help_text=gettext_lazy("A shortlist, a date or a book is chosen. The count is the same either way."),
        choices=Contest.Wording.choices,
        widget=forms.RadioSelect,
        required=False,
    )

    def __init__(
        self, election: Election, start: Contest | Purpose, *, is_first: bool, **kwargs: Any
    ) -> None:
        self.contest = start if isinstance(start, Contest) else None
        self.before = contests.plan_of(start) if isinstance(start, Contest) else start.plan()
        self.is_first = is_first
        self.was_motion = METHODS[self.before.options["method"]].ballot == "motion"
        meeting = election if election.is_meeting else election.meeting
        if self.was_motion and not self.contest and meeting and meeting.room.casting_vote:
            self.before = replace(self.before, on_tie=Contest.OnTie.DECIDE)
        names = "" if self.was_motion else "\n".join(each.name for each in self.before.candidates)
        super().__init__(initial=vars(self.before) | {"candidates": names}, **kwargs)
        self.nominating = election.invites_early and not election.bar_to_nominations
        if self.before.takes_nominations is None:
            self.initial["takes_nominations"] = self.nominating
        if election.bar_to_nominations:
            del self.fields["takes_nominations"], self.fields["supporters_needed"]
        self.fields |= contest_fields(sections.on_roll(election), self.before.sections)
        self.add_options(self.before.options, without=("seed", *UNSHOWN))
        hint = _("Voters score from 0 to this: %(usual)d, or %(star)d under STAR, unless you change it.")
        scales = {"usual": contests.DEFAULT_MAX_SCORE, "star": METHODS["star"].defaults["max_score"]}
        self.fields["max_score"].help_text = hint % scales
        self.fields["title"].error_messages["required"] = _("Say what is being voted on.")
        if self.was_motion:
            self.fields["title"].label = _("The motion")
        if isinstance(start, Purpose):
            self.fields["title"].help_text = _('For example, "%s".') % start.example

    def choices_of(self, option: Option) -> dict[str, Any]:
        choices = super().choices_of(option)
        if option.name == "of":
            other = choices.pop(OTHER)
            everyone = "roll" if self.before.options.get("of") == "roll" else "eligible"
            choices |= {everyone: _("All who may vote, so that staying away counts against"), OTHER: other}
        return choices

    def methods_taking(self, name: str) -> list[Method]:
        methods = super().methods_taking(name)
        return [each for each in methods if each.ballot != "motion"] if name in ABOUT_PEOPLE else methods

    def prominent(self) -> list[str]:
        if self.method.ballot == "motion":
            return ["title", "description", *super().prominent()]
        later = [] if self.is_first else ["exclude_winners"]
        nominations = ["takes_nominations", *["supporters_needed"] * bool(self.initial["takes_nominations"])]
        return ["title", "candidates", "candidates_file", *nominations, *super().prominent(), *later]

    def foldable(self) -> list[str]:
        return ["description", *ABOUT_PEOPLE, "on_tie", *super().foldable()]

    def clean(self) -> dict[str, Any]:
        super().clean()
        names = self._names()
        if self.method.ballot == "motion":
            if names:
                text = _("A motion is answered Yes or No. Clear the list, or choose another method.")
                self.add_error("candidates", text)
            self.planned = self.before.candidates if self.was_motion else []
        else:
            may_be_empty = self._takes_nominations()
            if not (names or may_be_empty or any(map(self.has_error, ("candidates", "candidates_file")))):
                self.add_error("candidates", _("Enter at least one candidate."))
            self.planned = candidate_matches.matched(names, self.before.candidates)
        unseen = (
            candidate_matches.unseen_effects(self.contest, self.planned, self.method) if self.contest else []
        )
        if unseen and not self.errors:
            self.fields["accept"] = forms.BooleanField(label=_("Save all the same"), required=False)
            if not self["accept"].data:
                self.add_error("accept", " ".join(unseen))
        return self.cleaned_data

    def plan(self) -> ContestPlan:
        data, groups = (
            self.cleaned_data,
            candidate_matches.groups_kept(self.before, self.planned, self.method),
        )
        return ContestPlan(
            title=data["title"],
            candidates=self.planned,
            options=self._unshown() | self.options() | ({"groups": groups} if groups else {}),
            description=data["description"],
            candidate_order=data["candidate_order"] or Contest.Order.GIVEN,
            exclude_winners=data["exclude_winners"],
            reopen_nominations=data["reopen_nominations"],
            if_unopposed=data["if_unopposed"] or self.before.if_unopposed,
            on_tie=data["on_tie"] or self.before.on_tie,
            wording=data["wording"] or self.before.wording,
            sections=data.get("sections", []),
            quorum_percent=data.get("quorum_percent"),
            quorum_voters=data.get("quorum_voters"),
            takes_nominations=self._takes_nominations(),
            supporters_needed=(data.get("supporters_needed") or 0) if self._takes_nominations() else 0,
        )

    def _takes_nominations(self) -> bool | None:
        """An empty box says no only once it has been ticked. Before that, nobody has thought about it."""
        if self.method.ballot == "motion":
            return None
        if self.cleaned_data.get("takes_nominations"):
            return True
        if self.before.takes_nominations is None and not self.nominating:
            return True if self.cleaned_data.get("supporters_needed") else None
        return False

    def _unshown(self) -> dict[str, Any]:
        before = self.before.options
        unshown = [*UNSHOWN, "repair"] if before["method"] == self.method.name == "ers97" else UNSHOWN
        kept = {name: before[name] for name in unshown if name in before and name in self.method.options}
        if "tie_order" in kept:
            kept["tie_order"] = candidate_matches.renamed(kept["tie_order"], self.before, self.planned)
        return kept

    def _names(self) -> list[str]:
        typed = self.cleaned_data.get("candidates", "")
        unchanged = not self.was_motion and typed == self.initial["candidates"]
        # Stored names are not read again: the first might look like a column's heading.
        names = (
            [each.name for each in self.before.candidates] if unchanged else self._read("candidates", typed)
        )
        if (file := self.cleaned_data.get("candidates_file")) is None:
            return names
        known = set(map(same_name, names))
        added = [name for name in self._read("candidates_file", file.read()) if same_name(name) not in known]
        # A browser forgets the file if the form comes back, so its names join the typed ones.
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["candidates"] = "\n".join(filter(None, [typed, *added]))
        return names + added

    def _read(self, field: str, source: str | bytes) -> list[str]:
        try:
            return read_names(source)
        except BallotFileError as error:
            self.add_error(field, str(error))
            return []
