"""Each section of the dashboard in real Chromium. Any console error fails a test."""

import pytest
from playwright.sync_api import expect

from counting import Ballots, count, read_ballots
from results import official_count, preference_tables
from results.html_report import standalone_report
from tests import factories
from tests.browser import PHONE, assert_accessible, bring_into_view, unfold
from tests.factories import FACULTY, FACULTY_BALLOTS, FRENCH_SEAT, plan
from tests.results.dashboard.pages import address, publish

MARKUP = "<b>A</b>&lt;"


def draw_all(page):
    unfold(page)
    for chart in page.locator(".chart").all():
        bring_into_view(chart)
        expect(chart.locator(".main-svg").first).to_be_attached()


def test_the_story_and_the_charts(site, new_page, owner, faculty):
    page = new_page(owner)
    page.clock.install()
    page.goto(address(faculty))
    sentence, gauss = page.locator(".story-sentence"), page.locator(".story-row", has_text="Gauss")
    expect(sentence).to_contain_text("Nightingale has 5 votes, above the quota of 3.33")
    assert not page.locator("#head-to-head .main-svg").count()
    page.get_by_role("button", name="Next", exact=True).click()
    expect(gauss.locator(".amount")).to_have_text("+1.33 2.33")
    page.get_by_role("button", name="Previous").click()
    page.get_by_role("button", name="Play").click()
    page.clock.fast_forward(5000)
    expect(page.locator(".story-place")).not_to_contain_text("Count 1 of")
    page.get_by_role("slider").press("End")
    expect(gauss).to_contain_text("Elected")
    page.get_by_role("link", name="Elected at count 1").click()
    expect(page.locator(".story-place")).to_contain_text("Count 1 of")

    draw_all(page)
    own = gauss.locator(".bar").evaluate("bar => getComputedStyle(bar).backgroundColor")
    lines = page.locator("#evolution .js-line").evaluate_all("all => all.map(line => line.style.stroke)")
    assert own in lines
    expect(page.locator("#evolution .annotation")).to_have_count(6)
    expect(page.locator("#evolution .annotation", has_text="★")).to_have_count(2)
    expect(page.locator("#flows .annotation", has_text="★")).to_have_text(["★ Nightingale", "★ Gauss"])
    with page.expect_download() as download:
        page.locator("#flows").get_by_role("button", name="Save as image").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    page.locator("#pair-counts summary").click()
    expect(page.locator("#pair-counts").get_by_role("row", name="Nightingale").last).to_contain_text("4")
    assert_accessible(page)


@pytest.mark.slow
def test_the_questions_on_a_dark_phone(site, new_page, owner, work, monkeypatch):
    monkeypatch.setattr(preference_tables, "_MOST_CELLS", 1)
    page = new_page(owner, color_scheme="dark", **PHONE)
    election = factories.closed(owner, plan(FACULTY, seats=2, groups=FRENCH_SEAT), rows=FACULTY_BALLOTS)
    official_count.finish(election)
    page.goto(address(election))
    expect(page.locator("#comparisons")).to_contain_text("Counting the ballots again")
    work()
    expect(page.locator("#notices")).to_contain_text("Reserved seats changed the outcome")
    expect(page.locator("#comparisons")).to_contain_text("Gauss would have been elected instead of Laplace")

    page.get_by_text("What if").click()
    page.get_by_role("button", name="Follow this ballot").press("Enter")
    expect(page.locator("#following .error-summary")).to_be_focused()
    page.get_by_role("spinbutton", name="Nightingale").fill("1")
    page.get_by_role("button", name="Follow this ballot").press("Enter")
    expect(page.locator(".journey li").nth(1)).to_contain_text("0.667 stays with Nightingale")

    page.get_by_text("Compare any two preferences").click()
    page.get_by_label("Columns").select_option("4")
    # By keyboard: charts and answers that arrive move these buttons from under a pointer.
    page.get_by_role("button", name="Show", exact=True).press("Enter")
    expect(page.locator("[data-waiting]")).to_have_count(1)
    page.get_by_label("Who is standing down?").select_option(label="Laplace")
    page.get_by_role("button", name="Find who is next").press("Enter")
    expect(page.locator("[data-waiting]")).to_have_count(2)
    work()
    expect(page.locator("#pair-counts h3")).to_contain_text("1st by 4th preference")
    expect(page.locator("#resignation")).to_contain_text("Poisson is next")
    draw_all(page)
    assert_accessible(page)
    page.get_by_role("button", name="Record Poisson as the successor").click()
    expect(page.locator(".addition")).to_contain_text("Laplace has stood down, and Poisson takes the seat")


