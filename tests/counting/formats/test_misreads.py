"""Files that could be counted wrongly without anyone being told."""

from pathlib import Path

import pytest

from counting import BallotFileError, count, read_ballots, remove_candidates
from counting.formats import examine, survey
from counting.formats.rolls import read_roll
from tests.counting.formats.sample_files import file, read, text_table, understood

NAMES = ["Ann", "Bo", "Cy"]
RANKS = [[1, 2, 3], [2, 1, 3], [1, 3, 2], [3, 2, 1], [1, 2, 3], [2, 3, 1]]
ORDERS = [[NAMES[row.index(rank)] for rank in (1, 2, 3)] for row in RANKS]
# Excel 97. "Votes" has three ballots, and hides the second. "Roll" has Al and Bo, and hides Bo.
# "Broken" has #N/A among its marks.
OLD_WORKBOOK = (Path(__file__).parent / "hidden_rows.xls").read_bytes()


def test_scores_that_come_with_ranks_survive_taking_out_a_candidate():
    text = "3: A/5 > Abstain/3 > B/1\n2: B/5 > A/4 > Abstain/0\n"
    for ballots in (
        read_ballots(file(text), layout={"words": {"Abstain": "blank"}}),
        remove_candidates(read_ballots(file(text)), ["Abstain"]),
    ):
        assert count(ballots, "score").to_dict()["totals"] == {"A": 23, "B": 13}


@pytest.mark.parametrize(
    "text",
    [
        "Ann,Bo,Cy\n10,,7\n9,8,n/a\n7,0,10\n5,9,9\n",
        "voter,candidate,score\na,Ann,9\na,Bo,0\nb,Ann,7\nb,Bo,\nc,Bo,5\n",
        "2: Ann/5, Bo/0, Cy/1\n1: Ann/4\n",
    ],
)
def test_blank_scores_get_a_notice_and_a_written_zero_does_not(text):
    assert "Scores left blank (2) count as 0" in " ".join(understood(text).notices)


@pytest.mark.parametrize("text", ["Ann,Bo,Cy\n10,0,7\n9,8,0.0\n7,7,10\n", "Ann,Bo,Cy\n1,,2\n2,1,\n"])
def test_full_scores_and_short_rankings_get_no_such_notice(text):
    assert understood(text).notices == []


def test_rows_that_an_old_workbook_hides_are_noticed():
    assert "hides (1)" in survey(file(OLD_WORKBOOK), layout={"sheet": "Votes"}).notices[0]
    voters = read_roll(OLD_WORKBOOK, sheet="Roll", include={"hidden": ["Shown"]}).voters
    assert [voter.name for voter in voters] == ["Al Ash"]


def test_a_failed_formula_in_an_old_workbook_is_not_an_empty_cell():
    with pytest.raises(BallotFileError, match=r'Row 3, column C .*"#N/A" is not a mark'):
        survey(file(OLD_WORKBOOK), layout={"sheet": "Broken"})


MONKEY = {
    "id": ["Respondent ID", "", *range(9001, 9007)],
    "collector": ["Collector ID", "", *[77] * 6],
    "start": ["Start Date", "", *["2024/03/01 10:00"] * 6],
    "ip": ["IP Address", "", *[""] * 6],
    "Ann": ["Chair", "Ann", *(row[0] for row in RANKS)],
    "Bo": ["", "Bo", *(row[1] for row in RANKS)],
    "Cy": ["", "Cy", *(row[2] for row in RANKS)],
    "notes": ["Notes", "", *["seen"] * 6],
    "number": ["", "#", *range(1, 7)],
    "branch": ["Your branch", "Response", *["North", "South"] * 3],
    "other": ["", "Somewhere else", "", "Mars", "", "", "", ""],
}


