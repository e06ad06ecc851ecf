"""Remakes the README's pictures: ./run test tests/screenshots.py"""

import io
from pathlib import Path

from django.urls import reverse
from PIL import Image
from playwright.sync_api import expect

from elections import configuration
from meetings import presentation
from results import publication
from tests import factories as make
from tests.ballots.views import in_browser
from tests.browser import PHONE
from tests.factories import FACULTY, FACULTY2_BALLOTS, FACULTY_BALLOTS, FRENCH_SEAT, plan
from tests.meetings.evening import Evening

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "pictures"
MOST_BYTES = 80_000
NOTICE = """\
1. Chair: Ada Lovelace, Carl Gauss
2. Committee (2 seats)
   - Florence Nightingale
   - Pierre Laplace
   - Emmy Noether
3. Motion: That the subscription be £40 (two-thirds majority)
"""


def save(page, name):
    FOLDER.mkdir(exist_ok=True)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
        FOLDER / name, optimize=True
    )
    assert (FOLDER / name).stat().st_size < MOST_BYTES


def test_the_ballot(new_page, owner):
    contest = plan(FACULTY, title="Two posts", seats=2, equal_ranks=True, groups=FRENCH_SEAT)
    election = make.opened(owner, contest, title="Faculty hiring")
    page = new_page(**PHONE | {"viewport": {"width": 390, "height": 800}, "device_scale_factor": 1.5})
    page.goto(make.voting_keys(election)[0].url)
    in_browser.rank(page, FACULTY, [0, 2, 2, 1, 0])
    page.locator(".line").first.evaluate("line => { line.scrollIntoView(); scrollBy(0, -16) }")
    save(page, "ballot.png")


def test_the_result(new_page, owner, work):
    contest = plan(FACULTY, title="Two posts", seats=2, equal_ranks=True)
    election = make.closed(owner, contest, rows=FACULTY2_BALLOTS, title="Faculty hiring")
    work()
    publication.publish(election, by=owner)
    page = new_page(viewport={"width": 1100, "height": 1000})
    page.goto(f"/results/{election.pk}/")
    expect(page.locator(".story-sentence")).to_contain_text("Nightingale")
    save(page, "result.png")


def test_setting_up(new_page, owner):
    election = configuration.create(by=owner, title="Annual general meeting")
    page = new_page(user=owner, viewport={"width": 760, "height": 800})
    page.goto(reverse("desk:paste_contests", args=[election.pk]))
    page.get_by_label("Posts, candidates and motions", exact=True).fill(NOTICE)
    page.get_by_role("button", name="Check how it is read").click()
    page.get_by_role("heading", level=1).evaluate("title => { title.scrollIntoView(); scrollBy(0, -24) }")
    save(page, "setting-up.png")


def test_the_projector(new_page, owner):
    evening = Evening(owner, 12, present=len(FACULTY_BALLOTS))
    vote = evening.finish(evening.open(plan(FACULTY, seats=2)), FACULTY_BALLOTS)
    presentation.show(evening.meeting, vote, 1, by=owner)
    page = new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
    page.goto(evening.meeting.room.projector_url)
    expect(page.get_by_text("Count 2")).to_be_visible()
    save(page, "projector.png")
