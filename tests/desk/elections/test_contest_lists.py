import random

import pytest

from desk.contest_lists.reader import Motion, read

CHAIR, TREASURER = ("Chair", None, ["Ann Lee", "Bo Chen"]), ("Treasurer", None, ["Cy Dunn"])
COMMITTEE = ("Committee", 2, ["Di Evans", "Ed Fox", "Flo Gray"])
NOTICE = """\
Riverside Rowing Club
Notice of Annual General Meeting
The meeting will be held in the boathouse on Tuesday 12 May at 7.30 pm.

1.\tApologies for absence
2.\tMinutes of the last meeting
3.\tElection of Chair
\uf0b7\tAnn Lee (proposed by Jo March, seconded by Tom Reid)
\uf0b7\tBo Chen
4.\tElection of Secretary
\uf0b7\tZoë Wójcik
\uf0b7\tليلى حداد
5.\tElection of Treasurer
\uf0b7\tCy Dunn
\uf0b7\tRe-open nominations
6.\tCommittee (2 seats)
\uf0b7\tDi Evans
\uf0b7\tEd Fox
\uf0b7\tFlo Gray
7.\tMotion 1: That the subscription be raised to £20.
Proposed by Ann Lee
8.\tMotion 2 (two-thirds majority)
That rule 4 be amended to read:
(a)\tthe committee meets monthly; and
(b)\tits quorum is three.
9.\tAny other business
"""


def contests(text, **options):
    reading = read(text, **options)
    assert not reading.problems
    return [
        (each.paragraphs, each.majority and each.majority.share)
        if isinstance(each, Motion)
        else (each.title, each.seats, list(each.candidates))
        for each in reading.contests
    ]


def test_a_notice_pasted_from_word_is_read_and_the_rest_is_listed():
    clauses = ["(a) the committee meets monthly; and", "(b) its quorum is three."]
    assert contests(NOTICE) == [
        CHAIR,
        ("Secretary", None, ["Zoë Wójcik", "ليلى حداد"]),
        TREASURER,
        COMMITTEE,
        (["Motion 1: That the subscription be raised to £20."], None),
        (["Motion 2: That rule 4 be amended to read:", *clauses], "2/3"),
    ]
    reading = read(NOTICE)
    assert [number for number, _text in reading.left_out] == [1, 2, 3, 5, 6, 8, 21, 26]
    assert reading.contests[2].reopen
    assert not any(each.doubts for each in reading.contests)


@pytest.mark.parametrize(
    "text",
    [
        "Chair|Ann Lee|Bo Chen||Treasurer|Cy Dunn||Committee (2 seats)|Di Evans|Ed Fox|Flo Gray",
        "Chair|Ann Lee|Bo Chen|Treasurer|Cy Dunn|Committee - two places|Di Evans|Ed Fox|Flo Gray",
        "Chair||Ann Lee||Bo Chen||Treasurer||Cy Dunn||Committee x2||Di Evans||Ed Fox||Flo Gray",
        "Chair:||Ann Lee|Bo Chen||Treasurer:||Cy Dunn||Committee (2):||Di Evans|Ed Fox|Flo Gray",
        "Chair: Ann Lee, Bo Chen|Treasurer – Cy Dunn|Committee (2 vacancies): Di Evans, Ed Fox,"
        " and Flo Gray.",
        "Chair\tAnn Lee|\tBo Chen|Treasurer\tCy Dunn (unopposed)|Committee\t2 seats"
        "\tDi Evans; Ed Fox; Flo Gray",
        "1. Chair|1. Ann Lee|2. Bo Chen|2. Treasurer|1. Cy Dunn|3. Committee|2 to be elected|1. Di Evans"
        "|2. Ed Fox|3. Flo Gray",
        "- Chair|  - Ann Lee|  - Bo Chen|- Treasurer|  - Cy Dunn|- Committee [elect 2]|  - Di Evans"
        "|  - Ed Fox|  - Flo Gray",
        "## Chair|* Ann Lee|* Bo Chen|## Treasurer|* Cy Dunn|## **Committee**, 2 seats"
        "|Di Evans, Ed Fox and Flo Gray",
        "Post\tSeats\tCandidates|Chair\t\tAnn Lee, Bo Chen|Treasurer\t\tCy Dunn"
        "|Committee\t2\tDi Evans, Ed Fox, Flo Gray",
        "Item 5 – Election of Chair|Ann Lee|Bo Chen|Item 6: Treasurer|Cy Dunn|Item 7: Committee (2 places)"
        "|Di Evans|Ed Fox|Flo Gray||Yours sincerely,|Jo March|Secretary",
        "Chair|Ann Lee – I have rowed here for ten years and want a new boathouse.|Bo Chen|Treasurer|Cy Dunn"
        "|Committee 2 seats|Di Evans\tProposed: Jo March\tSeconded: Tom Reid|Ed Fox|Flo Gray",
        "4. Election of officers|(a) Chair|Candidates: Ann Lee and Bo Chen|(b) Treasurer|Nominee: Cy Dunn"
        "|5. To elect the Committee (seats: 2)|Candidates|o\tDi Evans;|o\tEd Fox; and|o\tFlo Gray.",
    ],
)
@pytest.mark.parametrize("end", ["\n", " \xa0\r\n"])
def test_layouts(text, end):
    assert contests("\ufeff" + text.replace("|", end)) == [CHAIR, TREASURER, COMMITTEE]


