"""Importing a roll: upload or paste a list, check how it was read, and add all of it or none."""

from collections import Counter
from dataclasses import dataclass, replace
from hashlib import sha256

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.forms import posted
from accounts.sessions import signed_in_user
from counting import BallotFileError
from counting.formats.rolls import RollReading
from desk.context import render_roll_page
from desk.forms.roll_import import Answers, PreviewForm, Source, SourceForm, pack, unpack
from desk.forms.roll_update import UpdateForm
from elections.exceptions import Refused
from elections.models import Election, State
from elections.permissions import Permission, needs
from voters import roll, roll_updates, sections
from voters.mail import status

SHOWN = 8
PROBLEMS_SHOWN = 30


@dataclass(frozen=True)
class Import:
    """A list, read by the organiser's answers and compared with the roll."""

    source: Source
    answers: Answers
    reading: RollReading
    found: roll_updates.Comparison

    @property
    def unanswered(self) -> bool:
        reading, answers = self.reading, self.answers
        return bool(
            (reading.shared and answers.shared is None)
            or (reading.weight_header and answers.weights is None)
            or not all(each.answered for each in reading.filters)
        )

    @property
    def fingerprint(self) -> str:
        """It changes if an answer does, or the roll, so that what is applied is what was shown."""
        found = self.found
        shown = (self.unanswered, found.new, found.namesakes, found.changed, found.gone)
        return sha256(repr(shown).encode()).hexdigest()


def _compared(election: Election, source: Source, answers: Answers, reading: RollReading) -> Import:
    found = roll_updates.compare(election, reading.voters, weighted="weight" in reading.columns)
    # A holder may be in a row that could not be read, so those come first.
    checked = replace(
        reading, problems=reading.problems or found.problems, notices=reading.notices + found.notices
    )
    return Import(source, answers, checked, found)


def _as_proposed(election: Election, source: Source) -> Import:
    return _compared(election, source, Answers(), Answers().read(source, roll_updates.expected(election)))


@needs(Permission.RUN)
def add(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST" and not roll.can_change(election):
        messages.info(request, _("Voters can be added only to a roll, and only until voting closes."))
        return redirect("roll:roll", election.pk)
    if "list" in request.POST:
        return _after_preview(request, election)
    form = SourceForm(**posted(request))
    if form.is_valid():
        source = form.source()
        try:
            return _preview(request, election, _as_proposed(election, source))
        except BallotFileError as error:
            form.add_error("text" if isinstance(source, str) else "file", str(error))
    return render_roll_page(request, election, "import", form=form)


def _after_preview(request: HttpRequest, election: Election) -> HttpResponse:
    source = unpack(request.POST["list"])
    if source is None:
        messages.error(request, _("The list did not arrive whole, and nobody was added. Give it again."))
        return redirect("roll:add", election.pk)
    if "edit" in request.POST:
        form = SourceForm(initial={"text": source if isinstance(source, str) else ""})
        return render_roll_page(request, election, "import", form=form)
    try:
        return _apply_or_preview(request, election, source)
    except BallotFileError as error:
        messages.error(request, str(error))
        return redirect("roll:add", election.pk)


def _apply_or_preview(request: HttpRequest, election: Election, source: Source) -> HttpResponse:
    answers, refusal = Answers.sent(request.POST), ""
    try:
        reading = answers.read(source, roll_updates.expected(election))
    except BallotFileError as error:
        return _preview(request, election, _as_proposed(election, source), str(error))
    if "add" in request.POST and not reading.problems:
        try:
            if update := _apply(request, election, source, answers, reading):
                messages.success(request, _summary(update))
                if request.GET.get("then") == "open":  # the last step of setting up
                    return redirect("desk:open", election.pk)
                # Someone who joins during a meeting is waiting to be checked in.
                at_door = election.is_meeting and election.state == State.OPEN
                return redirect("meeting:door" if at_door else "roll:roll", election.pk)
        except Refused as error:
            refusal = str(error)
    return _preview(request, election, _compared(election, source, answers, reading), refusal)


@transaction.atomic
def _apply(
    request: HttpRequest, election: Election, source: Source, answers: Answers, reading: RollReading
) -> roll_updates.Update | None:
    """None if something has to be shown or asked first."""
    roll.lock(election)
    given = _compared(election, source, answers, reading)
    if given.unanswered or given.reading.problems or request.POST.get("shown") != given.fingerprint:
        return None
    form = UpdateForm(given.found, request.POST)
    if form.unanswered:
        raise Refused(_("Say of each name that is on the roll already whether it is the same person."))
    roll_updates.apply(election, update := form.update(), by=signed_in_user(request))
    return update


def _summary(update: roll_updates.Update) -> str:
    added, changed, removed = len(update.add), len(update.change), len(update.remove)
    proxies = sum(bool(entry.proxy) for entry in (*update.add, *(each.entry for each in update.change)))
    sentences = [
        (added, ngettext("Added %s voter.", "Added %s voters.", added)),
        (changed, ngettext("Corrected %s voter.", "Corrected %s voters.", changed)),
        (removed, ngettext("Removed %s voter.", "Removed %s voters.", removed)),
        (proxies, ngettext("Recorded %s proxy.", "Recorded %s proxies.", proxies)),
    ]
    return " ".join(text % f"{n:,}" for n, text in sentences if n) or _("The roll was left as it was.")


def _preview(request: HttpRequest, election: Election, given: Import, refusal: str = "") -> HttpResponse:
    if len(packed := pack(given.source)) > settings.MAX_UPLOAD_BYTES:
        raise BallotFileError(_("This file is too large to preview. Save just the list of voters as CSV."))
    reading, found, shown = given.reading, given.found, given.fingerprint
    # Until it is answered, the reader reports each shared address as a problem. Here it is a question.
    asked = (
        {row for rows in reading.shared.values() for row in rows[1:]}
        if given.answers.shared is None
        else set()
    )
    problems = [problem for problem in reading.problems if problem.row not in asked]
    as_shown = request.POST.get("shown") == shown
    return render_roll_page(
        request,
        election,
        "import_preview",
        preview=PreviewForm(reading, given.answers),
        ticks=UpdateForm(found, request.POST if as_shown else None),
        reading=reading,
        found=found,
        # A list that has nobody from the roll only adds to it.
        is_update=bool(found.namesakes or found.changed or (found.gone and found.known)),
        packed=packed,
        pasted=isinstance(given.source, str),
        shown=shown,
        refusal=refusal,
        changed="shown" in request.POST and not as_shown,
        problems=problems[:PROBLEMS_SHOWN],
        more_problems=max(len(problems) - PROBLEMS_SHOWN, 0),
        unanswered=given.unanswered,
        households=[
            (address, [(reading.sharers[row], row) for row in rows[:10]])
            for address, rows in list(reading.shared.items())[:SHOWN]
        ],
        invites=election.state == State.OPEN and not status.obstacle(election),
        new=len(found.new),
        first=found.new[:SHOWN],
        weighted=any(entry.weight != 1 for entry in found.new),
        sections=sections.tally(
            Counter(sections.stored(entry.sections or ()) for entry in reading.voters)
        ).values(),
        sectionless=sum(entry.sections == () for entry in reading.voters),
        proxies=sum(bool(entry.proxy) for entry in found.new),
    )
