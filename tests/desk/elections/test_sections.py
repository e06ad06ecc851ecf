"""The organiser's pages for sections."""

import pytest
from django.urls import reverse

from ballots import papers
from desk.checklist import checklist
from elections import configuration, lifecycle, team
from elections.exceptions import Conflict, Refused
from tests import factories as make
from tests import sections as union
from tests.desk.api.client import Api, at
from tests.desk.elections.forms import resubmit
from voters import roll


def traps(election, code):
    return [trap.text for trap in checklist(election).traps if trap.code == code]


def test_the_contest_form_offers_the_rolls_sections_and_keeps_what_was_typed(owner, owner_client):
    plain = make.draft(owner)
    assert (
        "sections"
        not in owner_client.get(reverse("desk:contest", args=[plain.pk, plain.contests.get().pk])).text
    )

    election = union.draft(owner, union.plan("Rep"))
    url = reverse("desk:contest", args=[election.pk, election.contests.get().pk])
    page = owner_client.get(url)
    assert "Law (3)" in page.text
    page = resubmit(owner_client, page, quorum_voters="2")
    assert "Only a contest for sections has a quorum" in page.text
    resubmit(owner_client, page, sections=["Law"])
    resubmit(owner_client, owner_client.get(url), title="Law rep")
    assert list(election.contests.values_list("title", "sections", "quorum_voters")) == [
        ("Law rep", ["Law"], 2)
    ]
    overview = owner_client.get(reverse("desk:overview", args=[election.pk])).text
    assert "Only for Law" in overview
    assert "Its own quorum: 2 voters" in overview


def test_a_misspelt_section_stops_the_opening_and_names_the_nearest(owner):
    election = union.draft(owner, union.plan("Rep", "Sceince"))
    with pytest.raises(Refused, match=r'"Sceince", but nobody on the roll is in it. Did you mean "Science"'):
        lifecycle.open_voting(election, by=owner)
    election = union.draft(owner, union.plan("Rep", "Arts", "Lwa"))
    assert not checklist(election).missing
    assert traps(election, "unknown_section")[0].endswith('Did you mean "Law"?')


def test_the_checklist_names_few_voters_and_those_with_no_contest_but_not_to_observers(owner):
    declared = make.plan(["Ash"], "Science rep", {"sections": ["Science"], "if_unopposed": "declare"})
    election = union.draft(owner, union.plan("Law rep", "Law", extra={"quorum_voters": 4}), declared)
    assert traps(election, "few_voters")[0].startswith('Only 3 people can vote in "Law rep"')
    assert traps(election, "quorum_out_of_reach") == [
        'The quorum of "Law rep" is 4 voters, but it has only 3.'
    ]
    observer = make.UserFactory()
    election.memberships.create(user=observer, role=team.Role.OBSERVER)
    told = [str(Api(user).get(at(election, "checklist/"))) for user in (owner, observer)]
    assert [("2 voters have nothing" in each, "Ana and Eve" in each) for each in told] == [
        (True, True),
        (True, False),
    ]


def test_an_open_link_cannot_have_sections(owner):
    election = union.draft(owner, members={})
    with pytest.raises(Conflict, match="only for some sections"):
        configuration.change(election, by=owner, electorate="open_link")
    with pytest.raises(Refused, match="Sections need a roll"):
        make.draft(owner, union.plan("Rep", "Arts"), electorate="open_link")


def test_the_roll_lists_a_section_and_those_with_no_contest(owner, owner_client):
    election = union.opened(owner, union.plan("Law rep", "Law"))
    url = reverse("roll:roll", args=[election.pk])

    def names(**query):
        return [voter.name for voter in owner_client.get(url, query).context["voters"]]

    assert (names(section="law"), names(show="no-contest")) == (["Ben", "Cat", "Dev"], ["Ana", "Eve"])


def test_a_voters_page_corrects_their_sections_and_queries_a_misspelling(owner, owner_client):
    election = union.opened(owner)
    eve = union.voter(election, "Eve")
    page = resubmit(
        owner_client, owner_client.get(reverse("roll:voter", args=[election.pk, eve.pk])), new_section="Artz"
    )
    assert ("Did you mean &quot;Arts&quot;?" in page.text, 'value="Artz"' in page.text) == (True, True)
    resubmit(owner_client, page, accept="on", sections=["Law"])
    assert union.voter(election, "Eve").sections == "Artz; Law"
    assert (
        election.log.last().text
        == f'Corrected the sections of voter {eve.pk}. They can now vote in "Law rep".'
    )


