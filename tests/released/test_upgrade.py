"""An earlier release's own code runs an election to each state. This release then takes them all over."""

import json
from contextlib import ExitStack
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from elections.models import State
from tests import releases, services
from tests.installation import Installation
from tests.over_http import CANDIDATES, Api, Poll, request
from tests.released.schemas import breaks
from tests.released.test_released_data import hustings
from tests.services import wait_for
from tests.smtp import Smtp, key_in

pytestmark = pytest.mark.slow

OF_AN_ELECTION = ["", "voters/", "log/", "team/", "papers/", "results/"]


def finish(poll, voters=range(3)):
    for n in voters:
        assert poll.cast(n).status == 200
    poll.do("POST", "close/")
    wait_for(poll.results, "the result")
    return poll


def by_email(api, smtp):
    poll = Poll(api, 4, by_email=True, allow_changes=True, closes_at="2090-06-01T12:00:00Z")
    wait_for(lambda: len(smtp.messages) == 4, "the invitations")
    poll.keys = [key_in(smtp.to(f"voter{n}@example.org")[0]) for n in range(4)]
    return poll


def count_a_file(api):
    part = '--x\r\nContent-Disposition: form-data; name="file"; filename="b.csv"\r\n\r\n'
    headers = {"Authorization": f"Bearer {api.token}", "Content-Type": "multipart/form-data; boundary=x"}
    body = f"{part}Ash,Elm\n1,2\n1,2\n2,1\n\r\n--x--\r\n"
    made = request(api.port, "POST", "/api/v1/counts/", body, headers).json
    wait_for(lambda: api.call("GET", f"elections/{made['id']}/results/").status == 200, "the file's result")


def in_every_state(api, smtp):
    made = SimpleNamespace(open=by_email(api, smtp))
    made.open.cast(0)

    contests = [{"title": "Chair", "candidates": [{"name": name} for name in CANDIDATES]}]
    made.draft = api.do("POST", "elections/", {"title": "Draft", "contests": contests}).json
    api.do("POST", f"elections/{made.draft['id']}/voters/", [{"name": "Zoë", "weight": 2}])
    plan = {"title": "Anyone", "electorate": "open_link", "contests": contests}
    made.anyone = api.do("POST", f"elections/{api.do('POST', 'elections/', plan).json['id']}/open/").json

    made.cancelled = Poll(api, 3)
    made.cancelled.cast(0)
    made.cancelled.do("POST", "cancel/", {"reason": "The wrong roll"})

    made.closed = Poll(api, 3)  # it waits for a paper
    made.closed.cast(0)
    made.closed.do("POST", f"voters/{made.closed.links[2]['id']}/paper/")
    made.closed.do("POST", "close/")

    made.counted, made.published, made.erased = (finish(Poll(api, 4)) for _ in range(3))
    made.published.do("POST", "publish/")
    made.erased.do("POST", "publish/")
    made.erased.do("POST", "erase/")
    count_a_file(api)
    return made


def everything(api):
    """What a program can read, by route."""
    elections = api.do("GET", "elections/").json["results"]
    routes = [f"elections/{each['id']}/{route}" for each in elections for route in OF_AN_ELECTION]
    replies = {route: api.call("GET", route) for route in routes}
    found = {route: reply.json for route, reply in replies.items() if reply.status == 200}
    for route in (each for each in found if each.endswith(("voters/", "log/"))):
        found[route] = {
            row.get("id") or f"{row['at']} {row['action']}": row for row in found[route]["results"]
        }
    return found


def bundles(api):
    counted = [
        each["id"] for each in api.do("GET", "elections/").json["results"] if each["state"] == "counted"
    ]
    return {each: api.do("GET", f"elections/{each}/bundle/").body for each in counted}


