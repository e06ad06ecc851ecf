"""An election's settings, one subject to a form."""

from itertools import zip_longest
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django import forms
from django.utils.translation import gettext_lazy as _

from desk.forms.fields import (
    ClockTimeField,
    ExplainedRadios,
    ProseField,
    ZoneField,
    in_zone,
    line,
    on_the_clock,
    paragraphs,
)
from elections import configuration, reminders
from elections.models import Audience, Election, Electorate, State


class SettingsForm(forms.Form):
    heading: ClassVar[Any]

    def __init__(self, election: Election, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.election = election
        # A form that was filled in before the opening keeps its fields, and is told why it is refused.
        self.fields = {
            name: field
            for name, field in self.fields.items()
            if is_changeable(election, name) or name in self.data or f"{name}_date" in self.data
        }
        for name, field in self.fields.items():
            if isinstance(field, ZoneField):
                field.offer(election.time_zone)
            value = getattr(election, name)
            is_whole = isinstance(value, float) and value.is_integer()
            self.initial.setdefault(name, int(value) if is_whole else value)


def is_changeable(election: Election, name: str) -> bool:
    if not configuration.applies(election, name):
        return False
    if name in reminders.SETTINGS:
        return election.state in (State.DRAFT, State.OPEN) and reminders.are_for(election)
    return election.state == State.DRAFT or (election.state == State.OPEN and name in configuration.FLEXIBLE)


class AboutForm(SettingsForm):
    heading = _("Name and introduction")
    title = forms.CharField(label=_("Name of the election"), max_length=200, widget=line())
    description = ProseField(
        label=_("Introduction for voters"),
        help_text=_("Optional. It is shown at the top of the ballot."),
        max_length=5000,
        required=False,
        widget=paragraphs(6),
    )


class VotingForm(SettingsForm):
    heading = _("Who can vote")
    electorate = forms.ChoiceField(
        label=_("Voters"),
        choices=[(each.value, each.label) for each in (Electorate.ROLL, Electorate.OPEN_LINK)],
        widget=ExplainedRadios(
            {
                Electorate.ROLL: _(
                    "The roll is your list of voters. Each gets a personal link, good for one vote."
                ),
                Electorate.OPEN_LINK: _(
                    "One link and QR code for a room or an informal poll. A person could vote twice."
                ),
            }
        ),
    )
    quorum_percent = forms.FloatField(
        label=_("Turnout quorum (%)"),
        help_text=_(
            "Optional. The share of the roll that must vote, by your rules. The ballots are counted either "
            "way, and the result says whether it was reached."
        ),
        min_value=0,
        max_value=100,
        required=False,
    )
    quorum_by_weight = forms.BooleanField(
        label=_("That percentage is of the voters' weights"),
        help_text=_("For rules such as “members holding a third of the shares”."),
        required=False,
    )
    quorum_voters = forms.IntegerField(
        label=_("Turnout quorum (voters)"),
        help_text=_("Optional. The number who must vote. With a percentage too, both must be reached."),
        min_value=0,
        max_value=1_000_000,
        required=False,
    )
    allow_changes = forms.BooleanField(
        label=_("Voters can change their vote until the close"),
        help_text=_(
            "Only the last ballot counts. Anyone who gets hold of a voter's link could change it too."
        ),
        required=False,
    )


class ProxiesForm(SettingsForm):
    heading = _("Proxies")
    max_proxies = forms.IntegerField(
        label=_("Most proxies that one person may hold"),
        help_text=_(
            "A proxy lets a member have somebody else vote for them. Allow them only if your rules do. "
            "0 allows none."
        ),
        min_value=0,
        max_value=1000,
    )
    proxies_in_quorum = forms.BooleanField(
        label=_("Proxies count towards the quorum"),
        help_text=_("Otherwise only those who take part themselves do."),
        required=False,
    )


class TimesForm(SettingsForm):
    REMINDERS = ("remind_at", *(f"remind_at_{number}" for number in range(2, reminders.MOST + 1)))

    heading = _("Times")
    time_zone = ZoneField(
        help_text=_(
            "Choose a town whose clocks match yours: the times below follow them, summer time included. "
            "Anywhere on Earth is the last place where a day ends."
        )
    )
    opens_at = ClockTimeField(
        label=_("Voting opens"), help_text=_("Leave it empty to open voting yourself."), required=False
    )
    closes_at = ClockTimeField(
        label=_("Voting closes"),
        help_text=_("Leave it empty to close voting yourself. You can move a deadline later on."),
        required=False,
    )
    remind_at = ClockTimeField(
        label=_("Send a reminder"),
        help_text=_("Optional. It is emailed only to those who have not voted."),
        required=False,
    )

    def __init__(self, election: Election, **kwargs: Any) -> None:
        super().__init__(election, **kwargs)
        self.before = {name: getattr(election, name) for name in configuration.TIMES}
        if "remind_at" in self.fields:
            for number, name in enumerate(self.REMINDERS[1:], 2):
                self.fields[name] = ClockTimeField(label=_("Reminder %d") % number, required=False)
            self.before |= dict(zip_longest(self.REMINDERS, election.reminders))
        self.initial.update({name: on_the_clock(at, election.zone) for name, at in self.before.items()})

    def spare_reminders(self) -> list[forms.BoundField]:
        """The further reminders that are empty. The page folds them away."""
        further = (self[name] for name in self.REMINDERS[1:] if name in self.fields)
        return [field for field in further if not (field.initial or field.errors or any(field.data))]

    def clean(self) -> dict[str, Any]:
        zone = ZoneInfo(self.cleaned_data.get("time_zone") or self.election.time_zone)
        for name in self.before:
            if not (clock := self.cleaned_data.get(name)):
                continue
            if clock == self.initial[name] and zone == self.election.zone:
                self.cleaned_data[name] = self.before[name]
                continue
            try:
                self.cleaned_data[name] = in_zone(clock, zone)
            except forms.ValidationError as error:
                self.add_error(name, error)
        if "remind_at" in self.fields:
            self._gather_reminders()
        return self.cleaned_data

    def _gather_reminders(self) -> None:
        opens, closes = (self.cleaned_data.get(name, self.before[name]) for name in configuration.TIMES)
        given = {name: at for name in self.REMINDERS if (at := self.cleaned_data.pop(name, None))}
        for name, at in given.items():
            if fault := reminders.fault(at, opens, closes, is_new=at not in self.before.values()):
                self.add_error(name, fault)
        self.cleaned_data["reminders"] = list(given.values())


class EmailForm(SettingsForm):
    heading = _("Email")
    send_email = forms.BooleanField(
        label=_("Email the voters"),
        help_text=_("The invitation, any reminders, a confirmation of their vote, and the result."),
        required=False,
    )
    email_message = ProseField(
        label=_("Your message"),
        help_text=_("Optional. It goes in the invitation, with the voter's link."),
        max_length=5000,
        required=False,
        widget=paragraphs(6),
    )


class PublishingForm(SettingsForm):
    heading = _("Publishing the result")
    publish_on_close = forms.BooleanField(
        label=_("Publish the result as soon as it is counted"),
        help_text=_("Otherwise only your team sees it until you publish it."),
        required=False,
    )
    audience = forms.ChoiceField(
        label=_("Who can see the published result"), choices=Audience.choices, widget=forms.RadioSelect
    )
    publish_detail = forms.BooleanField(
        label=_("Publish the preference charts too"),
        help_text=_(
            "With very few ballots, or a weight that few share, the charts can show how someone voted. "
            "They and the ballots then wait for you to publish them."
        ),
        required=False,
    )
    publish_ballots = forms.BooleanField(
        label=_("Publish the ballots"),
        help_text=_(
            "Lets anyone repeat the count. They carry no names, but an unusual ranking can be recognised."
        ),
        required=False,
    )


SUBJECTS: dict[str, type[SettingsForm]] = {
    "about": AboutForm,
    "voting": VotingForm,
    "proxies": ProxiesForm,
    "times": TimesForm,
    "email": EmailForm,
    "publishing": PublishingForm,
}