@pytest.mark.parametrize(
    "order",
    [
        "id collector Ann notes Bo Cy",
        "id collector Ann branch Bo Cy",
        "id collector Ann Bo Cy number",
        "id collector Ann Bo Cy branch other",
        "id collector Bo Ann Cy",
        "Cy id collector Ann Bo",
        "Cy Bo Ann ip start collector id",
        "Ann Bo Cy id collector",
        "start ip Ann Bo Cy",
    ],
)
def test_a_surveymonkey_export_may_have_columns_added_or_moved(order):
    found = understood(text_table(zip(*(MONKEY[name] for name in order.split()), strict=True)))
    ballots = found.choose().ballots
    assert (ballots.title, sorted(ballots.candidates), found.notices) == ("Chair", NAMES, [])
    assert ballots.marks[:, [ballots.candidates.index(name) for name in NAMES]].tolist() == RANKS


@pytest.mark.parametrize(
    "rows",
    [
        [NAMES, ["1 = best"] * 3, *RANKS],
        [NAMES, ["(rank)"] * 3, *RANKS],
        [NAMES, ["Green", "Independent", ""], *RANKS],
        [["Timestamp", *NAMES], ["-"] * 4, *(["2024/03/01 10:00", *row] for row in RANKS)],
        [["Timestamp", *NAMES], ["", *"---"], *(["2024/03/01 10:00", *row] for row in RANKS)],
        [["Rank 1", "Rank 2", "Rank 3"], ["name"] * 3, *ORDERS],
    ],
)
def test_a_row_that_describes_the_columns_is_not_a_ballot(rows):
    assert read(text_table(rows)) == (NAMES, RANKS)
    (notice,) = understood(text_table(rows)).notices
    assert notice.startswith("Is row 2, with")
    assert f'"{rows[1][1]}"' in notice


@pytest.mark.parametrize(
    "rows",
    [
        [NAMES, ["-"] * 3, *RANKS],
        [["Rank 1", "Rank 2", "Rank 3"], ["Your favourite", "Your next", "Your last"], *ORDERS],
    ],
)
def test_a_first_row_that_could_be_either_is_a_ballot_until_the_question_is_answered(rows):
    examined = examine(file(text_table(rows)))
    assert examined.found.contests[0].ballots.total == 7
    answered = survey(file(text_table(rows)), layout=examined.doubts[0].answers[1].change)
    assert (answered.contests[0].ballots.marks.tolist(), answered.doubts) == (RANKS, [])


@pytest.mark.parametrize(
    "first", [["spoilt"] * 3, ["overvote"] * 3, ["one", "", ""], ["1st", "2nd", "3rd"], ["x", "x", ""]]
)
def test_an_odd_first_ballot_is_not_taken_for_a_description(first):
    examined = examine(file(text_table([NAMES, first, *RANKS])))
    assert examined.layout.skip == []
    assert not any("a ballot" in doubt.question for doubt in examined.doubts)


@pytest.mark.parametrize(("name", "page"), [("임꺽정", "cp949"), ("김쌍희", "cp949"), ("何平", "gbk")])
def test_one_east_asian_name_is_enough_to_find_the_code_page(name, page):
    reading = read_roll(f"Ann Lee,a@example.org\n{name},k@example.org\n".encode(page))
    assert (reading.voters[1].name, reading.encoding) == (name, page)


def test_a_code_page_that_was_guessed_wrongly_can_be_changed():
    content = "뽀삐,Ann\n1,2\n".encode("cp949")
    assert examine(file(content)).layout.encoding not in (None, "cp949")
    found = survey(file(content), layout={"encoding": "cp949"})
    assert (found.contests[0].ballots.candidates, found.notices) == (["뽀삐", "Ann"], [])
    assert read_roll("뽀삐,k@example.org".encode("cp949"), encoding="cp949").voters[0].name == "뽀삐"


def test_a_code_page_is_not_forced_on_a_file_that_it_cannot_hold():
    assert read_roll("Zoë,z@example.org".encode(), encoding="cp949").voters[0].name == "Zoë"
    with pytest.raises(BallotFileError, match="cannot be read as Korean"):
        read_roll("Zoë,z@example.org".encode("cp1252"), encoding="cp949")
    with pytest.raises(BallotFileError, match="cp1252"):
        read_roll(b"Al,a@example.org", encoding="rot13")
