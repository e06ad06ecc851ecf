from django.test import Client
from django.urls import reverse

from elections import lifecycle
from elections.models import Membership
from tests import factories


def test_a_failed_address_is_corrected_and_invited(owner, visit, smtp, work):
    smtp.refused.add("voter1@example.org")
    election = factories.opened(owner, voters=1)
    voter = election.voters.get()
    work()
    assert "No such user here" in visit("voter", election, voter).text
    refused = visit("voter", election, voter, post={"name": "Ann", "email": "ann@home", "weight": 1})
    assert "is not an email address" in refused.context["form"].errors["email"][0]
    assert 'value="ann@home"' in refused.text
    saved = visit("voter", election, voter, post={"name": "Ann", "email": "ann@home.org", "weight": 1})
    assert "Invitation waiting" in saved.text
    work()
    visit("resend", election, voter, post={})
    work()
    visit("remind", election, post={})
    work()
    assert [each["Subject"].partition(" - ")[2][:8] for each in smtp.to("ann@home.org")] == [
        "Vote now",
        "Vote now",
        "Reminder",
    ]


def test_removing_emptying_and_erasing_ask_first(owner, visit, work):
    election = factories.draft(owner)
    for name, rows, left in (("remove", [election.voters.first()], 2), ("empty", [], 0)):
        before = election.voters.count()
        visit(name, election, *rows)
        assert election.voters.count() == before
        visit(name, election, *rows, post={})
        assert election.voters.count() == left
    election = factories.opened(owner)
    lifecycle.cancel(election, "Called off.", by=owner)
    assert "cannot be undone" in visit("erase", election).text
    assert "Voter 1" in visit("roll", election).text
    visit("erase", election, post={})
    assert "were erased on" in visit("roll", election).text


def test_a_voter_is_found_only_in_their_own_election(owner, visit):
    election, stranger = factories.opened(owner), factories.opened(factories.UserFactory()).voters.first()
    for name in ("voter", "resend", "slip", "hand_out", "remove"):
        assert visit(name, election, stranger, post={}).status_code == 404


def test_observers_see_the_mail_figures_but_no_voter(owner, smtp):
    election, observer, client = factories.opened(owner), factories.UserFactory(), Client()
    Membership.objects.create(election=election, user=observer, role="observer")
    client.force_login(observer, backend="django.contrib.auth.backends.ModelBackend")
    overview = client.get(reverse("desk:overview", args=[election.pk])).text
    assert "Invitation" in overview
    assert f'href="/elections/{election.pk}/voters/' not in overview
    assert client.get(reverse("roll:export", args=[election.pk])).status_code == 403
