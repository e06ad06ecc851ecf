"""The text of each email to a voter, and the message that is built from it."""

import io
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from email.mime.image import MIMEImage
from email.utils import parseaddr

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from PIL import Image

from accounts.mail import Message, deliverable
from counting.formats.text import tidy
from elections import deadlines, organisation, zones
from elections.models import Audience, Election, Language
from voters import eligibility
from voters.keys import Key
from voters.mail.proxy_facts import cast_by_holder, proxy_facts
from voters.models import Circular, Kind, Voter

# Characters. Enough for most names whole, and it leaves an inbox room to show the rest of the subject.
LONGEST_NAME_IN_SUBJECT = 40


@dataclass(frozen=True)
class Content:
    """The parts of a message, in the order in which they are shown."""

    subject: str
    name: str
    opening: str
    own_words: str = ""  # the organiser's
    facts: list[tuple[str, str]] = field(default_factory=list)
    action: str = ""
    url: str = ""
    notes: list[str] = field(default_factory=list)


Wording = Callable[[Election, Voter, Key], Content]
_WORDED_ABOVE: dict[str, Wording] = {}


def words_for(kind: Kind) -> Callable[[Wording], Wording]:
    """Lets an app above this one word a kind of email that carries a key."""

    def register(wording: Wording) -> Wording:
        _WORDED_ABOVE[kind] = wording
        return wording

    return register


def moment(election: Election, time: datetime) -> str:
    return zones.in_full(time, election.zone)


def content_for(kind: str, election: Election, voter: Voter, key: Key | None) -> Content:
    """`key` is given for the kinds that carry one, unless the voter has no more use for it."""
    # These two are the same for everyone, and a name beside "Result" would read as the winner's.
    is_personal = kind not in (Kind.RESULT, Kind.CANCELLATION)
    with translation.override(election.locale):
        return _finished(_content(kind, election, voter, key), election, is_personal=is_personal)


def _finished(words: Content, election: Election, *, is_personal: bool = True) -> Content:
    if election.language != Language.ENGLISH:
        note = _("The standard wording of this email was translated by machine.")
        words = replace(words, notes=[*words.notes, note])
    return _addressed(words) if is_personal else words


def _addressed(words: Content) -> Content:
    """Head the subject with the voter's name, so that two who share an inbox each know their own."""
    name = " ".join(tidy(words.name).split())
    if len(name) > LONGEST_NAME_IN_SUBJECT:
        # Both ends stay: a couple may share either.
        half = LONGEST_NAME_IN_SUBJECT // 2
        name = f"{name[:half].rstrip()}…{name[1 - half :].lstrip()}"
    return replace(words, subject=f"{name} - {words.subject}") if name else words


def _content(kind: str, election: Election, voter: Voter, key: Key | None) -> Content:
    if kind == Kind.PROXY:
        return _proxies(election, voter, key)
    if kind == Kind.DEADLINE:
        return _deadline(election, voter, key)
    if key and kind in _WORDED_ABOVE:
        return _WORDED_ABOVE[kind](election, voter, key)
    if key:
        return _with_proxies(_with_link(kind, election, voter.name, key.url), election, voter)
    if kind == Kind.MESSAGE:
        return _circular(election.circular, voter.name)
    if kind == Kind.RESULT:
        return _result(election, voter.name)
    if kind == Kind.CANCELLATION:
        opening = _("This election has been cancelled, and no ballot will be counted. The organisers say:")
        return Content(_("Cancelled: %s") % election.title, voter.name, opening, election.cancel_reason)
    if kind == Kind.WITHDRAWAL:
        return _withdrawal(election, voter)
    return _confirmation(kind, election, voter)


def trial(election: Election, name: str) -> Content:
    url = settings.SITE_URL + reverse("ballots:preview", args=[election.pk])
    with translation.override(election.locale):
        words = _finished(_with_link(Kind.INVITATION, election, name, url), election)
        note = _(
            "This is a trial. Its link opens a practice ballot; each voter will get a link of their own."
        )
    return as_trial(words, election, note)


