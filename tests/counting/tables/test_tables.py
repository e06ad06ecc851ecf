from counting import Ballots, count, tables
from tests.counting.examples import FRENCH, faculty, ranked


def rows(result):
    return {label: cells for label, *cells in tables.counts_table(result.to_dict()).text_rows()}


def test_the_reserved_seat_table_is_the_papers():
    result = count(faculty(), seats=2, groups=[FRENCH])
    assert tables.counts_table(result.to_dict()).header[1:] == ["1", "2-trans", "2", "3-trans", "3"]
    assert rows(result) == {
        "Quota": ["3.33", "", "3.33", "", "3.33"],
        "Cauchy*": ["0.00", "0.00", "0.00", "0.00", "0.00"],
        "Gauss": ["1.00", "1.33", "2.33", "-2.33", ""],
        "Laplace*": ["3.00", "0.00", "3.00", "1.67", "4.67"],
        "Nightingale": ["5.00", "-1.67", "", "", ""],
        "Poisson*": ["1.00", "0.33", "1.33", "0.67", "2.00"],
        "Exhausted": ["0.00", "0.00", "0.00", "0.00", "0.00"],
        "Elected": ["Nightingale", "", "", "", "Laplace"],
        "Eliminated": ["", "", "Gauss", "", ""],
    }
    facts = dict(tables.facts(result.to_dict()))
    assert (facts["Number of reserved seats"], facts["Eligible for reserved seats"]) == ("1", "3")


def test_tie_tags_stand_under_their_counts_and_the_quota_is_told_apart_from_five():
    table = rows(count(faculty()))
    assert table["Tie-breaks"] == ["", "", "fo", "", "", "", "f", "", ""]
    assert (table["Quota"][0], table["Nightingale"][0]) == ("5.001", "5.000")


def test_a_narrow_lead_gets_the_decimals_that_show_it():
    table = rows(count(ranked(2, A=1.0000002, B=1), "plurality"))
    assert (table["Ash"][0], table["Birch"][0]) == ("1.0000002", "1.0000000")


def test_rounding_noise_gets_no_extra_decimals():
    assert tables.decimals(count(ranked(2, A=0.1, AB=0.2, B=0.3), "plurality").to_dict()) == 2


def test_the_condorcet_and_runoff_tables():
    ballots = ranked(3, A=4, B=3, CB=2)
    assert rows(count(ballots, "condorcet"))["Birch"] == ["1", "0", "1", "2", "x", ""]
    assert rows(count(ballots, "two-round"))["Birch"] == ["3", "33.33", "5", "55.56", "x"]


def test_a_narrow_terminal_gets_every_column_in_blocks():
    text = tables.as_text(count(faculty()).to_dict(), width=50)
    assert max(map(len, text.splitlines())) <= 50
    headers = [line.split("|")[2:-1] for line in text.splitlines() if line.startswith("| Count")]
    assert len(headers) > 1
    assert " ".join(cell.strip() for header in headers for cell in header).split("-trans ") == [
        "1 2", "2 3", "3 4", "4 5", "5",
    ]  # fmt: skip


def test_wide_and_combining_letters_align():
    text = str(count(Ballots.from_matrix(["王小明", "Zoe\u0308"], [[1, 0]]), "plurality"))
    assert "| 王小明    |" in text
    assert "| Zoe\u0308       |" in text


def test_a_name_cannot_send_commands_to_the_terminal():
    text = str(count(Ballots.from_matrix(["A\x1b[2J\nElected: B", "B\u202e"], [[1, 0]])))
    assert not {"\x1b", "\u202e"} & set(text)
    assert "\nElected: B" not in text


def test_a_figure_drops_its_trailing_zeros_as_in_the_first_release():
    assert [tables.figure(each) for each in (5, 1.5, 5 / 3, 8086)] == ["5", "1.5", "1.67", "8,086"]
