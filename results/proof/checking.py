"""The declaration for the minutes, and the page on which anyone can check the count."""

from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt

from ballots import box
from counting.groups import describe
from elections.models import Election
from results.access import shows
from results.dashboard import headline
from results.proof.frame import once_counted, page
from results.publishing import Sight


@shows()
@once_counted
def declaration(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    contests = [
        {
            "contest": contest,
            "outcome": (outcome := contest.result.outcome),
            "result": (result := outcome["result"]),
            "answers": [(name, result.get("totals", {}).get(name, 0)) for name in result["candidates"]],
            "spoiled": result["invalid"] - result["blank"],
            "withdrew": headline.withdrew(outcome),
            "ties": list(headline.ties_survived(result)),
            "groups": [(group["name"], describe(group)) for group in result["options"].get("groups", ())],
        }
        for contest in election.contests.select_related("result").defer("result__detail")
    ]
    summary = election.result.summary
    restored = summary["restored_from"] and datetime.fromisoformat(summary["restored_from"])
    return page(
        request, "declaration", election, sight, contests=contests, summary=summary, restored=restored
    )


# Looking up a receipt changes nothing. It is posted only to keep it out of addresses and logs.
@csrf_exempt
@shows()
@once_counted
def proof(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    typed = request.POST.get("receipt", "").strip()[:60]
    found = bool(typed) and box.holds_receipt(election, typed)
    return page(request, "proof", election, sight, typed=typed, found=found, summary=election.result.summary)