def losses(before, after, place=""):
    """Where `after` lacks or changes something in `before`. It may add keys."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key, value in before.items():
            yield from losses(value, after.get(key, "(missing)"), f"{place} {key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for index, pair in enumerate(zip(before, after, strict=True)):
            yield from losses(*pair, f"{place} {index}")
    elif before != after:
        yield f"{place}: {before!r} became {after!r}"


@pytest.fixture(scope="module", params=releases.COMMITS)
def earlier(request, tmp_path_factory):
    """A stopped installation of that release, its backup, and what its API said."""
    folder = tmp_path_factory.mktemp("upgrade")
    if not releases.unpack(request.param, folder / "source"):
        services.missing("git's history is needed to run an earlier release")
    with ExitStack() as stack:
        smtp = Smtp()
        stack.callback(smtp.stop)
        settings = {"EMAIL_URL": smtp.url, "EMAIL_RATE": "1000/s", "HUSTINGS_PROCESSES": "1"}
        elsewhere = {"HUSTINGS_DATA": str(folder / "elsewhere")}
        if services.ON_POSTGRESQL:
            postgres = services.Postgres(durable=False)
            stack.callback(postgres.remove)
            settings["DATABASE_URL"], elsewhere["DATABASE_URL"] = (postgres.create_database() for _ in "ab")
        site = stack.enter_context(Installation(folder, **settings))
        old = {"PYTHONPATH": str(folder / "source")}
        api = Api(site.port, site.run("token", "secretary@example.org", **old).strip())
        server = site.serve(**old).ready()
        made = in_every_state(api, smtp)
        said, stored = everything(api), bundles(api)
        schema = schema_of(site)
        site.run("backup", folder / "backup.zip", **old)
        server.kill()
        yield SimpleNamespace(
            site=site, api=api, made=made, said=said, bundles=stored, schema=schema, elsewhere=elsewhere
        )


def fetch(site, path):
    reply = request(site.port, "GET", path)
    if reply.status in (302, 303):
        return fetch(site, urlsplit(reply.headers["location"]).path)
    assert reply.status == 200, (path, reply.status)
    return reply.text


def schema_of(site):
    return json.loads(fetch(site, "/api/schema/?format=json"))


@pytest.fixture(params=["from its backup", "in place"])
def upgraded(request, earlier):
    settings = earlier.elsewhere if request.param == "from its backup" else {}
    if settings:
        earlier.site.run("restore", earlier.site.folder.parent / "backup.zip", **settings)
    server = earlier.site.serve(**settings).ready()
    yield earlier
    server.kill()
    assert "Traceback" not in server.output


def test_every_election_is_whole_and_carries_on(upgraded, tmp_path):
    site, api, made = upgraded.site, upgraded.api, upgraded.made
    assert {each["state"] for each in upgraded.said.values() if "state" in each} == set(State)
    assert not list(losses(upgraded.said, everything(api)))
    assert not list(breaks(upgraded.schema, schema_of(site)))
    assert list(breaks(schema_of(site), upgraded.schema)), "that was not an earlier release"
    assert bundles(api) == upgraded.bundles and len(upgraded.bundles) == 4

    assert made.open.receipts[0] in fetch(site, f"/v/{made.open.keys[0]}")
    assert made.open.cast(0).json["outcome"] == "replaced"
    assert CANDIDATES[0] in fetch(site, f"/v/{made.open.keys[1]}")
    assert made.open.post_page(1, made.open.form(1) | {"step": "cast"}).status in (200, 303)
    finish(made.open, range(3)).assert_counted_once()

    assert CANDIDATES[0] in fetch(site, urlsplit(made.anyone["open_link"]).path)
    assert made.cancelled.cast(1).json["code"] == "cancelled"
    assert CANDIDATES[0] in fetch(site, f"/results/{made.published.id}/")

    contest = made.closed.contest
    marks = {contest["candidates"][0]["id"]: 1}
    made.closed.do("POST", "papers/", {"answers": [{"contest": contest["id"], "marks": marks}]})
    made.closed.do("POST", "papers/confirm/", {"papers": 1})
    assert wait_for(made.closed.results, "the result")["contests"][0]["result"]["valid"] == 2

    draft, (contest,) = f"elections/{made.draft['id']}/", made.draft["contests"]
    api.do("PATCH", draft, {"send_email": False})
    api.do("POST", f"{draft}open/")
    (link,) = api.do("POST", f"{draft}links/").json
    answer = {"contest": contest["id"], "marks": {contest["candidates"][3]["id"]: 1}}
    api.do("POST", "vote/", {"key": link["key"], "answers": [answer]})
    api.do("POST", f"{draft}close/")
    wait_for(lambda: api.call("GET", f"{draft}results/").status == 200, "the result")
    assert api.do("GET", f"{draft}results/").json["contests"][0]["winners"] == [CANDIDATES[3]]

    now = bundles(api)
    assert len(now) == 7
    for bundle in now.values():
        (tmp_path / "audit.zip").write_bytes(bundle)
        assert "Everything agrees" in hustings("verify", tmp_path / "audit.zip")
