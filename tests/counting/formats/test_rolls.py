import json

import pytest

from counting import BallotFileError
from counting.formats.rolls import check_voters, clean_address, read_roll
from tests.counting.formats.sample_files import text_table, xlsx

TWO = [("Jiří Dvořák", "jiri@example.org", 1), ("Věra Černá", "vera@example.org", 1)]


def voters(source, *columns, **options):
    reading = read_roll(source, *columns, **options)
    assert reading.problems == []
    return [voter[1:4] for voter in reading.voters]


def problems(source):
    return [str(problem) for problem in read_roll(source).problems]


def test_every_sample_gives_what_is_expected(shared):
    folder = shared / "data" / "rolls"
    for name, expected in json.loads((folder / "expected.json").read_bytes()).items():
        reading = read_roll((folder / name).read_bytes())
        if "refuse" in expected:
            assert [problem.row for problem in reading.problems] == [3], name
        else:
            assert [v[1:4] for v in reading.voters] == [tuple(v.values()) for v in expected["voters"]], name
            assert not reading.problems
            assert bool(reading.notices) == ("notice" in expected or "cp1252" in name), name


@pytest.mark.parametrize(
    "header", ["Jméno|E-mail", "Nom complet|Adresse électronique", "Tag|Elérhetőség", None]
)
@pytest.mark.parametrize(("encoding", "separator"), [("cp1250", ";"), ("utf-16", "\t"), ("utf-8", ",")])
def test_a_list_reads_the_same_in_any_language_and_encoding(header, encoding, separator):
    rows = ([header.split("|")] if header else []) + [voter[:2] for voter in TWO]
    assert voters(text_table(rows, separator).encode(encoding)) == TWO


@pytest.mark.parametrize(
    "header", ["Vorname,Name", "Prénom,Nom", "Nombre,Apellidos", "Jméno,Příjmení", "Ainm,Sloinne"]
)
def test_first_and_last_names_are_joined(header):
    assert voters(f"{header},Email\nJiří,Dvořák,jiri@example.org\nVěra,Černá,vera@example.org") == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Jiří Dvořák <jiri@example.org>, Věra Černá <VERA@example.org>,",
        "Jiří Dvořák <jiri@example.org>;\n'Věra Černá' <mailto:vera@example.org>",
        "Jiří Dvořák jiri@example.org\nVěra Černá (vera@example.org)",
        "Jiří Dvořák\tjiri@example.org\nVěra  Černá\tvera@example.org\n",
        "# Exported: 2026-03-04\nJiří Dvořák,jiri@example.org\nVěra Černá,vera@example.org",
        "1,Jiří Dvořák,jiri@example.org,2019\n2,Věra Černá,vera@example.org,2021",
        "Last name,First name,Email\nDvořák,Jiří,jiri@example.org\nČerná,Věra,vera@example.org\nTotal: 2,,",
        "First name,Name,Email\nJiří,Jiří Dvořák,jiri@example.org\nVěra,Věra Černá,vera@example.org",
        "Name,Parent's email,Email\nJiří Dvořák,a@example.org,jiri@example.org\n"
        "Věra Černá,b@example.org,vera@example.org",
        "Name,Email\nJiří Dvořák,jiri@example.org\nName,Email\nVěra Černá,vera@example.org",
        "Jiří Dvořák,jiri@example.org,jiri@example.net\nVěra Černá,vera@example.org,",
    ],
)
def test_lists_as_people_paste_them(text):
    assert voters(text) == TWO


@pytest.mark.parametrize("joint", [", ", ";", " ", "\n"])
def test_bare_addresses_may_share_a_line(joint):
    addresses = [f"{name}@example.org" for name in "abc"]
    assert [email for _, email, _ in voters(joint.join(addresses))] == addresses


def test_a_list_may_have_names_alone():
    assert [name for name, _, _ in voters("Lee, Ann\nBo Chen\n")] == ["Lee, Ann", "Bo Chen"]


def test_a_first_voter_without_an_address_is_not_taken_for_a_header():
    assert voters("李 明,\nAl,al@example.org") == [("李 明", "", 1), ("Al", "al@example.org", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Al,al.example.org\nBo,bo@example.org",
        "al.example.org\nbo@example.org",
        "al.example.org; Bo <bo@example.org>",
        "al@example, bo@example.org, cy@example.org",
    ],
)
def test_a_mistyped_first_address_is_reported(text):
    assert [problem[:6] for problem in problems(text)] == ["Row 1:"]


