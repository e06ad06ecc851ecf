"""Each candidate's votes, and how they won or lost. The dashboard, declaration and minutes share these."""

import math
from dataclasses import dataclass

from counting import METHODS
from counting.arithmetic import Margin
from counting.result_types import (
    ByName,
    HeadToHeadResult,
    MotionResult,
    Outcome,
    Round,
    RoundsResult,
    TotalsResult,
    has_rounds,
    has_totals,
    is_head_to_head,
    is_motion,
    reopen_names,
)
from counting.wording.groups import barred_because, passed_over_because
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.numbers import ballots, figure, gap, points, precision, votes
from counting.wording.phrases import listed, round_name, single_stops
from counting.wording.ties import deciding_ties


@dataclass(frozen=True)
class Standing:
    name: str
    value: float  # in the `measure` of the standings
    shown: str
    won: bool = False
    fate: str = ""
    why: str = ""  # more than a declaration needs
    brief: str = ""  # with what a winner won, out of how many
    count: int | None = None  # the round that settled it


@dataclass(frozen=True)
class Standings:
    measure: str
    rows: list[Standing]
    mark: float | None = None  # what wins, where a number does
    mark_label: str = ""


def standings(outcome: Outcome, *, head_to_head: bool) -> Standings:
    """`head_to_head` is whether such figures may be given."""
    result = outcome["result"]
    if is_motion(result):
        return _of_motion(result)
    if not result["valid"]:
        unopposed = _("Elected unopposed")
        rows = [Standing(name, 0, "", True, unopposed, brief=unopposed) for name in outcome["winners"]]
        if not outcome.get("unopposed"):
            rows = [Standing(name, 0, "0", fate=_("Not elected")) for name in result["candidates"]]
        return Standings(_("Votes"), rows)
    if set(result["candidates"]) <= set(reopen_names(result)):  # it stood against nobody, so did not lose
        return Standings(_("Votes"), [])
    if has_rounds(result):
        return _InRounds(outcome, result).standings()
    if has_totals(result):
        return _ByTotals(outcome, result).standings()
    assert is_head_to_head(result)
    return _HeadToHead(outcome, result, head_to_head).standings()


def _of_motion(result: MotionResult) -> Standings:
    places = precision(result)
    values = [*(result["totals"][name] for name in result["candidates"]), result["blank"]]
    rows = [
        Standing(label, value, figure(value, places))
        for label, value in zip((_("For"), _("Against"), _("Abstained")), values, strict=True)
    ]
    is_simple = result["options"]["majority"] == "simple"
    needed = result["needed"]
    if _in_whole_votes(result) and not Margin.of(result["valid"]).equal(needed, round(needed)):
        needed, is_simple = math.ceil(needed), False
    label = _("Needed: more than %s for") if is_simple else _("Needed: at least %s for")
    return Standings(_("Votes"), rows, needed, label % figure(needed, places))


def _in_whole_votes(result: MotionResult | TotalsResult) -> bool:
    """If so, a threshold such as 2.67 is better given as the whole number that it comes to."""
    return all(total == round(total) for total in (result["valid"], *result["totals"].values()))


class _Describer:
    def __init__(self, outcome: Outcome) -> None:
        self.winners, result = outcome["winners"], outcome["result"]
        self.outcome, self.places, self.margin = outcome, precision(result), Margin.of(result["valid"])
        self.ballots = ballots(result["valid"], self.places)
        self.ties = deciding_ties(result)

    def figure(self, value: float) -> str:
        return figure(value, self.places)

    def fate(self, name: str) -> str:
        result = self.outcome["result"]
        if name in self.winners:
            return _("Elected")
        if name in result.get("passed_over", ()):
            return _("Passed over, as %s") % passed_over_because(result, name)
        return self.reopened(name) or _("Not elected")

    def reopened(self, name: str) -> str:
        """The fate of Re-open where it won. Under release 1.0.0's rule, also of those elected after it."""
        result = self.outcome["result"]
        displaced = result["elected"][len(self.winners) :]
        if name in displaced[1:]:
            return _("Not elected, as nominations re-opened before their turn")
        if name in displaced or (name in reopen_names(result) and self.outcome["reopened"]):
            empty = result.get("reopened") or len(displaced)
            return (
                ngettext("Nominations re-open for %d seat", "Nominations re-open for %d seats", empty) % empty
            )
        return ""

    def behind(self, name: str, rival: str, totals: ByName, settled_by: str) -> str:
        if not self.margin.equal(totals[name], totals[rival]):
            size = gap(abs(totals[rival] - totals[name]))
            return single_stops(_("That is %(gap)s behind %(rival)s.") % {"gap": size, "rival": rival})
        how = {
            "lot": _("Level with %s, and the lot decided."),
            "order": _("Level with %s, and a casting vote decided."),
            "reopen": _("Level with %s, and in a tie a candidate goes first."),
            "rules": _("Level with %s, and lost the tie-break."),
        }
        return how.get(settled_by, _("Level with %s.")) % rival

    def settled_by(self, *names: str) -> str:
        return next((tie["by"] for tie in self.ties if set(names) <= set(tie["tied"])), "")

    def level_with(self, others: list[str]) -> str:
        names = others if len(others) < 5 else [*others[:3], _("%d others") % (len(others) - 3)]
        return single_stops(_("Level with %s.") % listed(names)) if names else ""


