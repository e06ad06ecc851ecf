"""The queue, through each provider's HTTPS API."""

import re
import subprocess
import sys
from collections import Counter

import pytest

from accounts import password_reset
from accounts.mail_providers import PROVIDERS
from elections import configuration, lifecycle, organisation
from tests import factories
from tests.logos import CLUB, branded
from tests.mail_providers import HANG_UP, SECRET, SENDER
from tests.smtp import text_of
from voters.mail import pacing, server_changes, server_checks, status
from voters.models import Voter

APIS = [code for code, provider in PROVIDERS.items() if provider.api]
ONE, TWO, THREE = (f"voter{number}@example.org" for number in (1, 2, 3))
pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")


def mailjet_error(status, code, words, field):
    error = {"ErrorCode": code, "StatusCode": status, "ErrorMessage": words, "ErrorRelatedTo": [field]}
    return status, {"Messages": [{"Status": "error", "Errors": [error]}]}


def postmark_error(code, words):
    return 422, {"ErrorCode": code, "Message": words}


@pytest.fixture
def use(providers, owner):
    def use_provider(code, password=SECRET):
        server_changes.change(providers.config(code), password, by=owner)
        return providers.apis

    return use_provider


def states(election):
    return Counter(election.mail.values_list("state", flat=True))


@pytest.mark.parametrize("code", APIS)
def test_an_api_carries_what_smtp_does_untracked(owner, providers, use, work, code):
    name, club = 'Núñez, "Ana" <' + "é" * 60, "Société d'aviron, Genève (" + "é" * 40 + ")"

    def invite():
        election = factories.draft(owner, voters=1, title="Élection, " * 9 + "2027")
        Voter.objects.filter(election=election).update(name=name)
        branded(election, owner)
        configuration.change(election, by=owner, organisation=club)
        lifecycle.open_voting(election, by=owner)
        work()
        return election

    use("other")
    invite()
    apis = use(code)
    election = invite()
    [by_smtp], [email] = providers.smtp.messages, apis.emails
    assert (email.sender, email.to, email.subject) == ((club, SENDER), (name, ONE), by_smtp["Subject"])
    assert email.headers == {"Auto-Submitted": "auto-generated", "Reply-To": CLUB["reply_to"]}
    for carried, kind in ((email.text, "plain"), (email.html, "html")):
        assert carried.partition("/v/")[:2] == text_of(by_smtp, kind).partition("/v/")[:2]
    assert email.inline == {re.search(r'src="cid:(.*?)"', email.html)[1]: organisation.logo_of(election)}
    assert not email.is_tracked


def test_an_encoded_word_that_was_typed_is_not_decoded_on_the_way(owner, use, work):
    apis, typed = use("postmark"), "=?utf-8?q?Boss?="
    election = factories.opened(owner, voters=1, title=typed)
    election.voters.update(name=typed)
    work()
    [email] = apis.emails
    assert "=?" not in email.subject + email.to[0]
    assert [each.replace("\u2060", "") for each in (email.subject, email.to[0])] == [
        f"{typed} - Vote now: {typed}",
        typed,
    ]


def test_account_mail_goes_the_same_way(owner, use):
    apis = use("mailjet")
    password_reset.send_reset_link(owner.email)
    assert apis.recipients == [owner.email]
    assert "/accounts/" in apis.emails[0].text


@pytest.mark.parametrize(
    ("code", "refusal"),
    [
        ("mailjet", mailjet_error(400, "mj-0013", f'"{TWO}" is an invalid email address.', "To[0].Email")),
        ("mailgun-eu", (400, {"message": "to parameter is not a valid address. please check documentation"})),
        ("postmark", postmark_error(406, f"Found inactive addresses: {TWO}. Inactive recipients bounced.")),
        ("postmark", postmark_error(300, f"Invalid 'To' address: '{TWO}'.")),
    ],
)
def test_a_refused_recipient_fails_alone(owner, use, work, code, refusal):
    apis = use(code)
    apis.on_email = lambda email: refusal if email.to[1] == TWO else None
    election = factories.opened(owner)
    work()
    assert apis.recipients == [ONE, THREE]
    assert "refused it" in election.mail.get(state="failed", voter__email=TWO).problem