def test_every_bad_row_is_named_and_the_preview_still_has_its_columns():
    text = f"name,email,weight\nAl,al@,1\nBo,bo@example.org,0\n{'C' * 201},,1\nDi,,lots\nEd,,1,5\n,,2\nFay,,2"
    reading = read_roll(text)
    assert [problem.row for problem in reading.problems] == [2, 3, 4, 5, 6, 7]
    assert reading.columns[:3] == reading.headers[:3] == ["name", "email", "weight"]
    assert reading.sample[0][:3] == ["Al", "al@", "1"]


def test_the_organiser_can_correct_the_columns_and_the_header():
    text = "Who,Where,Lots\nAl,al@example.org,3\n"
    assert "were not used" in read_roll(text).notices[-1]
    assert voters(text, ["ignore", "email", "weight"]) == [("", "al@example.org", 3)]
    assert voters("Jäsen\nAino\n", has_header=True) == [("Aino", "", 1)]
    with pytest.raises(BallotFileError, match="each of the 3 columns"):
        read_roll(text, ["name"])
    assert "only one column" in str(read_roll(text, ["email", "email", "name"]).problems[0])


def test_a_shared_address_needs_an_answer():
    text = "Al,home@example.org\nBo,home@example.org\n"
    assert read_roll(text).shared == {"home@example.org": [1, 2]}
    assert "one voter or two" in problems(text)[0]
    assert [name for name, _, _ in voters(text, shared_addresses="one")] == ["Al"]
    assert [name for name, _, _ in voters(text, shared_addresses="separate")] == ["Al", "Bo"]


def test_a_repeat_with_another_weight_is_not_settled_silently():
    text = "name,email,weight\nAl,al@example.org,1\nAl,al@example.org,2"
    assert problems(text) == ["Row 3: it repeats row 2, with a different weight."]


def test_namesakes_without_addresses_are_not_merged_if_their_details_differ():
    assert problems("No.,Name\n1,Al Lee\n2,Al Lee")[0].startswith('Row 3: "Al Lee" is also in row 2')


def test_a_section_takes_its_commonest_spelling():
    reading = read_roll("Name,Sections\nAl Lee,LONDON\nBo Ray,London\nCy Fox,London")
    assert [voter.sections for voter in reading.voters] == [("London",)] * 3


def test_no_row_is_dropped_without_a_word():
    assert "read as the header" in read_roll("Al,unsure\nBo,bo@example.org").notices[0]
    assert [problem[:5] for problem in problems("Al Lee\nBo Li\ncy@example.org")] == ["Row 1", "Row 2"]
    assert len(voters("Our members:\nAl <al@example.org>; Bo <bo@example.org>")) == 2


def test_the_sheet_with_the_addresses_is_read():
    assert voters(xlsx({"About": [["Our club"]], "Members": [voter[:2] for voter in TWO]})) == TWO


def test_control_characters_never_come_out():
    assert voters("name,email\nAl\x00\x07Lee\u202e,al@example.org\n") == [("Al Lee", "al@example.org", 1)]


@pytest.mark.parametrize(
    "content", [b"", b"%PDF-1.7", b"name,email\n", b"a@example.org\n" * 500_000], ids=len
)
def test_a_file_that_cannot_be_a_roll_is_refused(content):
    with pytest.raises(BallotFileError, match=r"not a list of voters|no voters|200,000"):
        read_roll(content)


def test_the_api_list_meets_the_same_rules():
    given = [
        {"email": " AL@example.org"},
        {"name": "Bo", "weight": "2.5"},
        {"email": "al@example.org"},
        "Cy",
        {"name": 3},
        {"name": "Di", "weight": True},
        {"name": "Ed", "weight": 10**400},
        {"mail": "x"},
        {},
    ]
    reading = check_voters(given)
    assert [voter[:4] for voter in reading.voters] == [(1, "", "al@example.org", 1), (2, "Bo", "", 2.5)]
    assert [problem.row for problem in reading.problems] == [4, 5, 6, 7, 8, 9]
    assert reading.notices[0] == "Row 3 repeats row 1 and was left out."


@pytest.mark.parametrize(
    ("given", "cleaned"),
    [
        ("Al <AL@Example.org>", "al@example.org"),
        ("o’b@example.org;", "o'b@example.org"),
        ("n/a", ""),
        ("al@bücher.example", "al@bücher.example"),
    ],
)
def test_an_address_is_cleaned(given, cleaned):
    assert clean_address(given) == cleaned


@pytest.mark.parametrize(
    "given",
    [
        "al",
        "al@example",
        "a l@example.org",
        "al@example..org",
        "al@example.org\nBcc: x@example.org",
        "zoë@example.org",
        "a@example.org, b@example.org",
        "a" * 250 + "@example.org",
        "al@example,org",
        "al@@example.org",
        "李",
    ],
)
def test_what_is_not_an_address_is_refused(given):
    with pytest.raises(ValueError, match=r"address|before the @"):
        clean_address(given)
