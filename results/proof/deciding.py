"""The organiser's two decisions about a count: to publish it, and to try it again."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from elections.models import Audience, Election, Electorate
from elections.permissions import Permission, needs
from elections.refusals import shown_as_message
from results import official, publishing
from results.proof.frame import once_counted, page
from voters import weights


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


@needs(Permission.RUN)
@once_counted
def publish(request: HttpRequest, election: Election) -> HttpResponse:
    few = publishing.has_few_ballots(election)
    extent = "ballots" if election.publish_ballots else "detail" if election.publish_detail else "counts"
    initial = {
        "audience": election.audience,
        "extent": "counts" if few and not election.published_at else extent,
    }
    form = PublishForm(**posted(request), initial=initial)
    if election.electorate == Electorate.FILE:
        del form.fields["audience"]
    if form.is_valid():
        extent = form.cleaned_data["extent"]
        publishing.publish(
            election,
            by=signed_in_user(request),
            audience=form.cleaned_data.get("audience"),
            detail=extent != "counts",
            ballots=extent == "ballots",
        )
        messages.success(request, _("The result is published."))
        return redirect("results:overview", election.pk)
    return page(
        request,
        "publish",
        election,
        publishing.TEAM_SIGHT,
        form=form,
        few=few,
        revealing_weights=bool(weights.revealing_weights(election)),
        url=election.result_url,
        mails=settings.MAIL_CONFIGURED and election.send_email and election.electorate == Electorate.ROLL,
    )


@needs(Permission.RUN)
@require_POST
def retry(request: HttpRequest, election: Election) -> HttpResponse:
    with shown_as_message(request):
        official.retry(election, by=signed_in_user(request))
    return redirect("results:overview", election.pk)
