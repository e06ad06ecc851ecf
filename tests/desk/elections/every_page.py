"""An address for each of the desk's pages, in each state that changes how it looks."""

import io
from datetime import UTC, datetime

from django.urls import reverse

from ballots import papers
from counting.formats import survey
from desk import pending_uploads
from elections import amendments
from elections.lifecycle import cancel
from tests import factories
from tests.desk.elections.forms import url

PEOPLE = ["Amara Okafor", "Zoë Wójcik-Featherstonehaugh", "ليلى حداد", "Tom Reid", "Mei Lin", "Jo March"]
STUDENTS = [{"name": "Students", "members": PEOPLE[3:5], "min": 2}]
BALLOTS = b"""Timestamp,Chair [Ann],Chair [Bo],Post [Cy],Post [Di]
2024/03/01 10:00,1,1,2,1
2024/03/02 10:00,1,2,2,1
"""


def _plans():
    committee = factories.plan(PEOPLE, seats=3, groups=STUDENTS, equal_ranks=True)
    committee.candidates[0].statement = "I will **mend the boathouse**."
    motion = factories.plan([], "That the subscription be raised to £20", method="motion")
    return factories.plan(PEOPLE[:2], "Chair"), committee, motion


def every_page(owner, work):
    settings = {"title": "Rowing Club annual election", "time_zone": "Europe/London", "quorum_percent": 25}
    settings["closes_at"] = datetime(2090, 6, 1, 16, tzinfo=UTC)
    draft, opened = (
        factories.draft(owner, *_plans(), **settings),
        factories.opened(owner, *_plans(), **settings),
    )
    contest, running = draft.contests.all()[1], opened.contests.all()[1]
    amendments.withdraw(running.candidates.last(), by=owner)
    on_paper = opened.voters.first()
    papers.hand_out(on_paper, by=owner)
    cancelled = factories.opened(owner, title="Summer poll", electorate="open_link")
    cancel(cancelled, "A candidate was left off the ballot.", by=owner)
    counted = factories.closed(owner, rows=[[1, 2, 3]], voters=3)
    work()
    upload = pending_uploads.keep(survey(io.BytesIO(BALLOTS)), "answers", by=owner)
    return {
        "home": "/",
        "new": "/elections/new/",
        "upload": "/count/",
        "preview": f"/count/{upload.pk}/1/",
        "empty-draft": url("overview", factories.draft(owner, voters=0)),
        "draft": url("overview", draft),
        "running": url("overview", opened),
        "open-link": url("overview", factories.opened(owner, electorate="open_link")),
        "counting": url("overview", factories.closed(owner, rows=[[1, 2, 3]])),
        "counted": url("overview", counted),
        "cancelled": url("overview", cancelled),
        "paste": url("paste_contests", factories.draft(owner, voters=0)),
        "motion": url("add_contest", draft) + "?purpose=motion",
        "running-candidates": url("candidates", opened, running),
        "candidate": url("candidate", draft, contest.candidates.first()),
        "introduction": url("introduction", opened),
        "document": url("contest_document", draft, contest),
        "take-back": reverse("roll:take_back", args=[opened.pk, on_paper.pk]),
        "delete": url("delete", counted),
        **{name: url(name, draft) for name in ("add_contest", "settings", "organisation", "open", "copy")},
        **{name: url(name, draft, contest) for name in ("contest", "groups", "candidates", "remove_contest")},
        **{name: url("setting", draft, name) for name in ("about", "voting", "times", "email", "publishing")},
        **{name: url(name, opened) for name in ("log", "extend", "bring_forward", "close", "cancel")},
        **{name: url(name, opened, running.candidates.all()[3]) for name in ("respell", "withdraw")},
    }
