import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from desk import pending_uploads
from desk.models import PendingContest, PendingUpload
from elections.models import Election
from tests.browser import PHONE, assert_accessible
from tests.desk.elections.forms import controls, errors, resubmit

TWICE = "Email,Ash,Elm\nsecret@example.org,1,2\nb@example.org,2,1\nsecret@example.org,2,meh\n"
SCORES = "Ash,Elm\n5,3\n4,4\n5,0\n"


@pytest.fixture
def upload(owner_client):
    return lambda text: owner_client.post(
        "/count/", {"file": SimpleUploadedFile("a.csv", text.encode())}, follow=True
    )


@pytest.fixture
def answer(owner_client):
    return lambda page, **typed: owner_client.get(resubmit(owner_client, page, **typed).url, follow=True)


def marks():
    return pending_uploads.ballots_of(PendingContest.objects.get()).marks.tolist()


def test_nothing_can_be_counted_until_each_question_is_answered(upload, answer):
    page = upload(TWICE)
    assert "rows 2 and 4" in page.text
    page = answer(page, doubt_1="0")
    assert not PendingContest.objects.exists()
    assert "1st: Elm; 2nd: Ash" in answer(page, doubt_0="2").text
    assert marks() == [[2, 1], [2, 0]]


def test_what_was_typed_is_kept_while_the_reading_is_changed(upload, answer):
    page = upload("Ash,Elm,Fir\n1,2,3\n2,1,3\n1,1,2\n")
    typed = {"title": ["Committee"], "seats": ["2"], "equal_ranks": ["on"], "withdrawn": ["Ash"]}
    typed |= {"group1_name": ["Firs"], "group1_members": ["Fir"]}
    page = answer(answer(page, change_layout="", **typed), name_B="Birch")
    assert {name: controls(page)[name] for name in typed} == typed
    assert "Birch" in page.text
    assert "3 would be valid" in page.text
    assert errors(page) == {}
    assert not Election.objects.exists()


def test_the_method_follows_a_new_reading_unless_it_was_chosen(upload, answer):
    page = upload("Ash,Elm,Fir\n1,2,90\n2,1,80\n1,2,70\n")
    assert controls(page)["method"] == ["score"]
    page = answer(answer(page, change_layout="", title="Chair"), role_C="ignore")
    assert [controls(page)[name] for name in ("title", "method", "seats")] == [["Chair"], ["stv"], [""]]
    assert errors(page) == {}


def test_the_encoding_can_be_changed(owner_client, answer):
    file = SimpleUploadedFile("a.csv", "뽀삐,Ash\n1,2\n2,1\n".encode("cp949"))
    page = owner_client.post("/count/", {"file": file}, follow=True)
    assert "뽀삐" not in page.text
    assert "1st: 뽀삐" in answer(answer(page, change_layout=""), encoding="cp949").text


def test_the_file_is_useless_without_the_browsers_key(upload, owner_client):
    address = upload(TWICE).wsgi_request.path
    assert "secret@" not in repr(list(PendingUpload.objects.values()))
    del owner_client.cookies["upload_key"]
    assert "Only the browser that uploaded" in owner_client.get(address, follow=True).text


def test_a_refused_table_is_shown_and_can_be_described(upload, answer):
    page = upload("Name,Votes\nAsh,2\nElm,1\n")
    assert "table of totals" in page.text
    assert "A vote for Ash (weight 2)" in answer(page, role_A="choice", role_B="weight").text


def test_any_part_can_be_changed_and_a_stale_page_counts_nothing(upload, answer, owner_client):
    preview = upload("Ash,Elm,Oak\n1,2,3\n2,1,3\n")
    address = preview.wsgi_request.path.replace("/1/", "/layout/")
    assert list(errors(resubmit(owner_client, owner_client.get(address), skip="2-3"))) == ["__all__"]
    assert "2nd: Birch" in answer(owner_client.get(address), role_C="ignore", name_B="Birch", skip="3").text
    assert marks() == [[1, 2]]
    assert "out of date" in answer(preview, seats=1).text
    assert not Election.objects.exists()
    answer(owner_client.get(address), reset="")
    assert marks() == [[1, 2, 3], [2, 1, 3]]


def test_scores_are_proposed_as_scores_and_never_advised_as_equal_ranks(upload, owner_client):
    preview = upload(SCORES)
    assert controls(preview)["method"] == ["score"]
    ranked = resubmit(owner_client, preview, method="stv", check="").text
    assert "the lowest would win" in ranked
    assert "follow_advice" not in ranked


def test_no_opinion_is_remembered_and_an_upload_of_format_1_still_opens(upload, owner_client):
    address = upload("Ash,Elm\n1,No opinion\n").wsgi_request.path
    contest = PendingContest.objects.get()
    assert pending_uploads.ballots_of(contest).unranked == "ignored"
    old = {key: contest.summary[key] for key in ("title", "candidates", "seats", "withdrawn")}
    PendingContest.objects.update(summary=old | {"format": 1})
    PendingUpload.objects.update(encrypted_file=None, encrypted_reading=None)
    assert "1st: Ash" in owner_client.get(address).text


def test_a_reading_is_answered_and_corrected_on_a_phone(owner, new_page):
    page = new_page(user=owner, **PHONE)
    page.goto("/count/")
    page.get_by_label("File of ballots").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": TWICE.encode()}
    )
    page.get_by_role("button", name="Read the file").click()
    page.get_by_label("Only the last in the file").check()
    page.get_by_label("What does it mean?").select_option(label="No mark")
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Change how it is read").wait_for()
    assert_accessible(page)
    page.get_by_role("button", name="Change how it is read").click()
    page.get_by_role("group", name="Elm").get_by_label("Candidate's name").fill("Birch")
    assert_accessible(page)
    page.get_by_role("button", name="Read it this way").click()
    expect(page.get_by_text("1st: Birch; 2nd: Ash")).to_be_visible()


def test_names_that_are_not_people_become_the_real_thing_in_one_press(upload, owner_client, work):
    page = upload("Ash,Abstain,RON\n3,1,2\n2,3,1\n1,,\n")
    assert page.text.count("who can win a seat") == 2
    page = resubmit(owner_client, page, as_no_mark="Abstain", title="Chair")
    assert marks() == [[2, 1], [2, 1], [1, 0]]
    page = resubmit(owner_client, page, as_reopen="RON")
    assert "who can win a seat" not in page.text
    resubmit(owner_client, page, seats=1)
    work()
    outcome = Election.objects.get(title="Chair").contests.get().result.outcome
    assert (outcome["winners"], outcome["unfilled"]) == ([], 1)
