"""The chair's page, and each press on it. A press names what it was for, so repeating one does nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots import papers
from counting.wording.outcome import chairs_casting_vote, missed_attendance
from desk.chair_context import ChairContext, tally_form
from desk.forms.meetings import MotionForm
from desk.views.meetings.decorators import meeting_page
from elections import lifecycle as voting
from elections import rules
from elections.error_display import shown_as_message, shown_on
from elections.exceptions import Refused
from elections.models import Election, State
from elections.permissions import Permission
from meetings import agenda, attendance, lifecycle, presentation
from results import casting_votes
from results.count_status import Progress, progress
from voters.mail import status
from voters.turnout import turnout
from voters.weights import SAFE_COMPANY


@meeting_page(Permission.READ)
def chair(request: HttpRequest, meeting: Election) -> HttpResponse:
    return _page(request, meeting, MotionForm())


def _page(request: HttpRequest, meeting: Election, motion: MotionForm) -> HttpResponse:
    context = {"election": meeting, "tab": "overview", "chair": ChairContext(meeting), "motion": motion}
    if "live" in request.GET:
        context["messages"] = ()  # they are kept for the page that the chair's own press loads
    return render(request, "desk/meetings/chair.html", context | {"no_email": status.obstacle(meeting)})


def _back(meeting: Election) -> HttpResponse:
    return redirect("meeting:chair", meeting.pk)


def _ask(request: HttpRequest, meeting: Election, question: str, answer: str, **more: Any) -> HttpResponse:
    context = {"election": meeting, "form": forms.Form(), "question": question, "answer": answer}
    return render(request, "desk/meetings/confirm.html", context | more)


@contextmanager
def _once(request: HttpRequest, election: Election, *done: State) -> Iterator[None]:
    """A refusal is no fault if another press has already brought the election to one of these states."""
    try:
        yield
    except Refused as refusal:
        election.refresh_from_db()
        if election.state not in done:
            messages.error(request, str(refusal))


@meeting_page(Permission.RUN)
@require_POST
def open_meeting(request: HttpRequest, meeting: Election) -> HttpResponse:
    with _once(request, meeting, State.OPEN):
        lifecycle.open_meeting(meeting, by=signed_in_user(request))
    return _back(meeting)


@meeting_page(Permission.RUN)
def close_meeting(request: HttpRequest, meeting: Election) -> HttpResponse:
    if "confirmed" not in request.POST:
        with shown_as_message(request):
            lifecycle.require_no_open_vote(meeting)
            notes = _before_closing(meeting)
            return _ask(request, meeting, _("Close the meeting?"), _("Close the meeting"), notes=notes)
        return _back(meeting)
    with _once(request, meeting, State.CLOSED):
        lifecycle.close_meeting(meeting, by=signed_in_user(request))
    return redirect("meeting:record", meeting.pk) if meeting.state == State.CLOSED else _back(meeting)


def _before_closing(meeting: Election) -> list[str]:
    notes = [_("Nobody can check in afterwards, and no more votes can be taken. It cannot be opened again.")]
    for vote in agenda.votes(meeting):
        if vote.state == State.DRAFT:
            notes.append(_('"%s" has not been voted on.') % vote.title)
        elif vote.state == State.CLOSED:
            notes.append(_('"%s" has no result yet.') % vote.title)
    return notes


def _doubts(meeting: Election, vote: Election) -> list[str]:
    """What the chair should know before this vote opens."""
    if vote.item.whole_roll:
        ahead = _(
            "Everyone on the roll can vote from now on, present or not. The vote can no longer be changed."
        )
        return [ahead, *_rare_weights(vote)]
    found = [*filter(None, [missed_attendance(attendance.figures(meeting))]), *_rare_weights(vote)]
    found += [_('"%s" is still open.') % each.title for each in agenda.open_in_room(meeting)]
    if people := agenda.telling_difference(vote):
        text = ngettext(
            "The voters differ from last time by %d person, whose vote the two results could show.",
            "The voters differ from last time by %d people, whose votes the two results could show.",
            people,
        )
        found.append(text % people)
    if not rules.asked(rules.full_contests(vote)):
        return found
    if not (voters := agenda.expected_voters(vote)):
        found.append(_("Nobody from its sections is checked in, so nobody could vote."))
    elif len(voters) < SAFE_COMPANY:
        found.append(
            _("With fewer than %d voters, the result could show how each of them voted.") % SAFE_COMPANY
        )
    return found


def _rare_weights(vote: Election) -> list[str]:
    exposed = agenda.newly_recognisable(vote)
    text = ngettext(
        "%(count)d voter has a weight that fewer than %(safe)d share, so their vote could be worked out.",
        "%(count)d voters have a weight that fewer than %(safe)d share, so their votes could be worked out.",
        exposed,
    )
    return [text % {"count": exposed, "safe": SAFE_COMPANY}] if exposed else []


def _open(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    if vote.state == State.DRAFT and "confirmed" not in request.POST:
        if problems := voting.opening_problems(vote):
            messages.error(request, _("Voting cannot open yet. %s") % " ".join(problems))
            return _back(meeting)
        if notes := _doubts(meeting, vote):
            action = reverse("meeting:open_vote", args=[meeting.pk, vote.pk])
            return _ask(
                request, meeting, _('Open "%s"?') % vote.title, _("Open the vote"), notes=notes, action=action
            )
    with _once(request, vote, State.OPEN, State.CLOSED, State.COUNTED):
        voting.open_voting(vote, by=signed_in_user(request))
    return _back(meeting)


@meeting_page(Permission.RUN)
@require_POST
def open_vote(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    return _open(request, meeting, vote)


@meeting_page(Permission.RUN)
@require_POST
def put_motion(request: HttpRequest, meeting: Election) -> HttpResponse:
    form = MotionForm(**posted(request))
    if form.is_valid():
        with shown_on(form, "wording"):
            plan, token = form.plan(meeting), form.cleaned_data["token"]
            vote = agenda.add(
                meeting, plan.title, [plan], by=signed_in_user(request), urgent=True, token=token
            )
            return _back(meeting) if "later" in request.POST else _open(request, meeting, vote)
    return _page(request, meeting, form)


@meeting_page(Permission.RUN)
@require_POST
def take_again(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    with shown_as_message(request):
        replace = agenda.runoff if "runoff" in request.POST else agenda.repeat
        return _open(request, meeting, replace(vote, by=signed_in_user(request)))
    return _back(meeting)


@meeting_page(Permission.RUN)
@require_POST
def close_vote(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    figures = turnout(vote)
    if (
        vote.takes_votes
        and (left := (figures.eligible or 0) - figures.voted)
        and "confirmed" not in request.POST
    ):
        note = ngettext(
            "%(left)d of the %(all)d voters has not voted yet.",
            "%(left)d of the %(all)d voters have not voted yet.",
            left,
        )
        notes = [note % {"left": left, "all": figures.eligible}]
        return _ask(request, meeting, _('Close "%s"?') % vote.title, _("Close the vote"), notes=notes)
    with _once(request, vote, State.CLOSED, State.COUNTED):
        voting.close(vote, by=signed_in_user(request))
    return _back(meeting)


@meeting_page(Permission.RUN)
def cancel_vote(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    if "confirmed" not in request.POST:
        notes = [_("Its ballots will never be counted. It stays in the record, and you can take it again.")]
        question = _('Cancel "%s"?') % vote.title
        return _ask(request, meeting, question, _("Cancel the vote"), notes=notes, cancelling=vote)
    with _once(request, vote, State.CANCELLED):
        reason = request.POST.get("reason", "").strip() or _("It was opened in error.")
        voting.cancel(vote, reason, by=signed_in_user(request))
    if "put_back" in request.POST and vote.state == State.CANCELLED:
        with shown_as_message(request):
            agenda.repeat(vote, by=signed_in_user(request))
    return _back(meeting)


@meeting_page(Permission.RUN)
@require_POST
def count_papers(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    if progress(vote) != Progress.AWAITING_PAPERS or not (form := tally_form(vote, **posted(request))):
        messages.info(request, _("The papers of that vote have already been entered."))
        return _back(meeting)
    if form.is_valid():
        counted, by = form.papers(), signed_in_user(request)
        if len(counted) < form.handed_out and "confirmed" not in request.POST:
            text = _(
                "That is %(papers)d of the %(out)d papers handed out. If no more came back, press again."
            )
            form.add_error(None, text % {"papers": len(counted), "out": form.handed_out})
            return render(
                request, "desk/meetings/papers.html", {"election": meeting, "form": form, "short": True}
            )
        with shown_on(form), transaction.atomic():
            papers.upload(form.contest, counted, by=by, replace=True)
            papers.confirm(vote, len(counted), by=by)
            return _back(meeting)
    return render(request, "desk/meetings/papers.html", {"election": meeting, "form": form})


@meeting_page(Permission.RUN)
@require_POST
def decide_tie(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    """A casting vote between two. It is final, so it is asked for twice."""
    tie = casting_votes.waiting(vote)
    if tie is None or request.POST.get("tie") != str(tie.pk):
        messages.info(request, _("That tie has already been decided."))
        return _back(meeting)
    tied = sorted(
        casting_votes.tied_candidates(tie), key=lambda each: str(each.pk) != request.POST.get("for")
    )
    if len(tied) != 2 or str(tied[0].pk) != request.POST.get("for"):
        raise Http404
    if "confirmed" not in request.POST:
        question = _("Record a casting vote for %s?") % tied[0].name
        notes = [_("The decision is logged, and cannot be changed.")]
        carried = {"tie": tie.pk, "for": tied[0].pk}
        return _ask(request, meeting, question, _("Record the casting vote"), notes=notes, carried=carried)
    with shown_as_message(request):
        order = [each.pk for each in tied]
        with translation.override(meeting.locale):
            note = chairs_casting_vote()
        casting_votes.decide(tie.contest, order, note, by=signed_in_user(request))
    return _back(meeting)


@meeting_page(Permission.RUN)
@require_POST
def show(request: HttpRequest, meeting: Election, vote: Election | None = None) -> HttpResponse:
    """Put a vote on the projector at a step or, with no vote, how to join."""
    step = request.POST.get("step", "")[:4]
    with shown_as_message(request):
        presentation.show(meeting, vote, int(step) if step.isdecimal() else 0, by=signed_in_user(request))
    return _back(meeting)
