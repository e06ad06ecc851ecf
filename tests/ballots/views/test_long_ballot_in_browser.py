import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests import factories
from tests.ballots.views.forms import path_of
from tests.ballots.views.in_browser import line_of
from tests.browser import PHONE, assert_accessible
from tests.factories import plan

NAMES = [f"Candidate Number {number}" for number in range(40)]
CHAIR = "Chair of the finance and general purposes committee"
# Whether the top and the foot of the focused control are both on the screen, with nothing over them.
IS_CLEAR = """() => {
    const focused = document.activeElement, { left, top, bottom, width } = focused.getBoundingClientRect();
    const isOnTop = (y) => focused.contains(document.elementFromPoint(left + width / 2, y));
    return isOnTop(top + 3) && isOnTop(bottom - 3);
}"""


@pytest.mark.slow
def test_the_ranking_and_what_is_left_stay_in_view_and_never_cover_the_focus(new_page, owner):
    plans = plan(NAMES, seats=5), plan(title=CHAIR, method="plurality"), plan([], "Dues", method="motion")
    page = new_page(**PHONE | {"viewport": {"width": 320, "height": 568}})
    page.goto(path_of(factories.voting_keys(factories.opened(owner, *plans))[0]))
    answered, so_far = page.locator(".answered"), page.locator(".so-far")
    expect(answered).to_have_text("Answered: 0 of 3 Next: Committee")

    for size, first in (({"width": 568, "height": 320}, 2), ({"width": 320, "height": 568}, 12)):
        page.set_viewport_size(size)
        line_of(page, NAMES[first]).focus()
        for number in range(first + 1, first + 8):
            page.keyboard.press("Tab")
            page.keyboard.press("Space")
            assert page.evaluate(IS_CLEAR)
            expect(so_far.get_by_text(NAMES[number], exact=True)).to_be_in_viewport(ratio=0.9)
        for _ in range(8):
            page.keyboard.press("Shift+Tab")
            assert page.evaluate(IS_CLEAR)
        expect(answered).to_be_in_viewport()
    assert answered.bounding_box()["height"] < 50
    assert_accessible(page)

    so_far.get_by_role("link", name="Your ranking (14)").click()
    expect(page.get_by_role("heading", name="Your ranking").first).to_be_focused()
    assert page.evaluate(IS_CLEAR)
    expect(page.locator(".remaining li")).to_have_text([CHAIR, "Dues"])
    answered.get_by_role("link", name=f"Next: {CHAIR}").click()
    expect(page.get_by_role("heading", name=CHAIR)).to_be_focused()
    line_of(page, "Ash").click()
    page.get_by_label("Abstain").last.check()
    expect(answered).to_have_text("Answered: 3 of 3 Go to the end")
    expect(page.locator(".remaining")).to_have_text("You have answered everything.")


@pytest.mark.slow
def test_a_keyboard_crosses_a_long_list_in_a_few_presses_and_keeps_its_place(new_page, owner):
    plans = plan(NAMES, seats=5), plan(NAMES[:5], "Auditors", method="block", seats=2)
    plans = [replace(each, candidate_order="given") for each in plans]
    page = new_page(viewport={"width": 320, "height": 256})
    page.goto(path_of(factories.voting_keys(factories.opened(owner, *plans))[0]))

    def press(keys, *, reaching):
        for key in keys.split():
            page.keyboard.press(key)
        expect(page.locator(":focus")).to_have_accessible_name(re.compile(reaching))
        assert page.evaluate(IS_CLEAR)

    page.get_by_label("Find a candidate").focus()
    press("Tab", reaching="Skip the list")
    press("Tab ArrowDown ArrowDown Space", reaching="Number 2 ?, Choice 1")
    press("End ArrowUp Space", reaching="Number 38 ?, Choice 2")
    press("Home Shift+Tab Enter", reaching="Abstain")
    top = page.locator(":focus").bounding_box()["y"]
    for _ in range(2):
        press("Space", reaching="Abstain")
        assert page.locator(":focus").bounding_box()["y"] == pytest.approx(top, abs=2)

    press("Tab Space ArrowDown", reaching="Number 1")
    page.evaluate("document.activeElement.scrollIntoView(false)")
    press("Space", reaching="Number 1")


@pytest.mark.slow
def test_without_scripts_skipping_a_list_does_not_hide_the_errors_that_follow(new_page, owner):
    page = new_page(**PHONE, java_script_enabled=False)
    page.goto(path_of(factories.voting_keys(factories.opened(owner, plan(NAMES, seats=5)))[0]))
    for number in range(2):
        page.locator("select").nth(number).select_option("1")
    page.get_by_role("link", name="Skip the list").press("Enter")
    expect(page.get_by_label("Abstain")).to_be_focused()
    page.get_by_role("button", name="Review your ballot").press("Enter")
    expect(page.locator(".error-summary")).to_be_in_viewport()
    expect(page.locator(".error-summary")).to_be_focused()