@pytest.mark.parametrize(
    "text",
    [
        "Vorsitz|A. Lee|J. R. Chen||Kasse|Cy Dunn, Jr.",
        "Vorsitz|• A. Lee||• J. R. Chen|Kasse|• Cy Dunn, Jr.",
        "Vorsitz|    A. Lee|    J. R. Chen|Kasse|    Cy Dunn, Jr.",
        "1) Vorsitz|A. Lee|J. R. Chen|2) Kasse|Cy Dunn, Jr.",
        "Vorsitz: A. Lee, J. R. Chen|Kasse: Cy Dunn, Jr.",
        "Ruderclub||Vorsitz|a) A. Lee|b) J. R. Chen||Kasse|a) Cy Dunn, Jr.",
    ],
)
def test_layout_alone_tells_a_post_from_a_name(text):
    expected = [("Vorsitz", None, ["A. Lee", "J. R. Chen"]), ("Kasse", None, ["Cy Dunn, Jr."])]
    assert contests(text.replace("|", "\n")) == expected


@pytest.mark.parametrize(
    ("heading", "title", "seats"),
    [
        ("Election of five ordinary members", "Ordinary members", 5),
        ("To elect 3 Trustees", "Trustees", 3),
        ("Trustees (3 seats, two-year term)", "Trustees (two-year term)", 3),
        ("Trustees (vote for up to three)", "Trustees", 3),
        ("Chair of the Trustees", "Chair of the Trustees", None),
        ("Year 2 rep", "Year 2 rep", None),
        ("Vice-President: Welfare", "Vice-President (Welfare)", None),
    ],
)
def test_headings(heading, title, seats):
    assert contests(f"{heading}\nAnn Lee (Treasurer)\nBo Chen") == [
        (title, seats, ["Ann Lee (Treasurer)", "Bo Chen"])
    ]


@pytest.mark.parametrize(
    ("words", "share", "of"),
    [
        (" (2/3)", "2/3", "votes"),
        (" [requires a two-thirds majority]", "2/3", "votes"),
        (" – 75% of those present", "3/4", "present"),
        (" (three quarters of members present and voting)", "3/4", "votes"),
        ("\nMajority: 60 per cent of all members", "60%", "members"),
        ("\n\nThis motion needs a three-fifths majority to pass.", "3/5", "votes"),
        (" (simple majority)", "simple", "votes"),
    ],
)
def test_majorities(words, share, of):
    (motion,) = read(f"That we merge{words}").contests
    assert (motion.paragraphs, motion.majority.share, motion.majority.of) == (["That we merge"], share, of)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("That we merge|That we move", [["That we merge"], ["That we move"]]),
        ("1. Adoption of the accounts|Yes|No", [["Adoption of the accounts"]]),
        (
            "Members’ motion: Buy a boat|Rule change: drop 9",
            [["Members’ motion: Buy a boat"], ["Rule change: drop 9"]],
        ),
        ("Motions|1. Buy a boat|2. Sell the van", [["Buy a boat"], ["Sell the van"]]),
        (
            "That fees rise (5%) as set|by the Treasurer|For / Against",
            [["That fees rise (5%) as set by the Treasurer"]],
        ),
        (
            "Motion A: Fees|That they rise.||Should we move?",
            [["Motion A: Fees", "That they rise."], ["Should we move?"]],
        ),
        (
            "This meeting notes:|1. rents are up||This meeting resolves:|1. to move",
            [["This meeting notes:", "1. rents are up", "This meeting resolves:", "1. to move"]],
        ),
    ],
)
def test_motions(text, expected):
    assert contests(text.replace("|", "\n") + "\n\nChair\nAnn Lee\nBo Chen") == [
        *((paragraphs, None) for paragraphs in expected),
        CHAIR,
    ]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("Chair|Ann||Committee|Bo|Cy", 4, "how many"),
        ("Chair|Ann|Bo|ann", 4, "on line 2"),
        ("Board (2 seats)|3 vacancies|Ann", 2, "another number"),
        ("|Special resolution: That we merge", 2, "what majority"),
        ("To consider the following as a special resolution:|THAT we merge.", 1, "what majority"),
        ("That we merge (2/3)|Needs a 75% majority", 2, "another majority"),
        ("Motion 1||Motion 2: That we merge", 1, "wording"),
    ],
)
def test_what_cannot_be_guessed_is_refused_by_line(text, line, words):
    ((where, problem),) = read(text.replace("|", "\n")).problems
    assert where.number == line
    assert words in problem


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Chair|Ann Lee, Bo Chen", "read as one candidate"),
        ("Chair|- Ann Lee|- Treasurer|- Bo Chen", "Line 3 is read as a candidate"),
        ("That rule changes need a two-thirds majority", "only a simple majority"),
        ("That we merge|Bar|Ann Lee", "Line 2 is read as wording"),
        ("That students pay a lower rate (75%)", "read as the majority"),
    ],
)
def test_a_doubtful_reading_is_pointed_out(text, words):
    (contest,) = read(text.replace("|", "\n")).contests
    assert words in " ".join(contest.doubts)


