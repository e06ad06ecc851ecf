"""Every page and route, as each role, as another election's owner, as the administrator and as a visitor.

A new route fails here until it is entered in the table.
"""

import io
from dataclasses import dataclass
from uuid import uuid4

import pytest
from django.conf import settings
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts import api_tokens
from counting.formats import survey
from desk import pending_uploads
from elections.models import Election
from tests.desk.api.elections_by_state import stages
from tests.factories import UserFactory, draft

OWNERS = {"owner"}
RUNNERS = OWNERS | {"organiser"}
TEAM = RUNNERS | {"observer"}
ADMINISTRATORS = {"administrator"}
ACCOUNTS = TEAM | ADMINISTRATORS | {"outsider"}
ANYONE = ACCOUNTS | {"visitor"}

# Who may, the stage of the election at which to try, and the routes. A page is tried by GET and by POST.
PAGES = [
    (ANYONE, "open", "healthz desk:home api:docs api:schema team:join"),
    (ANYONE, "open", "accounts:sign_in accounts:code accounts:sign_out accounts:forgotten"),
    (ANYONE, "open", "ballots:key ballots:ballot ballots:open ballots:lost ballots:photo results:admit"),
    (ANYONE, "open", "manual:contents manual:page manual:picture"),
    (ANYONE, "open", "ballots:proxy ballots:on_behalf"),
    # Tried with a wrong link; tests/accounts has the right ones.
    (set(), "open", "accounts:setup accounts:reset accounts:invitation"),
    (ACCOUNTS, "open", "accounts:account accounts:password accounts:tokens accounts:revoke_token"),
    (ACCOUNTS, "open", "accounts:second_factor accounts:new_app"),
    (ADMINISTRATORS, "open", "server:organisers server:organiser server:invite server:revoke"),
    (ADMINISTRATORS, "open", "server:backup server:require_second_factor server:health"),
    (ADMINISTRATORS, "open", "server:email server:set_up_email server:remove_email"),
    (ACCOUNTS, "open", "server:email_change_seen"),
    (ACCOUNTS, "open", "desk:new desk:example desk:upload desk:upload_layout desk:preview_upload"),
    (
        TEAM,
        "open",
        "desk:overview desk:live desk:log desk:settings desk:candidates ballots:preview team:team",
    ),
    (TEAM, "counted", "results:overview results:contest results:report results:ask"),
    (TEAM, "counted", "results:declaration results:minutes"),
    (TEAM, "counted", "results:proof results:receipts results:bundle results:downloads results:export"),
    (
        RUNNERS,
        "draft",
        "desk:setting desk:open desk:copy desk:send_trial desk:vote_in_example desk:candidate",
    ),
    (RUNNERS, "draft", "desk:mend"),
    (RUNNERS, "draft", "desk:introduction desk:contest_document"),
    (TEAM, "open", "ballots:team_document"),
    (set(), "open", "ballots:document"),  # without a pass; tests/ballots has the right ones
    (RUNNERS, "counted", "desk:organisation roll:message"),
    (TEAM, "open", "roll:mail_figures"),
    (ANYONE, "open", "ballots:logo"),
    (ANYONE, "nominating", "nominations:home nominations:stand nominations:step_down nominations:propose"),
    (ANYONE, "nominating", "nominations:support nominations:support_as_member nominations:photo"),
    (TEAM, "nominating", "desk:nominations"),
    (RUNNERS, "nominating", "desk:open_nominations desk:close_nominations desk:send_call"),
    (RUNNERS, "nominating", "desk:accept_nomination desk:reject_nomination desk:settle_proposal"),
    (RUNNERS, "draft", "desk:paste_contests"),
    (RUNNERS, "draft", "desk:add_contest desk:contest desk:groups desk:move_contest desk:remove_contest"),
    (RUNNERS, "open", "desk:extend desk:close desk:cancel desk:respell desk:withdraw"),
    (RUNNERS, "draft", "roll:roll roll:export roll:add roll:empty roll:slips roll:links"),
    (RUNNERS, "open", "roll:reach roll:invite roll:remind roll:voter roll:resend roll:slip roll:remove"),
    (
        RUNNERS,
        "open",
        "roll:hand_out roll:papers roll:blank_paper roll:add_paper roll:paper roll:remove_paper",
    ),
    (
        RUNNERS,
        "open",
        "desk:bring_forward roll:take_back roll:proxies roll:add_proxy roll:end_proxy roll:decline_proxy",
    ),
    (RUNNERS, "closed", "roll:upload_papers roll:confirm_papers results:retry results:casting_vote"),
    (RUNNERS, "counted", "results:publish results:successor"),
    (ACCOUNTS, "meeting", "meeting:new"),
    (ANYONE, "meeting", "meetings:phone meetings:shared meetings:pulse meetings:projector"),
    (TEAM, "meeting", "meeting:chair meeting:vote"),
    (RUNNERS, "meeting", "meeting:settings meeting:renew_codes meeting:invite meeting:open meeting:close"),
    (RUNNERS, "meeting", "meeting:paste_votes"),
    (RUNNERS, "meeting", "meeting:add_vote meeting:move_vote meeting:choose_voters meeting:remove_vote"),
    (RUNNERS, "meeting", "meeting:motion meeting:open_vote meeting:close_vote meeting:cancel_vote"),
    (RUNNERS, "meeting", "meeting:take_again meeting:count_papers meeting:decide_tie meeting:show"),
    (RUNNERS, "meeting", "meeting:show_vote meeting:door meeting:at_door meeting:hand_out meeting:record"),
    (OWNERS, "counted", "desk:delete roll:erase team:invite team:revoke team:member team:remove"),
]
API = [
    (ANYONE, "open", "POST:vote"),
    (ACCOUNTS, "open", "GET:elections POST:elections POST:counts POST:count_layout"),
    (TEAM, "draft", "GET:election GET:checklist GET:log GET:team"),
    (TEAM, "counted", "GET:results GET:tie GET:bundle GET:export"),
    (RUNNERS, "draft", "PATCH:election POST:copy POST:open PUT:photo DELETE:photo POST:trial"),
    (RUNNERS, "counted", "PUT:logo DELETE:logo POST:message POST:message_preview POST:message_stop"),
    (RUNNERS, "draft", "POST:contests PUT:contest_order PATCH:contest DELETE:contest"),
    (RUNNERS, "draft", "GET:voters POST:voters DELETE:voters GET:roll_export PATCH:voter DELETE:voter"),
    (RUNNERS, "open", "POST:extend POST:bring_forward POST:close POST:cancel POST:withdraw POST:spelling"),
    (RUNNERS, "open", "POST:links POST:link GET:mail POST:invite POST:remind POST:resend POST:hand_out"),
    (TEAM, "open", "GET:document GET:contest_document"),
    (RUNNERS, "draft", "PUT:document DELETE:document PUT:contest_document DELETE:contest_document"),
    (RUNNERS, "open", "POST:statement"),
    (RUNNERS, "open", "PUT:proxy DELETE:proxy DELETE:hand_out"),
    (ANYONE, "nominating", "POST:nominate POST:support"),
    (TEAM, "nominating", "GET:nominations"),
    (RUNNERS, "nominating", "POST:open_nominations POST:close_nominations"),
    (RUNNERS, "nominating", "POST:accept_nomination POST:reject_nomination"),
    (RUNNERS, "closed", "GET:papers POST:papers PUT:paper DELETE:paper POST:paper_file POST:confirm_papers"),
    (RUNNERS, "counted", "POST:retry POST:tie POST:publish POST:successions"),
    (ACCOUNTS, "meeting", "GET:meetings POST:meetings"),
    (TEAM, "meeting", "GET:meeting GET:meeting_log"),
    (
        RUNNERS,
        "meeting",
        "PATCH:meeting POST:invite_to_meeting POST:open_meeting POST:close_meeting POST:votes",
    ),
    (
        RUNNERS,
        "meeting",
        "GET:members POST:members DELETE:members PATCH:meeting_member DELETE:meeting_member",
    ),
    (RUNNERS, "meeting", "PUT:attendance DELETE:attendance PUT:meeting_proxy DELETE:meeting_proxy"),
    (RUNNERS, "meeting", "POST:meeting_link POST:meeting_links"),
    (OWNERS, "counted", "DELETE:election POST:erase PATCH:member DELETE:member"),
    (OWNERS, "counted", "GET:invitations POST:invitations DELETE:invitation"),
]
# What anyone with the link may read of a result that is published without its charts and ballots.
PUBLISHED = "overview contest report declaration minutes proof receipts downloads export admit"
# A key or a one-time link is the credential here, or nothing can change.
WITHOUT_CSRF = ("ballots:", "meetings:", "nominations:", "results:admit", "results:proof", "api:", "healthz")


