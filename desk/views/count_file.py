"""Counting a file of ballots: upload it, check how it was read, and count it."""

import io
from hashlib import sha256
from pathlib import PurePath
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots.counted_files import count_file
from counting import BallotFileError, Ballots, OptionError
from counting.formats import Layout, ballot_types, examine, placeholder_names
from counting.methods.registry import BallotType
from desk import pending_uploads, upload_preview
from desk.forms.count_file import CountForm, UploadForm
from desk.forms.file_layout import LayoutForm
from desk.models import PendingContest, PendingUpload
from desk.views.home import own_time_zone
from elections import solving
from elections.error_display import shown_on
from elections.models import Election

# The buttons that show the page again, and count nothing.
NOT_YET = ("check", "add_group", "follow_advice", "read_back", "as_reopen", "as_no_mark")
KEY_COOKIE = "upload_key"


@never_cache
@login_required
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(**posted(request))
    if form.is_valid():
        name = PurePath(form.cleaned_data["file"].name).stem
        kept, key = pending_uploads.keep_file(form.content, form.examined, name, by=signed_in_user(request))
        response = redirect("desk:preview_upload", kept.pk, 1)
        response.set_cookie(
            KEY_COOKIE,
            key,
            max_age=pending_uploads.KEPT_FOR,
            path=f"{request.path}{kept.pk}/",
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        return response
    return render(request, "desk/count_file/upload.html", {"form": form})


def _theirs(request: HttpRequest, upload_id: UUID) -> PendingUpload | None:
    theirs = PendingUpload.objects.filter(user=signed_in_user(request), expires_at__gt=timezone.now())
    return theirs.defer("encrypted_file").filter(pk=upload_id).first()


def _upload_again(request: HttpRequest, why: str = "") -> HttpResponse:
    messages.info(
        request, why or _("That file has been counted, or was uploaded over a day ago. Upload it again.")
    )
    return redirect("desk:upload")


def _version(kept: PendingUpload) -> str:
    """It changes with each reading, so that a page left open cannot act on another."""
    return sha256(bytes(kept.encrypted_reading or b"")).hexdigest()


def _preview_address(kept: PendingUpload) -> str:
    return reverse("desk:preview_upload", args=[kept.pk, pending_uploads.number_in_hand(kept)])


def _read_again(kept: PendingUpload, key: str, layout: Layout) -> None:
    examined = examine(io.BytesIO(pending_uploads.file_of(kept, key)), layout=layout)
    pending_uploads.revise(kept, key, layout, examined)


def _read_as_no_mark(request: HttpRequest, kept: PendingUpload, name: str) -> None:
    key = request.COOKIES.get(KEY_COOKIE, "")
    if reading := pending_uploads.reading_of(kept, key):
        try:
            _read_again(kept, key, reading.given.changed(placeholder_names.as_no_mark(name)))
        except BallotFileError as error:
            messages.error(request, str(error))


@never_cache
@login_required
def change_layout(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    if (kept := _theirs(request, upload_id)) is None:
        return _upload_again(request)
    key = request.COOKIES.get(KEY_COOKIE, "")
    if (reading := pending_uploads.reading_of(kept, key)) is None:
        return _upload_again(
            request, _("Only the browser that uploaded a file can open it. Upload it again.")
        )
    if request.method == "POST" and request.POST.get("shown") != _version(kept):
        messages.info(request, _("That page was out of date. This is how the file is read now."))
        return redirect("desk:upload_layout", kept.pk)
    form = LayoutForm(reading, **posted(request))
    if "reset" in request.POST or form.is_valid():
        try:
            _read_again(kept, key, Layout() if "reset" in request.POST else form.layout)
        except BallotFileError as error:
            form.add_error(None, str(error))
        else:
            return redirect(_preview_address(kept))
    is_read = not (reading.problem or reading.doubts)
    context = {
        "form": form,
        "shown": _version(kept),
        "problem": "" if any(doubt.blocking for doubt in reading.doubts) else reading.problem,
        "table": reading.table and upload_preview.first_rows(reading.table),
        "is_changed": reading.given != Layout(),
        "back": _preview_address(kept) if is_read else reverse("desk:upload"),
    }
    return render(request, "desk/count_file/layout.html", context)


@never_cache
@login_required
def check_and_count(request: HttpRequest, upload_id: UUID, number: int) -> HttpResponse:
    if (kept := _theirs(request, upload_id)) is None:
        return _upload_again(request)
    if request.POST.get("shown", _version(kept)) != _version(kept):
        messages.info(request, _("That page was out of date. This is how the file is read now."))
        return redirect("desk:preview_upload", kept.pk, 1)
    if "as_no_mark" in request.POST:
        _read_as_no_mark(request, kept, request.POST["as_no_mark"])
    if not (contests := list(kept.contests.defer("arrays"))):
        return redirect("desk:upload_layout", kept.pk)
    if not 1 <= number <= len(contests):
        raise Http404
    contest = contests[number - 1]
    ballots, title = pending_uploads.ballots_of(contest), contest.summary["title"] or kept.summary["name"]
    kind = pending_uploads.ballot_type_of(contest)
    form = CountForm(ballots, title, kind, **posted(request))
    if "change_layout" in request.POST:
        pending_uploads.keep_typed(kept, number, form.typed())
        return redirect("desk:upload_layout", kept.pk)
    if not form.is_bound and (typed := pending_uploads.typed_for(kept, number)):
        form = CountForm(ballots, title, kind, data=form.proposed_with(typed | {"check": [""]}))
    if "as_reopen" in request.POST:
        form = CountForm(
            ballots, title, kind, data=_changed(request.POST, {"reopen": request.POST["as_reopen"]})
        )
    validity = _validity(ballots, form, kind)
    if "follow_advice" in request.POST and validity and validity.advice:
        form = CountForm(ballots, title, kind, data=_changed(request.POST, validity.advice.changes))
        validity = _validity(ballots, form, kind)
    if "read_back" in request.POST:
        said = render_to_string("desk/count_file/validity.html", {"validity": validity})
        return JsonResponse({"sentences": [row["sentence"] for row in form.group_rows()], "validity": said})
    if form.is_valid() and not any(button in form.data for button in NOT_YET):
        with shown_on(form):
            return redirect("results:overview", _count(request, form, ballots, contest, len(contests)).pk)
    context = {"upload": kept, "contests": contests, "contest": contest, "ballots": ballots, "form": form}
    reading = pending_uploads.reading_of(kept, request.COOKIES.get(KEY_COOKIE, ""))
    context |= {
        "validity": validity,
        "placeholders": placeholder_names.unsettled(
            ballots.candidates, {name: form[name].value() for name in ("method", "reopen", "withdrawn")}
        ).items(),
        "can_read_again": reading is not None,
        "shown": _version(kept),
        "ballot_type": ballot_types.DESCRIPTIONS[kind],
        "first": upload_preview.in_words(ballots, kind),
        "table": reading and reading.table and upload_preview.first_rows(reading.table),
        "is_changed": reading and reading.given != Layout(),
    }
    return render(request, "desk/count_file/preview.html", context)


def _validity(ballots: Ballots, form: CountForm, kind: BallotType) -> upload_preview.Validity | None:
    """None if the options are at fault. Seats and groups play no part in whether a ballot is valid."""
    options: dict[str, Any] = {"method": form.method.name, "withdrawn": ballots.withdrawn}
    if form.is_bound:
        if any(button in form.data for button in NOT_YET) and not form.data.get("seats"):
            form.errors.pop("seats", None)  # It is not missing until they ask for the count.
        form.is_valid()
        options = {name: value for name, value in form.options().items() if name not in ("seats", "groups")}
    try:
        return upload_preview.validity(ballots, options, kind)
    except OptionError as error:
        if error.option not in form.errors:
            form.add_error(error.option if error.option in form.fields else None, str(error))
        return None


def _changed(sent: QueryDict, changes: dict[str, Any]) -> QueryDict:
    data = sent.copy()
    for name, value in changes.items():
        data[name] = str(value)
    return data


@solving.atomic
def _count(
    request: HttpRequest, form: CountForm, ballots: Ballots, contest: PendingContest, contests: int
) -> Election:
    title, by = form.cleaned_data["title"], signed_in_user(request)
    election = count_file(title, ballots, form.options(), by=by, time_zone=own_time_zone(request))
    if contests == 1:
        contest.upload.delete()
    else:
        url = reverse("desk:preview_upload", args=[contest.upload_id, contest.number % contests + 1])
        messages.info(
            request, format_html('<a href="{}">{}</a>', url, _("Count another contest from this file"))
        )
    return election