def as_trial(words: Content, election: Election, *notes: str) -> Content:
    with translation.override(election.locale):
        return replace(words, subject=_("[Trial] %s") % words.subject, notes=[*words.notes, *notes])


def circular(message: Circular, name: str) -> Content:
    with translation.override(message.election.locale):
        return _finished(_circular(message, name), message.election)


def _circular(message: Circular, name: str) -> Content:
    """It carries no key, so that it is safe to forward."""
    notes = []
    if message.election.sends_links:
        url = settings.SITE_URL + reverse("ballots:lost", args=[message.election.pk])
        notes.append(_("If you have lost your voting link, get a new one at %s") % url)
    return Content(message.subject, name, message.text, notes=notes)


def _with_link(kind: str, election: Election, name: str, url: str) -> Content:
    wordings: dict[str, tuple[str, str]] = {
        Kind.INVITATION: (_("Vote now: %s"), _("You are invited to vote in this election.")),
        Kind.REMINDER: (_("Reminder to vote: %s"), _("You have not voted yet, and there is still time.")),
        Kind.LOST_LINK: (
            _("Your new voting link: %s"),
            _("Here is the new link that you asked for. If you did not ask, your earlier link still works."),
        ),
    }
    if election.is_meeting:
        opening = _(
            "You are invited to this meeting. Keep this email: you will take every vote from its link."
        )
        wordings[Kind.INVITATION] = wordings[Kind.REMINDER] = (_("Your link for voting at %s"), opening)
    subject, opening = wordings[kind]
    notes = [do_not_forward()]
    if election.allow_changes:
        notes.append(_("Keep the link that you vote with. It lets you change your vote until the close."))
    own_words = "" if kind == Kind.LOST_LINK else election.email_message
    is_early = election.is_meeting or (kind == Kind.LOST_LINK and not election.takes_votes)
    action = _("Open your link") if is_early else _("Open your ballot")
    return Content(subject % election.title, name, opening, own_words, _closing(election), action, url, notes)


def _closing(election: Election) -> list[tuple[str, str]]:
    return [(_("Voting closes"), moment(election, election.closes_at))] if election.closes_at else []


def _with_proxies(words: Content, election: Election, voter: Voter) -> Content:
    if not election.max_proxies:
        return words
    facts = proxy_facts(election, voter)
    words = replace(words, facts=[*facts, *words.facts])
    if voter.voted or not voter.has_vote:
        opening = _("This link is for voting as a proxy. You have no ballot of your own left to cast.")
        return replace(words, opening=opening, action=_("Open your proxies"))
    if facts:
        return words
    note = _("If you cannot vote yourself, your link lets you ask another member to vote as your proxy.")
    return replace(words, notes=[*words.notes, note])


def _proxies(election: Election, voter: Voter, key: Key | None) -> Content:
    facts = proxy_facts(election, voter)
    opening = _("A proxy lets one person vote for another. This is how yours now stand.")
    if not facts:
        opening = _("A proxy, or a request for one, has ended. Nobody holds your proxy, and you hold none.")
    words = Content(_("Proxies: %s") % election.title, voter.name, opening, facts=facts)
    if key is None:
        return words
    url = settings.SITE_URL + reverse("ballots:proxy", args=[key.text])
    return replace(words, action=_("Open your proxies"), url=url, notes=[do_not_forward()])


def do_not_forward() -> str:
    return _("This link is yours alone. Do not forward it: whoever has it can vote in your place.")


def _how_to_change(election: Election, voter: Voter) -> list[str]:
    if election.allow_changes and election.takes_votes and not (voter.on_paper or voter.by_proxy):
        return [_("Until the close, you can change your vote with the link that you voted with.")]
    return []