class _InRounds(_Describer):
    def __init__(self, outcome: Outcome, result: RoundsResult) -> None:
        super().__init__(outcome)
        self.result, self.rounds = result, result["rounds"]
        self.settled = {
            name: number
            for number, count in enumerate(self.rounds, 1)
            for name in count["elected"] + count["eliminated"]
        }

    def standings(self) -> Standings:
        # Once no rival is left, the quota decides nothing.
        contested = [count for count in self.rounds if set(count["totals"]) - set(count["elected"])]
        first, last = self.rounds[0]["quota"], (contested or self.rounds)[-1]["quota"]
        if self.result["method"] == "two-round":
            label = _("Needed at once: more than %s") % self.figure(first)
        elif self.figure(last) == self.figure(first):
            label = _("Quota, the votes that win a seat: %s") % self.figure(first)
        else:
            label = _("Quota, the votes that win a seat: %(first)s at first, and %(last)s at the end")
            label %= {"first": self.figure(first), "last": self.figure(last)}
        return Standings(_("First preferences"), [*map(self.row, self.result["ranking"])], first, label)

    def row(self, name: str) -> Standing:
        number = self.settled.get(name, len(self.rounds))
        count, first = self.rounds[number - 1], self.rounds[0]["totals"][name]
        facts = {"when": round_name(self.result, number), "votes": votes(count["totals"][name], self.places)}
        brief = why = ""
        if name in self.winners:
            fate, brief = self.win(name, number)
            # Under ERS97 the quota stays as it is, while the vote that wins falls below it.
            has_rivals = bool(set(count["totals"]) - set(count["elected"]))
            if has_rivals and name in count.get("required", {}) and count["totals"][name] < count["quota"]:
                required = self.figure(count["required"][name])
                fate = _("%(fate)s, when %(required)s was enough", fate=fate, required=required)
        elif reopened := self.reopened(name):
            fate = reopened
        elif name in count["eliminated"]:
            # ERS97 excludes between stages.
            text = (
                _("Excluded after %(when)s with %(votes)s")
                if "stage" in count
                else _("Eliminated at %(when)s with %(votes)s")
            )
            fate = self.by_the_groups(text % facts, name, number)
            rivals = [each for each in count["totals"] if each not in count["eliminated"]]
            why = "" if count["constrained"] else self.behind_lowest(name, count, rivals)
        else:
            fate = _("Not elected, with %(votes)s at %(when)s") % facts
            why = self.behind_lowest(name, count, count["elected"]) if name not in count["elected"] else ""
        return Standing(name, first, self.figure(first), name in self.winners, fate, why, brief, number)

    def win(self, name: str, number: int) -> tuple[str, str]:
        """Once the last rival is out, a total says nothing of the race, so the one before it is given."""
        count, when = self.rounds[number - 1], round_name(self.result, number)
        unrivalled = number > 1 and set(count["totals"]) <= set(count["elected"])
        before = self.rounds[number - 2] if unrivalled else count
        rivals = before["eliminated"] if unrivalled and name in before["totals"] else []
        held = (before if rivals else count)["totals"]
        facts = {
            "when": when,
            "held_at": round_name(self.result, number - bool(rivals)),
            "number": self.figure(held[name]),
            "votes": votes(held[name], self.places),
            "valid": votes(self.result["valid"], self.places),
        }
        is_duel = len(self.result["candidates"]) <= 2
        if not rivals:
            fate = _("Elected at %(when)s with %(votes)s")
            brief = _("%(number)s of %(valid)s") if is_duel else _("%(number)s of %(valid)s at %(held_at)s")
            return fate % facts, brief % facts
        facts |= {"rival": rivals[-1], "other": self.figure(held[rivals[-1]])}
        fate = _("Elected at %(when)s, with no rival left; had %(votes)s at %(held_at)s")
        if is_duel:
            brief = _("%(number)s of %(valid)s, to %(other)s for %(rival)s")
        else:
            brief = _("%(number)s of %(valid)s at %(held_at)s, to %(other)s for %(rival)s")
        return fate % facts, brief % facts

    def by_the_groups(self, fate: str, name: str, number: int) -> str:
        constrained = self.rounds[number - 1]["constrained"]
        if constrained and constrained["doomed"]:
            return _(
                "%(fate)s, as %(reason)s", fate=fate, reason=barred_because(self.result, number - 1, name)
            )
        return _("%(fate)s, because of the reserved seats and limits", fate=fate) if constrained else fate

    def behind_lowest(self, name: str, count: Round, rivals: list[str]) -> str:
        totals, tie = count["totals"], count["tie_break"]
        ahead = [rival for rival in rivals if self.margin.reaches(totals[rival], totals[name])]
        if not ahead:
            return ""
        left_tie = {each for step in count.get("tie_steps", ()) for each in step["out"]}
        rival = min(ahead, key=lambda each: (totals[each], each in left_tie))
        by = ""
        if tie and {name, rival} <= set(count["tied"]):
            by = (
                tie.get("by", "lot")
                if count["tie"].endswith("s") and not {name, rival} & left_tie
                else "rules"
            )
        return self.behind(name, rival, totals, by)