@dataclass(frozen=True)
class Route:
    name: str
    method: str
    who: set[str]
    stage: str
    is_api: bool = False


ROUTES = [
    Route(name, method, who, stage)
    for who, stage, names in PAGES
    for name in names.split()
    for method in ("GET", "POST")
] + [
    Route(f"api:{name}", method, who, stage, is_api=True)
    for who, stage, names in API
    for method, name in (each.split(":") for each in names.split())
]


def walk(resolver, prefix="", arguments=()):
    for entry in resolver.url_patterns:
        inner = (*arguments, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from walk(entry, f"{prefix}{entry.namespace}:" if entry.namespace else prefix, inner)
        else:
            yield f"{prefix}{entry.name}", inner, entry.callback


class World:
    def __init__(self):
        owner = UserFactory()
        self.users = {"owner": owner} | {
            role: UserFactory() for role in ("organiser", "observer", "outsider")
        }
        self.users["administrator"] = UserFactory(is_administrator=True)
        self.ids = stages(owner, {role: self.users[role] for role in ("organiser", "observer")})
        self.theirs = draft(self.users["outsider"], electorate="open_link")
        self.arguments = {name: arguments for name, arguments, _view in walk(get_resolver())}

    def act_as(self, actor, **options):
        self.browser, self.program, user = Client(**options), Client(), self.users.get(actor)
        self.others = {"subject": "voting", "kind": "result.csv", "code": self.theirs.open_code}
        self.others |= dict.fromkeys(["token_id", "upload_id", "principal_id"], uuid4())
        self.others["user_id"] = self.users["outsider"].pk
        self.others |= {"provider": "other", "page": "voting", "picture": "ballot"}
        if user:
            self.browser.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
            self.program = Client(headers={"Authorization": f"Bearer {api_tokens.create(user, 'Test')}"})
            self.program.get(reverse("api:elections"))  # The first use of the day is recorded.
            self.others["upload_id"] = pending_uploads.keep(
                survey(io.BytesIO(b"A,B\n1,2\n")), "File", by=user
            ).pk

    def ask(self, route, **swapped):
        """The response, and whether the request wrote to the database. Whatever it did is undone."""
        values = self.ids[route.stage] | self.others | swapped
        path = reverse(route.name, kwargs={name: values[name] for name in self.arguments[route.name]})
        client = self.program if route.is_api else self.browser
        client.raise_request_exception = False
        cookies = {name: cookie.value for name, cookie in client.cookies.items()}
        statements = []

        def note(execute, sql, *rest):
            statements.append(sql)
            return execute(sql, *rest)

        with transaction.atomic(), connection.execute_wrapper(note):
            form = f"key={values['key']}" if route.name == "results:admit" else ""
            response = client.generic(route.method, path, form, "application/x-www-form-urlencoded")
            transaction.set_rollback(True)
        client.cookies.clear()
        client.cookies.load(cookies)
        return response, any(sql.lstrip().startswith(("INSERT", "UPDATE", "DELETE")) for sql in statements)


@pytest.fixture(scope="module")
def built_once(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


@pytest.fixture
def world(built_once, db):
    return built_once


def verdict(response):
    if response.get("Location", "").startswith(f"{settings.LOGIN_URL}?next="):
        return "sign in"
    return response.status_code if response.status_code in (401, 403, 404, 500) else "let in"


def expected(route, actor):
    if actor in route.who:
        return "let in"
    if not route.who:
        return 404
    if route.name.startswith("results:") and route.who == TEAM:
        return 403  # The page says that the result is not published yet.
    if actor == "visitor":
        return 401 if route.is_api else "sign in"
    return 403 if actor in TEAM or route.who == ADMINISTRATORS else 404


def test_the_table_lists_every_route_and_every_method_of_the_api():
    found = set()
    for name, _arguments, view in walk(get_resolver()):
        is_operation = name.startswith("api:") and name not in ("api:docs", "api:schema")
        methods = view.cls.http_method_names if is_operation else ["get", "post"]
        found |= {(name, method.upper()) for method in methods}

    assert sorted(found) == sorted((route.name, route.method) for route in ROUTES)


@pytest.mark.parametrize("actor", sorted(ANYONE))
def test_each_route_admits_exactly_those_in_the_table(world, actor):
    world.act_as(actor)
    wrong, writes = [], 0
    for route in ROUTES:
        response, wrote = world.ask(route)
        writes += wrote
        wanted = expected(route, actor)
        # A page may turn down the method before it asks who is calling.
        if verdict(response) != wanted and (route.is_api or response.status_code != 405):
            wrong.append((route.method, route.name, response.status_code, f"should be {wanted}"))
        if wrote and (wanted != "let in" or route.method == "GET" or route.who == TEAM):
            wrong.append((route.method, route.name, "changed something"))

    assert not wrong
    assert writes > 10 or actor not in RUNNERS, "writes go unnoticed"


def test_owning_one_election_reaches_nothing_inside_another(world):
    world.act_as("outsider")
    inner = {"contest_id", "candidate_id", "voter_id", "member_id", "invitation_id"}
    inner |= {"nomination_id", "proposal_id", "document_id"}
    wrong = []
    for route in ROUTES:
        arguments = set(world.arguments[route.name])
        if "election_id" in arguments and arguments & inner:
            state = "draft" if route.stage == "nominating" else route.stage
            Election.objects.filter(pk=world.theirs.pk).update(state=state, electorate="roll")
            response, wrote = world.ask(route, election_id=world.theirs.pk)
            if wrote or response.status_code in (200, 201, 204):
                wrong.append((route.method, route.name, response.status_code))

    assert not wrong


@pytest.mark.parametrize(
    ("actor", "reads", "closes"), [("observer", 200, 403), ("outsider", 404, 404), ("organiser", 200, 200)]
)
def test_a_vote_has_its_meetings_team(world, actor, reads, closes):
    world.act_as(actor)
    vote = {"election_id": world.ids["meeting"]["vote_id"]}

    asked = [
        Route("api:election", "GET", TEAM, "meeting", True),
        Route("api:close", "POST", RUNNERS, "meeting", True),
    ]

    assert [world.ask(route, **vote)[0].status_code for route in asked] == [reads, closes]


def test_publishing_opens_only_the_published_pages(world):
    published = Election.objects.filter(pk=world.ids["counted"]["election_id"])
    published.update(published_at=published.get().closed_at, publish_detail=False)
    world.act_as("visitor")

    about_one = [r for r in ROUTES if r.method == "GET" and "election_id" in world.arguments[r.name]]
    answers = {route.name: world.ask(route, **world.ids["counted"])[0] for route in about_one}

    let_in = {name for name, each in answers.items() if verdict(each) == "let in" and each.status_code != 405}
    assert let_in == {"ballots:lost", *(f"results:{name}" for name in PUBLISHED.split())}


def test_every_form_but_the_voters_needs_a_csrf_token(world):
    world.act_as("owner", enforce_csrf_checks=True)
    forms = [route for route in ROUTES if route.method == "POST" and not route.name.startswith(WITHOUT_CSRF)]

    assert not [route.name for route in forms if world.ask(route)[0].status_code != 403]