@pytest.mark.parametrize(
    ("code", "refusal", "step", "advice"),
    [
        ("mailjet", mailjet_error(403, "send-0008", "Not authorized.", "From"), "Naming", "has verified"),
        ("mailjet", mailjet_error(200, "send-0008", "Not authorized.", "From"), "Naming", "has verified"),
        ("mailjet", (429, "Too Many Requests"), "Sending", "limit has been reached"),
        ("mailjet", (503, "<html>Down</html>"), "Sending", "in a few minutes"),
        (
            "mailgun-us",
            (429, {"message": "Daily request limit exceeded"}),
            "Sending",
            "limit has been reached",
        ),
        ("mailgun-us", (403, {"message": "Domain is not allowed to send"}), "Sending", "approved"),
        ("mailgun-us", (404, {"message": "Domain not found"}), "Naming", "has verified"),
        ("postmark", postmark_error(400, "Sender Signature not found"), "Naming", "has verified"),
        ("postmark", postmark_error(405, "Your account has run out of credits."), "Sending", "larger plan"),
        ("postmark", postmark_error(412, "Account is Pending"), "Sending", "approved"),
        ("postmark", (401, {"ErrorCode": 10, "Message": f"Bad token {SECRET}"}), "Signing in", "Copy it"),
        ("postmark", (307, ""), "Sending", "in a few minutes"),
    ],
)
def test_a_refusal_of_our_account_holds_the_queue_and_is_explained(
    owner, providers, use, work, retry, caplog, code, refusal, step, advice
):
    apis = use(code)
    apis.on_email = lambda email: refusal
    election = factories.opened(owner)
    work()
    assert (states(election), len(apis.paths)) == ({"waiting": 3}, 1)
    fault = server_checks.send_test(providers.config(code), None, owner.email, by=owner)
    assert fault.step.startswith(step) and advice in fault.advice
    assert fault.problem == status.outage(election)
    assert str(refusal[0]) in fault.problem
    assert SECRET not in fault.problem + caplog.text
    assert (pacing.load().slowed_at is not None) == (refusal[1] == "Too Many Requests")
    apis.on_email = lambda email: None
    retry()
    assert states(election) == {"sent": 3}


@pytest.mark.parametrize("code", APIS)
def test_a_wrong_key_is_named(owner, providers, code):
    assert server_checks.send_test(providers.config(code), "wrong", ONE, by=owner).step == "Signing in"


def test_a_request_with_no_answer_is_not_repeated_at_once(owner, use, work):
    apis = use("postmark")
    apis.on_email = lambda email: HANG_UP if email.to[1] == TWO else None
    election = factories.opened(owner)
    work()
    assert (apis.recipients, len(apis.paths)) == ([ONE, THREE], 3)
    assert "may still arrive" in election.mail.get(state="waiting").problem


def test_a_provider_that_is_untrusted_or_away_gets_nothing(owner, providers, use, work, retry, monkeypatch):
    apis = use("postmark")
    monkeypatch.delenv("REQUESTS_CA_BUNDLE")
    monkeypatch.delenv("CURL_CA_BUNDLE", raising=False)
    election = factories.opened(owner)
    work()
    assert "certificate is not trusted" in status.outage(election)
    apis.stop()
    retry()
    assert "cannot be reached (Connection refused)" in status.outage(election)
    assert (states(election), apis.paths) == ({"waiting": 3}, [])


@pytest.mark.slow
def test_anymail_is_not_loaded_until_it_is_used():
    script = (
        "import django, sys; django.setup(); import hustings.urls, voters.tasks;"
        "print([name for name in sys.modules if name.startswith('anymail')])"
    )
    found = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert found.stdout == "[]\n"
