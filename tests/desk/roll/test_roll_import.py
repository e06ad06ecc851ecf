import json

from django.core.files.uploadedfile import SimpleUploadedFile

from tests import factories
from tests.desk.elections.forms import controls


def as_previewed(response, **changes):
    """What the preview's form sends."""
    shown = response.context
    data = {"list": shown["packed"], "shown": shown["shown"], "column": shown["reading"].columns}
    return data | ({"has_header": "on"} if shown["reading"].has_header else {}) | changes


def roll_of(election):
    return list(election.voters.values_list("name", "email", "weight"))


def test_a_pasted_list_is_previewed_then_added_once(owner, visit):
    election = factories.draft(owner, voters=0)
    preview = visit("add", election, post={"text": "Ann Lee, ann@example.org\r\nBo Chan, bo@example.org"})
    assert "Add 2 voters" in preview.text
    assert not roll_of(election)
    assert "Added 2 voters." in visit("add", election, post=as_previewed(preview, add="")).text
    assert "on the roll already" in visit("add", election, post=as_previewed(preview, add="")).text
    assert roll_of(election) == [("Ann Lee", "ann@example.org", 1), ("Bo Chan", "bo@example.org", 1)]


def test_corrected_columns_are_shown_before_they_are_used(owner, visit):
    election = factories.draft(owner, voters=0)
    preview = visit("add", election, post={"text": "Name,Email,Plot\nAnn,ann@example.org,3"})
    changed = visit("add", election, post=as_previewed(preview, add="", column=["name", "email", "weight"]))
    assert "with your changes" in changed.text
    assert not roll_of(election)
    visit("add", election, post=as_previewed(changed, add=""))
    assert roll_of(election) == [("Ann", "ann@example.org", 3)]


def test_a_guessed_encoding_is_named_and_can_be_changed(owner, visit):
    election = factories.draft(owner, voters=0)
    file = SimpleUploadedFile("roll.csv", "뽀삐,k@example.org".encode("cp949"))
    preview = visit("add", election, post={"file": file})
    assert "뽀삐" not in preview.text
    assert "choose another encoding" in preview.text
    changed = visit("add", election, post=controls(preview) | {"encoding": "cp949", "add": ""})
    assert not roll_of(election)
    visit("add", election, post=controls(changed) | as_previewed(changed, add=""))
    assert roll_of(election) == [("뽀삐", "k@example.org", 1)]


def test_a_shared_address_is_a_question_that_must_be_answered(owner, visit):
    for answer, voters in (("separate", 2), ("one", 1)):
        election = factories.draft(owner, voters=0)
        preview = visit("add", election, post={"text": "Ann Lee,home@example.org\nBo Lee,home@example.org"})
        assert "Who votes?" in preview.text
        assert "<bdi>Ann Lee</bdi> (row 1), <bdi>Bo Lee</bdi> (row 2)" in preview.text
        assert "error-summary" not in preview.text
        visit("add", election, post=as_previewed(preview, add=""))
        assert not roll_of(election)
        answered = visit("add", election, post=as_previewed(preview, shared=answer))
        visit("add", election, post=as_previewed(answered, shared=answer, add=""))
        assert len(roll_of(election)) == voters


def test_one_bad_row_adds_nobody_and_the_text_can_be_edited(owner, visit):
    election, text = factories.draft(owner, voters=0), "Name,Email\nAnn,ann@example.org\nBo,bo@@example"
    preview = visit("add", election, post={"text": text})
    assert "Row 3" in visit("add", election, post=as_previewed(preview, add="")).text
    assert not roll_of(election)
    assert text in visit("add", election, post=as_previewed(preview, edit="")).text


def test_a_row_taken_for_someone_on_the_roll_is_pointed_out(owner, visit):
    preview = visit("add", factories.draft(owner), post={"text": "Partner,voter1@example.org"})
    assert "list them both" in preview.text
    assert "nobody to add" in preview.text


def test_a_refusal_keeps_the_preview(owner, visit):
    election = factories.opened(owner, factories.plan(method="meek"))
    preview = visit("add", election, post={"text": "Name,Weight\nAnn,1.5"})
    preview = visit("add", election, post=as_previewed(preview, weights="yes"))
    refused = visit("add", election, post=as_previewed(preview, weights="yes", add=""))
    assert "needs whole weights" in refused.text
    assert refused.context["packed"] == preview.context["packed"]


def test_bad_input_is_explained(owner, visit):
    election = factories.draft(owner, voters=0)
    preview = visit("add", election, post={"text": "ann@example.org"})
    picture = SimpleUploadedFile("members.csv", b"\x89PNG\r\n\x1a\n" + bytes(50))
    for post, cause in [
        ({}, "Choose a file, or paste"),
        ({"file": picture}, "not a list of voters"),
        ({"list": "é"}, "did not arrive whole"),
        ({"list": preview.context["packed"][:-8]}, "did not arrive whole"),
        (as_previewed(preview, column=["age"]), "one of: name"),
        (as_previewed(preview, column=["ignore"]), "which column is which"),
        (as_previewed(preview, has_header="on"), "no voters under it"),
    ]:
        assert cause in visit("add", election, post=post).text
    assert not roll_of(election)


def test_every_sample_list_gives_what_is_expected(owner, visit, shared):
    folder = shared / "data" / "rolls"
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        election = factories.draft(owner, voters=0)
        preview = visit(
            "add", election, post={"file": SimpleUploadedFile(name, (folder / name).read_bytes())}
        )
        preview = visit("add", election, post=as_previewed(preview, weights="yes"))
        visit("add", election, post=as_previewed(preview, weights="yes", add=""))
        wanted = [(each["name"], each["email"], each["weight"]) for each in expected.get("voters", [])]
        assert roll_of(election) == wanted, name