def test_a_question_with_options_is_no_motion():
    text = "Which date?\n- 1 May\n- 2 June\nShould we dress up?\n- Yes\n- No"
    assert contests(text) == [("Which date?", 1, ["1 May", "2 June"]), (["Should we dress up?"], None)]


def test_a_post_without_candidates_is_kept_only_for_nominations():
    text = "Chair\nNo nominations received\nTrustees (2 seats)"
    assert read(text).left_out[0] == (1, "Chair (no candidates are listed)")
    assert contests(text, by_nomination=True) == [("Chair", None, []), ("Trustees", 2, [])]


def test_no_name_vanishes_whatever_surrounds_it():
    chance = random.Random(1)
    pieces = [
        *NOTICE.splitlines(),
        "",
        "",
        "Motions",
        "(2/3)",
        "3 seats",
        "Candidates:",
        "1.",
        "- :",
        "x2",
        "()",
    ]
    for _round in range(200):
        lines = chance.choices(pieces, k=8)
        lines.insert(chance.randrange(9), chance.choice(["", "- ", "2. ", "\t"]) + "Quentin Quill")
        reading = read("\n".join(lines))
        kept = [vars(each) | {"line": None, "doubts": None} for each in reading.contests]
        assert "Quentin Quill" in str((kept, reading.left_out)), lines


@pytest.mark.parametrize(
    "text",
    [
        "5.\tElection of Committee (two places)|The following have been nominated:|a)\tDi Evans|b)\tEd Fox"
        "|c)\tFlo Gray",
        "Committee (2 seats)||The following members are standing.||Di Evans|Ed Fox|Flo Gray",
        "Committee (2 seats)|Nominations received (in alphabetical order): Di Evans, Ed Fox and Flo Gray",
        "Committee|There are three candidates for 2 places:|- Di Evans|- Ed Fox|- Flo Gray",
        "Committee (2 seats)|a) Di Evans *|b) Ed Fox|c) Flo Gray*|* Standing for re-election",
        "Committee (2 seats)|* Di Evans*|* Ed Fox|* Flo Gray|* denotes a retiring member",
        "Committee (2 seats): Di Evans†, Ed Fox, Flo Gray||† Retiring member",
        "Committee (2 seats)|Di Evans (proposed J. March, seconded T. Reid)|Ed Fox* (Prop J March; Sec Reid)"
        "|Flo Gray [nominated Jo March]",
        "Committee (2 seats)|Di Evans, proposed J. March, seconded T. Reid|Ed Fox|Proposer Jo March"
        "|Seconder Tom Reid|Flo Gray|Proposed Jo March and seconded Tom Reid",
    ],
)
def test_lead_ins_footnotes_and_proposers_are_neither_posts_nor_names(text):
    assert contests(text.replace("|", "\n") + "\n\nChair\n* Ann Lee\n* Bo Chen") == [COMMITTEE, CHAIR]


@pytest.mark.parametrize("above", ["Election of officers", "Treasurer\nCy Dunn"])
def test_a_lead_in_to_another_post_adds_nobody_to_the_one_above(above):
    *_earlier, last = read(f"{above}\nThe following are standing for Chair:\n- Ann Lee\n- Bo Chen").contests
    assert "Chair" in last.title
    assert list(last.candidates) == ["Ann Lee", "Bo Chen"]


@pytest.mark.parametrize(
    "label",
    [
        "Motion 2 (rule change – requires a two-thirds majority)",
        "Motion 2 (rule change; 2/3 majority needed)",
        "Motion 2 (two-thirds majority required, rule change)",
        "Motion 2 (rule change) (needs two thirds under Rule 22)",
    ],
)
def test_a_majority_is_found_among_other_words_in_brackets(label):
    assert contests(f"{label}\nThat we merge.") == [(["Motion 2 (rule change): That we merge."], "2/3")]


def test_a_share_among_other_words_in_brackets_is_wording_unless_it_is_needed():
    text = "That rule 9 (expulsion, two-thirds majority) be deleted."
    assert contests(text) == [([text], None)]
