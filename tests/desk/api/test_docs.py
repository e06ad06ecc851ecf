import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from desk.api.exceptions import CODES
from tests.browser import PHONE, assert_accessible

MANUAL = (Path(__file__).parents[3] / "docs/api.md").read_text(encoding="utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


def test_the_manuals_example_prints_what_it_says(site, background, api, monkeypatch, capsys):
    monkeypatch.setenv("HUSTINGS_URL", site)
    monkeypatch.setenv("HUSTINGS_TOKEN", api.token)
    monkeypatch.setenv("no_proxy", "localhost")

    exec(example("python"), {})

    assert f"It prints `{capsys.readouterr().out.strip()}`." in MANUAL


def test_the_manuals_error_is_real_and_every_code_is_listed(api):
    assert api.post("elections/", {"title": "A", "contests": [{}]}, status=400) == json.loads(example("json"))
    assert all(f"`{code}`" in MANUAL for code in CODES.values())


@pytest.mark.slow
def test_the_api_page_makes_a_call_under_the_content_security_policy(new_page, api):
    page = new_page(**PHONE)
    policy = page.goto("/api/docs/").headers["content-security-policy"]
    assert "default-src 'self'" in policy and "script-src" not in policy

    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_role("textbox").fill(api.token)
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).last.click()
    assert_accessible(page)
    page.get_by_text("List your elections").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text('"count": 0')
