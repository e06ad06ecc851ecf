import pytest
from playwright.sync_api import expect

from tests import factories
from tests.browser import assert_accessible

NARROW = {"viewport": {"width": 320, "height": 640}}


@pytest.mark.slow
def test_a_voter_reads_the_help_on_a_phone_and_keeps_their_marks(new_page):
    election = factories.opened(factories.UserFactory(), factories.plan(method="approval"))
    key = factories.voting_keys(election)[0].text
    ballot = new_page(**NARROW)
    ballot.goto(f"/v/{key}")
    tick = ballot.get_by_role("checkbox").first
    tick.check()

    with ballot.context.expect_page() as opened:
        ballot.get_by_role("link", name="Help").click()
    manual = opened.value
    manual.set_viewport_size(NARROW["viewport"])

    expect(manual.get_by_role("heading", level=1)).to_have_text("Voting")
    assert manual.evaluate("[document.referrer, window.opener]") == ["", None]
    expect(tick).to_be_checked()
    assert_accessible(manual)

    # The widest tables and code, in the dark.
    manual.emulate_media(color_scheme="dark")
    manual.goto(manual.url.replace("voting", "command-line"))
    assert_accessible(manual)
    table = manual.get_by_role("region", name="Counting options")
    table.press("ArrowRight")
    expect(table).not_to_have_js_property("scrollLeft", 0)
