"""The way from the ballot to its review, which voters and the team's preview share."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language

from ballots.pages import choices
from ballots.pages.choices import Choice
from ballots.pages.frame import moment, show
from ballots.pages.lines import ranking_parts
from ballots.pages.questions import Question
from elections import frozen
from elections.models import Election


def take_step(
    request: HttpRequest,
    election: Election,
    *,
    reader: str,
    context: dict[str, Any],
    cast: Callable[[list[Choice]], HttpResponse],
) -> HttpResponse:
    """Show the ballot or its review, or `cast` it, as the form's `step` asks: edit, review or cast."""
    step = request.POST.get("step", "review") if request.method == "POST" else "edit"
    made = [choices.read(contest, request.POST) for contest in frozen.contests(election)]
    refused = step != "edit" and not choices.check(made)
    if step == "cast" and not refused:
        return cast(made)

    context = context | {
        "election": election,
        "closes": moment(election, election.closes_at),
        "questions": [Question(choice, reader) for choice in made],
    }
    if step == "edit" or refused:
        context |= {
            "step": "edit",
            "problems": [choice for choice in made if choice.problem],
            "posted": request.method == "POST",
            "ranking_parts": ranking_parts(get_language()),
        }
        return show("ballot", context, 400 if refused else 200)
    context |= {
        "step": "review",
        "fields": choices.carried_fields(request.POST),
        "untouched": sum(choice.untouched for choice in made),
    }
    return show("review", context)