def test_the_overview_follows_each_contests_turnout_and_prints_a_paper_for_each(owner, owner_client):
    election = union.opened(
        owner, union.plan("Chair"), union.plan("Law rep", "Law", extra={"quorum_percent": 50})
    )
    live = reverse("desk:live", args=[election.pk])
    union.vote(election, "Ana", "Ben", "Eve")
    assert "quorum not reached" in owner_client.get(live).json()["turnout"]
    roll.correct(union.voter(election, "Dev"), by=owner, in_sections=[])
    assert "quorum reached" in owner_client.get(live).json()["turnout"]
    assert owner_client.get(reverse("roll:blank_paper", args=[election.pk])).text.count('"blank-paper"') == 2


def test_a_sections_name_stays_text_on_every_page(owner, owner_client, work):
    name = '<i x="1">&'
    election = union.draft(owner, union.plan("Rep", name, f"{name}x"), members={"Ana": (name,), "Ben": ()})
    here, ana = f"/elections/{election.pk}/", union.voter(election, "Ana")
    paths = [here + path for path in ("", "voters/", f"voters/{ana.pk}/", "voters/papers/blank/")]
    paths += [reverse("desk:contest", args=[election.pk, election.contests.get().pk])]
    pages = [owner_client.get(path) for path in paths]
    pages.append(owner_client.get(reverse("ballots:preview", args=[election.pk]), {"section": name}))
    pages.append(owner_client.post(f"{here}voters/add/", {"text": f"Name\tSections\nAna\tB;{name}"}))
    lifecycle.open_voting(election, by=owner)
    union.vote(election, "Ana")
    lifecycle.close(election, by=owner)
    work()
    pages += [owner_client.get(f"/results/{election.pk}/{path}") for path in ("", "declaration/")]
    assert [("&lt;i x=" in page.text, "<i x=" in page.text) for page in pages] == [(True, False)] * 9


@pytest.mark.parametrize(
    ("named", "other", "is_stray"),
    [
        ("North", "Nroth", True),
        ("North", "North branch", True),
        ("North", "South", False),
        ("North", "North;North youth", False),
        ("Year 1", "Year 2", False),
    ],
)
def test_the_checklist_names_a_section_that_is_misspelt_on_the_roll(owner, named, other, is_stray):
    members = {"Ana": (named,), "Ben": (named,), "Cat": (named,), "Dev": tuple(other.split(";"))}
    election = union.draft(owner, union.plan("President"), union.plan("Rep", named), members=members)
    text = f'1 voter is in "{other}", which no contest is for. Should that be "{named}"?'
    assert traps(election, "stray_section") == [text] * is_stray


def test_the_page_that_closes_voting_gives_each_sections_turnout(owner, owner_client):
    assert "Law rep" in owner_client.get(reverse("desk:close", args=[union.opened(owner).pk])).text


def test_the_page_that_opens_voting_says_that_sections_and_proxies_are_fixed(owner, owner_client):
    for election, said in ((union.draft(owner, max_proxies=2), True), (make.draft(owner), False)):
        page = owner_client.get(reverse("desk:open", args=[election.pk])).text
        assert ("may hold at most 2" in page, "sections that each contest" in page) == (said, said)


def test_the_checklist_names_a_contest_for_everybody_whose_title_names_a_section(owner):
    members = {"Ana": ("North", "Full"), "Ben": ("North West", "Full"), "Cat": ("A", "Full")}
    titles = ["Rep (north-west)", "Northern editor", "A Full member"]
    election = union.draft(owner, *map(union.plan, titles), union.plan("North rep", "North"), members=members)
    assert traps(election, "section_in_title") == [
        'Everybody can vote in "Rep (north-west)". Should it be only for the section "North West"?'
    ]


@pytest.mark.parametrize(
    ("without", "shared", "is_named"), [(["Fay"], 1, True), (["Fay"], 0, False), (["Fay", "Gus"], 1, False)]
)
def test_the_checklist_finds_the_few_who_are_in_no_section(owner, owner_client, without, shared, is_named):
    plans = [union.plan("President")] * shared + [union.plan("Law rep", "Law")]
    election = union.draft(owner, *plans, members=union.MEMBERS | dict.fromkeys(without, ()))
    urls = [trap.url for trap in checklist(election).traps if trap.code == "no_section"]
    listed = [[voter.name for voter in owner_client.get(url).context["voters"]] for url in urls]
    assert listed == [without] * is_named


def test_the_overview_stops_counting_a_paper_that_never_came_back(owner, owner_client, work):
    election = union.opened(owner)
    url = reverse("desk:overview", args=[election.pk])
    union.vote(election, "Ana", "Ben")
    papers.hand_out(union.voter(election, "Cat"), by=owner)
    text = owner_client.get(url).text
    assert "3 of 5" in text and "Of those, 1 took a paper" in text
    lifecycle.close(election, by=owner)
    papers.confirm(election, 0, by=owner)
    work()
    page = owner_client.get(url)
    assert "2 of 5" in page.text and "2 of 5" in owner_client.get(f"/results/{election.pk}/").text
    assert [own.voted for _contest, own in page.context["sectional"]()] == [2, 1]