class _ByTotals(_Describer):
    def __init__(self, outcome: Outcome, result: TotalsResult) -> None:
        super().__init__(outcome)
        self.result, self.totals = result, result["totals"]
        self.ballot = METHODS[result["method"]].ballot
        self.finals = [final for final in result.get("finals", ()) if len(final["votes"]) > 1]

    def standings(self) -> Standings:
        measure = _("Votes") if self.ballot in ("choose", "approve") else _("Points")
        if self.result["options"].get("lowest_wins"):
            measure = _("Points, of which the fewest win")
        rows = [*map(self.row, self.result["ranking"])]
        if not self.result["options"].get("needs_majority"):
            return Standings(measure, rows)
        valid = self.result["valid"]
        half = valid // 2 if _in_whole_votes(self.result) else valid / 2
        return Standings(measure, rows, half, _("Needed: more than %s") % self.figure(half))

    def row(self, name: str) -> Standing:
        shown, fate, won = self.figure(self.totals[name]), self.fate(name), name in self.winners
        if self.ballot == "choose":
            brief = _("%(number)s of %(valid)s", number=shown, valid=votes(self.result["valid"], self.places))
        else:
            total = (votes if self.ballot == "approve" else points)(self.totals[name], self.places)
            brief = _("%(total)s from %(ballots)s", total=total, ballots=self.ballots)
        runoff = self.runoff(name)
        why = "" if won or self.finals else self.why_not(name)
        return Standing(name, self.totals[name], shown, won, fate + runoff, why, brief + runoff)

    def runoff(self, name: str) -> str:
        for final in reversed(self.finals):
            if name in (scored := final["votes"]):
                [rival] = scored.keys() - {name}
                facts = {
                    "own": self.figure(scored[name]),
                    "other": self.figure(scored[rival]),
                    "rival": rival,
                }
                return _("; %(own)s–%(other)s in the runoff against %(rival)s") % facts
        return ""

    def why_not(self, name: str) -> str:
        takers = [*self.winners, *(reopen_names(self.result) if self.outcome["reopened"] else ())]
        if not takers or name in self.result.get("passed_over", ()) or self.reopened(name):
            return ""
        return self.behind(name, takers[-1], self.totals, self.settled_by(name, takers[-1]))


class _HeadToHead(_Describer):
    def __init__(self, outcome: Outcome, result: HeadToHeadResult, with_figures: bool) -> None:
        super().__init__(outcome)
        self.result, self.pairs, self.with_figures = result, result["pairwise"], with_figures
        self.is_duel = with_figures and len(result["candidates"]) == 2

    def standings(self) -> Standings:
        measure = _("Votes, head to head") if self.is_duel else _("Rivals beaten head to head")
        return Standings(measure, [*map(self.row, self.result["ranking"])])

    def row(self, name: str) -> Standing:
        won, fate, wins = name in self.winners, self.fate(name), self.result["wins"][name]
        if self.is_duel:
            [value] = self.pairs[name].values()
            brief = _("Preferred on %(votes)s of %(ballots)s") % {
                "votes": self.figure(value),
                "ballots": self.ballots,
            }
        else:
            facts = {"wins": wins, "rivals": len(self.pairs[name]), "ballots": self.ballots}
            value, brief = wins, _("Beats %(wins)d of %(rivals)d head to head, on %(ballots)s") % facts
            if not self.pairs[name]:
                brief = _("The only candidate, on %s") % self.ballots
        if self.with_figures and not won and not self.is_duel and self.winners:
            rival = self.winners[-1]
            own, other = self.figure(self.pairs[name][rival]), self.figure(self.pairs[rival][name])
            fate += _("; %(own)s–%(other)s against %(rival)s") % {"own": own, "other": other, "rival": rival}
        losers = [] if won else [each for each in self.result["ranking"] if each not in (name, *self.winners)]
        why = self.level_with([each for each in losers if self.are_level(name, each)])
        return Standing(name, value, self.figure(value), won, fate, why, brief)

    def are_level(self, one: str, other: str) -> bool:
        if strengths := self.result.get("strengths"):
            return self.margin.equal(strengths[one][other], strengths[other][one])
        same_wins = self.result["wins"][one] == self.result["wins"][other]
        is_tied = self.margin.equal(self.pairs[one][other], self.pairs[other][one])
        return same_wins and (is_tied or self.result["method"] == "condorcet")
