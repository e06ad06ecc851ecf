"""Each page's Help link. For a new route, add its name to hustings/manual/parts.py."""

import re

from django.urls import get_resolver, reverse

from hustings.manual import markdown
from hustings.manual.parts import PARTS, PUBLISHED_RESULT
from tests import factories
from tests.test_permissions import walk

# Files, and pieces of a page that a script fetches.
NOT_PAGES = """
    healthz manual:picture ballots:photo ballots:logo nominations:photo meetings:pulse desk:live
    roll:mail_figures roll:export results:report results:minutes results:receipts results:bundle
    ballots:document ballots:team_document results:export
"""


def help_link(response):
    (link,) = re.findall(r'<a class="help"[^>]*>', response.text)
    return link


def test_every_page_has_a_part_of_the_manual():
    routes = {name for name, _arguments, _view in walk(get_resolver())}
    pages = {name for name in routes if name == "api:docs" or not name.startswith("api:")}

    assert pages - set(NOT_PAGES.split()) == {route.partition("/")[0] for route in PARTS}


def test_every_part_is_in_the_manual():
    for part in {*PARTS.values(), PUBLISHED_RESULT}:
        name, _hash, anchor = part.partition("#")
        assert not anchor or anchor in [each.anchor for each in markdown.page(name).headings], part


def test_a_voters_link_opens_beside_the_ballot_and_carries_no_key(db, client):
    (key, *_others) = factories.voting_keys(factories.opened(factories.UserFactory()))

    ballot = client.get(f"/v/{key.text}")

    assert ballot.status_code == 200
    assert help_link(ballot) == '<a class="help" href="/help/voting/" target="_blank" rel="noreferrer">'


def test_the_team_and_voters_get_their_own_help_with_a_result(db, client):
    owner = factories.UserFactory()
    result = reverse("results:overview", args=[factories.closed(owner, rows=[[1, 2, 3]]).pk])

    assert '"/help/voting/#the-result"' in help_link(client.get(result))
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")
    assert '"/help/results/"' in help_link(client.get(result))


def test_each_subject_of_the_settings_can_have_its_own_part(db, client):
    owner = factories.UserFactory()
    election = factories.draft(owner)
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")

    def link(subject):
        return help_link(client.get(reverse("desk:setting", args=[election.pk, subject])))

    assert "/help/proxies/#allowing-them" in link("proxies")
    assert "/help/setting-up/#times-and-settings" in link("times")


def test_the_overviews_help_follows_the_elections_state(db, client):
    owner = factories.UserFactory()
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")

    overview = client.get(reverse("desk:overview", args=[factories.opened(owner).pk]))

    assert "/help/first-election/#while-voting-is-open" in help_link(overview)


def test_error_pages_and_the_apis_page_have_the_link(db, client):
    assert '"/help/"' in help_link(client.get("/nothing/"))
    assert '"/help/api/"' in help_link(client.get("/api/docs/"))