def _deadline(election: Election, voter: Voter, key: Key | None) -> Content:
    """With a link, it is a reminder in other words."""
    if key:
        words = _with_proxies(_with_link(Kind.REMINDER, election, voter.name, key.url), election, voter)
    else:
        words = Content("", voter.name, "", facts=_closing(election), notes=_how_to_change(election, voter))
    return replace(
        words,
        subject=_("New deadline: %s") % election.title,
        opening=_("The time for voting has been shortened. The organisers say:"),
        own_words=deadlines.changes(election)[-1]["reason"],
    )


def _withdrawal(election: Election, voter: Voter) -> Content:
    """It names everyone who has withdrawn, because it takes the place of any earlier one that waited."""
    return Content(
        _("A candidate on your ballot has withdrawn: %s") % election.title,
        voter.name,
        _("Since you voted, a candidate has withdrawn. Those who no longer stand are:"),
        facts=[(title, ", ".join(names)) for title, names in eligibility.withdrawn_from(election, voter)],
        notes=[
            _("A mark for any of them is passed over. The rest of your ballot still counts."),
            *_how_to_change(election, voter),
        ],
    )


def _confirmation(kind: str, election: Election, voter: Voter) -> Content:
    if voter.by_proxy:
        notes = [_("If you did not give them your proxy, tell the organisers at once.")]
        subject = _("Your proxy has voted: %s") % election.title
        return Content(subject, voter.name, cast_by_holder(voter), notes=notes)
    notes = [*_how_to_change(election, voter), _("If you did not vote, tell the organisers at once.")]
    if kind == Kind.LOST_LINK:
        opening = _("You asked for a new link, but you have already voted, so there is none to send.")
        return Content(_("You have already voted: %s") % election.title, voter.name, opening, notes=notes)
    opening = _(
        "Thank you. Your ballot is in the box. To keep it secret, this email does not say how you voted."
    )
    return Content(_("Your vote has been cast: %s") % election.title, voter.name, opening, notes=notes)


def _result(election: Election, name: str) -> Content:
    content = election.announcement.content
    notes = list(content["notes"])
    if election.audience == Audience.VOTERS:
        notes.append(
            _("The full result is for voters only. To see it, you will need your voting link or key.")
        )
    return Content(
        _("Result: %s") % election.title,
        name,
        _("The ballots have been counted."),
        facts=content["contests"],
        action=_("See the full result"),
        url=content["url"],
        notes=notes,
    )


def sender_name(election: Election) -> str:
    """The organisation's name, less whatever could pass for an address or be decoded as other text."""
    name = re.sub(r'[<>"\\]', " ", tidy(election.organisation)).replace("@", " at ").replace("=?", "= ?")
    return " ".join(name.split())


def as_text(words: Content, election: Election) -> str:
    return _render("txt", words, election)


def _render(form: str, words: Content, election: Election, **context: object) -> str:
    with translation.override(election.locale):
        return render_to_string(
            f"voters/mail/message.{form}", {"words": words, "election": election, **context}
        )


def build(words: Content, election: Election, name: str, address: str) -> Message:
    logo = organisation.logo_of(election)
    message = Message(words.subject, as_text(words, election), address, name=name, reply_to=election.reply_to)
    message.attach_alternative(_render("html", words, election, logo=logo and _logo_size(logo)), "text/html")
    message.extra_headers["Content-Language"] = election.locale
    if sender := sender_name(election):
        message.from_email = f'"{sender}" <{deliverable(parseaddr(message.from_email)[1])}>'
    if logo:
        # Inside the message: fetching it from a server would tell that server who had read it, and when.
        part = MIMEImage(logo, "png")
        part["Content-ID"] = "<logo@organisation>"
        part.add_header("Content-Disposition", "inline", filename="logo.png")
        message.attach(part)
        message.mixed_subtype = "related"  # type: ignore[attr-defined]
    return message


def _logo_size(png: bytes) -> dict[str, int]:
    """Outlook heeds no maximum width or height, so the size is worked out here."""
    with Image.open(io.BytesIO(png)) as image:
        scale = min(160 / image.width, 48 / image.height, 1)
        return {"width": math.ceil(image.width * scale), "height": math.ceil(image.height * scale)}
