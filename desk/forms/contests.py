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
from counting.options.definitions import OPTIONS, Option
from desk import candidate_matches
from desk.forms.counting_options import OTHER, OptionsForm
from desk.forms.fields import ProseField, Upload, line, paragraphs
from desk.forms.purposes import PURPOSES, USUAL_REPAIR, Purpose, asks_about_repair, on_tied_motion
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
# Only the API sets these. Like anything else that the form does not show, they are kept as they are.
UNSHOWN = ("approve_top", "tie_order")
# The fields that go into the plan under their own names.
AS_TYPED = (
    *("title", "description", "exclude_winners", "reopen_nominations"),
    *("sections", "quorum_percent", "quorum_voters"),
)
AS_CHOSEN = ("candidate_order", "if_unopposed", "on_tie", "wording")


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
        if self.was_motion and not self.contest:
            self.before = replace(self.before, on_tie=on_tied_motion(election))
        names = "" if self.was_motion else "\n".join(each.name for each in self.before.candidates)
        super().__init__(initial=vars(self.before) | {"candidates": names}, **kwargs)
        self.nominating = election.invites_early and not election.bar_to_nominations
        if self.before.takes_nominations is None:
            self.initial["takes_nominations"] = self.nominating
        if election.bar_to_nominations:
            del self.fields["takes_nominations"], self.fields["supporters_needed"]
        self.fields |= contest_fields(sections.on_roll(election), self.before.sections)
        # Ready for a change to a method that asks.
        repair = {} if asks_about_repair(self.before.options) else {"repair": USUAL_REPAIR}
        self.add_options(self.before.options | repair, without=("seed", *UNSHOWN))
        hint = _("Voters score from 0 to this: %(usual)d, or %(star)d under STAR, unless you change it.")
        scales = {"usual": contests.DEFAULT_MAX_SCORE, "star": METHODS["star"].defaults["max_score"]}
        self.fields["max_score"].help_text = hint % scales
        self.fields["title"].error_messages["required"] = _("Say what is being voted on.")
        if self.was_motion:
            self.fields["title"].label = _("The motion")
        if self.before.wording == Contest.Wording.CHOSEN:
            self.fields["candidates"].label = _("Options")
            self.fields["candidates"].help_text = _("One to a line. You can paste them from a spreadsheet.")
            self.fields["seats"].label = _("Places")
            self.fields["seats"].help_text = _("How many are to be chosen.")
        if isinstance(start, Purpose):
            self.fields["title"].help_text = _('For example, "%s".') % start.example
            if is_first and start is PURPOSES["options"]:  # a poll is usually named for its one question
                self.initial["title"] = election.title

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
        if (unseen := self._unseen_effects()) and not self.errors:
            self.fields["accept"] = forms.BooleanField(label=_("Save all the same"), required=False)
            if not self["accept"].data:
                self.add_error("accept", " ".join(unseen))
        return self.cleaned_data

    def plan(self) -> ContestPlan:
        """The contest as it was, but for what the form shows."""
        shown = {name: value for name, value in self.cleaned_data.items() if self._shows(name)}
        changes = {name: shown[name] for name in AS_TYPED if name in shown}
        changes |= {name: shown[name] for name in AS_CHOSEN if shown.get(name)}
        if self.method.ballot == "motion" and not self.was_motion:
            changes["exclude_winners"] = False
        if "takes_nominations" in self.fields or self.method.ballot == "motion":
            takes = self._takes_nominations()
            needed = (shown.get("supporters_needed") or 0) if takes else 0
            changes |= {"takes_nominations": takes, "supporters_needed": needed}
        return replace(self.before, candidates=self.planned, options=self._options(), **changes)

    def _shows(self, name: str) -> bool:
        return name in self.fields and self.method in self.methods_taking(name)

    def _options(self) -> dict[str, Any]:
        options = {
            name: value
            for name, value in self.before.options.items()
            if name in self.method.options and self._stays(name, value)
        }
        if "tie_order" in options:
            offered = replace(self.before, reopen_nominations=self.cleaned_data["reopen_nominations"])
            options["tie_order"] = candidate_matches.renamed(options["tie_order"], offered, self.planned)
        options.pop("groups", None)
        if groups := candidate_matches.groups_kept(self.before, self.planned, self.method):
            options["groups"] = groups
        return options | self.options()

    def _stays(self, name: str, value: Any) -> bool:
        """Whether the form leaves an option as it was, even if that is at its default."""
        if name == "repair" and not self._asks_about_repair():
            return self.method.name == self.before.options["method"] and "repair" in self.method.defaults
        return not self._shows(name) or self.cleaned_data.get(name) == value

    def _asks_about_repair(self) -> bool:
        has_equal_ranks = self._shows("equal_ranks") and self.cleaned_data.get("equal_ranks")
        return asks_about_repair({"method": self.method.name, "equal_ranks": has_equal_ranks})

    def _is_set(self, name: str) -> bool:
        """The usual repair was not the organiser's choice, so it gives way where it cannot apply."""
        if name == "repair" and self.cleaned_data.get(name) == USUAL_REPAIR:
            return self._asks_about_repair()
        return super()._is_set(name)

    def _unseen_effects(self) -> list[str]:
        if not self.contest:
            return []
        text = _('%(method)s does not use "%(option)s", which was set through the API and will be removed.')
        return candidate_matches.unseen_effects(self.contest, self.planned, self.method) + [
            text % {"method": self.method.title, "option": OPTIONS[name].label}
            for name in UNSHOWN
            if name in self.before.options and name not in self.method.options
        ]

    def _takes_nominations(self) -> bool | None:
        """An empty box says no only once it has been ticked. Before that, nobody has thought about it."""
        if self.method.ballot == "motion":
            return None
        if self.cleaned_data.get("takes_nominations"):
            return True
        if self.before.takes_nominations is None and not self.nominating:
            return True if self.cleaned_data.get("supporters_needed") else None
        return False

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
