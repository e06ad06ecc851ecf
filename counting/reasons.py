"""Why a ballot can be invalid. The codes are stored with results, so they never change."""

from enum import StrEnum


class Reason(StrEnum):
    BLANK = "blank"
    BAD_MARK = "bad_mark"
    EQUAL_RANKS = "equal_ranks"
    GAP = "gap"
    TOO_FEW = "too_few"
    TOO_MANY = "too_many"
    NO_FIRST_CHOICE = "no_first_choice"
    NOT_AN_APPROVAL = "not_an_approval"
    SCORE_TOO_HIGH = "score_too_high"
    NOTHING_LEFT = "nothing_left"
    WITHDRAWN = "withdrawn"

    @property
    def sentence(self) -> str:
        return _SENTENCES[self]


_SENTENCES = {
    Reason.BLANK: "No candidate is marked.",
    Reason.BAD_MARK: "A mark is negative or infinite.",
    Reason.EQUAL_RANKS: "Two candidates have the same rank.",
    Reason.GAP: "The ranks do not run 1, 2, 3 and so on without a gap.",
    Reason.TOO_FEW: "Fewer candidates are ranked than the rules require.",
    Reason.TOO_MANY: "More candidates are chosen than the rules allow.",
    Reason.NO_FIRST_CHOICE: "No candidate is marked as the first choice.",
    Reason.NOT_AN_APPROVAL: "A mark is neither 0 nor 1.",
    Reason.SCORE_TOO_HIGH: "A score is above the highest allowed.",
    Reason.NOTHING_LEFT: "No mark is left once the ballot is corrected.",
    Reason.WITHDRAWN: "No clear choice is left once the withdrawn candidates are taken off.",
}