def test_counting_gives_way_to_the_result_and_its_contests(site, new_page, owner, work):
    plans = plan(["Ash", "Birch"], "Chair", method="plurality"), plan(["Yes", "No"], "Dues", method="motion")
    page = new_page(owner)
    page.goto(address(factories.closed(owner, *plans, rows=[[1, 0], [1, 0], [0, 1]])))
    expect(page.get_by_role("heading", level=1)).to_have_text("Counting the ballots")
    assert_accessible(page)
    work()
    expect(page.locator(".winners")).to_contain_text("Ash")
    assert_accessible(page)
    page.get_by_role("link", name="Dues", exact=True).click()
    expect(page.locator(".mark-key")).to_have_text("Needed: at least 2 for")
    assert_accessible(page)


def test_winners_tables_and_questions_need_no_javascript(site, new_page, faculty):
    publish(faculty)
    page = new_page(java_script_enabled=False)
    page.goto(address(faculty))
    expect(page.locator(".winners bdi")).to_have_text(["Nightingale", "Gauss"])
    expect(page.locator(".standings rect").first).to_be_visible()
    unfold(page)
    expect(page.locator("#counts table")).to_be_visible()
    expect(page.get_by_text("The surplus of 1.67")).to_be_visible()
    page.get_by_role("spinbutton", name="Gauss").fill("1")
    page.get_by_role("button", name="Follow this ballot").press("Enter")
    expect(page.locator(".journey li").first).to_contain_text("all counts for Gauss")


@pytest.mark.slow
def test_the_report_prints_every_chart_and_keeps_names_as_text(site, new_page, tmp_path):
    names = [MARKUP, "</script>", "%{x}"]
    ballots = Ballots.from_matrix(names, [[1, 2, 3], [3, 1, 2], [2, 3, 1]], [4, 3, 2])
    report = tmp_path / "report.html"
    report.write_text(standalone_report(ballots, count(ballots), "<i>Trees"), encoding="utf-8")
    page = new_page(color_scheme="dark", offline=True)
    page.goto(report.as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>Trees")
    expect(page.locator(".story-row bdi").first).to_have_text(MARKUP)
    assert not page.locator(".chart.drawn#head-to-head").count()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(".chart.drawn")).to_have_count(6)
    for chart in page.locator(".plot").all():
        expect(chart).to_contain_text(MARKUP)
        expect(chart.locator(".main-svg").first).to_have_css("background-color", "rgb(255, 255, 255)")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert_accessible(page)


def test_dublin_west_is_light_and_short_and_plotly_comes_once_without_a_jump(new_page, uploaded, shared):
    election = uploaded(read_ballots(shared / "data/paper/dublin_west.csv"), seats=3, epsilon=1)
    publish(election)
    page = new_page(**PHONE | {"viewport": {"width": 390, "height": 844}})
    page.goto(address(election), wait_until="networkidle")
    fetched = "performance.getEntries().filter(each => each.transferSize)"
    assert 10_000 < sum(page.evaluate(f"{fetched}.map(each => each.transferSize)")) <= 80_000
    height = page.evaluate("document.documentElement.scrollHeight")
    assert height <= 5000
    for chart in page.locator(".chart:visible").all():
        bring_into_view(chart)
    assert page.evaluate("document.documentElement.scrollHeight") == height
    assert page.evaluate(f"{fetched}.filter(each => each.name.includes('plotly')).length") == 1


def test_no_label_is_clipped_on_a_phone(new_page, owner, uploaded):
    names = [f"Wolfeschlegelsteinhausen-Bergerdorff {letter}" for letter in "ABCDE"]
    page = new_page(owner, **PHONE)
    page.goto(address(uploaded(Ballots.from_matrix(names, FACULTY_BALLOTS), seats=2)))
    draw_all(page)
    outside = """texts => texts.filter(text => {
        const [own, frame] = [text, text.closest(".plot")].map(each => each.getBoundingClientRect());
        return own.width && Math.max(frame.left - own.left, own.right - frame.right, frame.top - own.top) > 1;
    }).map(text => text.textContent)"""
    assert page.locator(".plot text").count() > 100
    assert page.locator(".plot text").evaluate_all(outside) == []


def test_charts_print_as_tables_until_plotly_has_come(new_page, owner, faculty):
    page = new_page(owner)
    page.goto(address(faculty))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#positions table")).to_be_visible()
    expect(page.locator("#counts table")).to_be_visible()
