import pytest
from playwright.sync_api import expect

from tests import factories as make
from tests.browser import PHONE, assert_accessible
from tests.factories import FACULTY, FACULTY_BALLOTS, FRENCH_SEAT, plan


@pytest.mark.slow
def test_publishing_to_voters_and_checking_a_receipt(new_page, owner, work):
    election = make.closed(owner, plan(FACULTY, seats=2, groups=FRENCH_SEAT), rows=FACULTY_BALLOTS)
    work()
    address, key = f"/results/{election.pk}/", election.keys[0]
    organiser, voter = new_page(user=owner, **PHONE), new_page(color_scheme="dark", **PHONE)
    voter.goto(address)
    expect(voter.get_by_role("heading", level=1)).to_have_text("The result has not been published")

    organiser.goto(address)
    organiser.get_by_role("link", name="Publish the result").click()
    organiser.get_by_label("Only voters").check()
    organiser.get_by_label("Everything").check()
    assert_accessible(organiser)
    organiser.get_by_role("button", name="Publish the result").click()
    expect(
        organiser.get_by_text("Published the result, its charts and the ballots to voters.")
    ).to_be_visible()

    voter.reload()
    assert_accessible(voter)
    voter.get_by_label("Your voting link or key").fill(key.printed.lower())
    voter.get_by_role("button", name="Show the result").click()
    voter.get_by_role("link", name="Check the count").click()
    voter.get_by_label("Your receipt").fill(key.receipt)
    voter.get_by_role("button", name="Look it up").click()
    expect(voter.get_by_role("status")).to_contain_text("was in the box")
    assert_accessible(voter)
    with voter.expect_download() as download:
        voter.get_by_role("link", name="Download the audit bundle").click()
    assert download.value.suggested_filename == "annual-election-audit.zip"

    voter.get_by_role("link", name="declaration").click()
    expect(voter.locator(".won th")).to_have_text(["Nightingale", "Laplace"])
    expect(voter.get_by_role("button", name="Print the declaration")).to_be_visible()
    assert_accessible(voter)
    voter.goto(f"{address}downloads/")
    assert_accessible(voter)
