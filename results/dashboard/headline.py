"""What is read first: the ballots, the rule, and anything that qualifies the result."""

from collections.abc import Iterator
from dataclasses import dataclass

from counting import METHODS, Reason
from counting.analysis.recounts import Comparisons
from counting.methods.motion import requirement
from counting.result_types import Outcome, Stored, is_motion, rounds_of
from counting.tables.summary import recusals
from counting.wording import outcome as wording
from counting.wording.groups import eased_groups, passed_over_notes
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.numbers import figure, plural_form, seats
from counting.wording.phrases import labelled, listed, round_name, single_stops

# These voters made no mistake.
_NOT_SPOILED = (Reason.BLANK, Reason.WITHDRAWN, Reason.ONLY_RECUSALS)
_MOST_LOSERS_NAMED = 3


@dataclass(frozen=True)
class Notice:
    title: str
    text: str
    warning: bool = False


def ballots(outcome: Outcome) -> str:
    """How many were valid, and what became of the rest."""
    result = outcome["result"]
    # A motion's own figures account for every ballot that is not at fault.
    if outcome.get("unopposed") or (is_motion(result) and result["invalid"] == result["blank"]):
        return ""
    reasons = dict(result["invalid_reasons"])
    blank, gone, recused = (reasons.pop(each, 0) for each in _NOT_SPOILED)
    valid, invalid = result["valid"], sum(reasons.values())
    parts = [ngettext("%(number)s valid", "%(number)s valid", plural_form(valid), number=figure(valid))]
    # Sealing an election's box leaves such a ballot blank. A counted file keeps it, and has it in `gone`.
    if blank and withdrew(outcome) and outcome["format"] > 1 and (outcome["left_out"] or not gone):
        text = _("%(number)s blank or marked only for %(names)s, who withdrew")
        parts.append(text % {"number": figure(blank), "names": listed(withdrew(outcome), "or")})
    else:
        parts.append(
            ngettext("%(number)s blank", "%(number)s blank", plural_form(blank), number=figure(blank))
        )
    parts.append(
        ngettext("%(number)s invalid", "%(number)s invalid", plural_form(invalid), number=figure(invalid))
    )
    if recused:
        parts.append(_("%s with only conflicts of interest") % figure(recused))
    if gone:
        facts = {"ballots": figure(gone), "names": listed(result["withdrawn"])}
        parts.append(_("%(ballots)s with no clear choice left after taking off %(names)s") % facts)
    return single_stops(_("Ballots: %s.") % ", ".join(parts))


def uncounted(result: Stored) -> list[tuple[str, str]]:
    """Why ballots were not counted, and how many, the commonest first."""
    reasons = sorted(result["invalid_reasons"].items(), key=lambda reason: (-reason[1], reason[0]))
    return [
        (("%s" if code in _NOT_SPOILED else _("Invalid: %s")) % _(Reason(code).sentence), figure(weight))
        for code, weight in reasons
    ]


def rule(outcome: Outcome) -> str:
    """The rule in one sentence."""
    result = outcome["result"]
    method, options = METHODS[result["method"]], result["options"]
    if is_motion(result):
        return _("A motion is carried by %s.") % requirement(options)
    if outcome.get("unopposed") and not outcome["winners"]:
        return _("With nobody to elect, there was no vote.")
    if outcome.get("unopposed"):
        return _("With no more candidates than seats, all are elected without a vote.")
    terms = [_(method.title), seats(len(outcome["winners"]) + outcome["unfilled"])]
    terms += [_("equal preferences allowed")] * bool(options.get("equal_ranks"))
    terms += [_("a majority needed")] * bool(options.get("needs_majority"))
    terms += [_("%s points to share") % figure(options["budget"])] if options.get("budget") else []
    how = _(method.description).partition(". ")[0].removesuffix(".")
    return labelled(", ".join([*terms, *_limits(result)]), f"{how[0].lower()}{how[1:]}.")


def _limits(result: Stored) -> list[str]:
    limits = []
    for group in result["options"].get("groups", ()):
        least, most = group["min"], group["max"]
        bounds = [_("at least %d") % least] if least else []
        bounds += [_("at most %d") % most] if most is not None and most < result["seats"] else []
        amount = _("exactly %d") % least if least == most else listed(bounds)
        limits += [_('%(amount)s from "%(group)s"') % {"amount": amount, "group": group["name"]}] * bool(
            bounds
        )
    return limits


def notices(outcome: Outcome, comparisons: Comparisons | None, *, detail: bool) -> Iterator[Notice]:
    result = outcome["result"]
    if not result["valid"] and not outcome.get("unopposed"):
        yield Notice(_("No valid ballot was cast"), _("There was nothing to count."), warning=True)
    if outcome["unfilled"] and (result["valid"] or outcome.get("unopposed")):
        yield Notice(_("Vacant"), " ".join(wording.vacancies(outcome)), warning=True)
    if ties := wording.ties(outcome, head_to_head=detail):
        is_casting_vote = outcome.get("casting_votes") and not wording.says_how_decided(outcome)
        title = _("Decided by casting vote") if is_casting_vote else _("A tie")
        by_lot = outcome.get("decided_by_lot", result["lot_used"])
        yield Notice(_("Decided by lot") if by_lot else title, " ".join(ties), warning=True)
    if sentences := recusals(result):
        yield Notice(_("Conflicts of interest"), " ".join(sentences))
    if ties := list(ties_survived(result)):
        yield Notice(_("A winner came through a tie"), " ".join(ties))
    yield from _reserved_seats(result, comparisons)
    if loosened := eased_groups(outcome):
        text = _("Too few candidates were left to meet it as first set. It became: %s.")
        yield Notice(_("A group's limit was eased"), text % "; ".join(loosened), warning=True)
    if gone := withdrew(outcome):
        yield Notice(
            _("Withdrawn"),
            _("%s: taken off every ballot, which counted for its other choices.") % listed(gone),
        )
    if outcome["left_out"]:
        text = _("%s: elected in an earlier contest, and so taken off these ballots.")
        yield Notice(_("Left out"), text % listed(outcome["left_out"]))


def ties_survived(result: Stored) -> Iterator[str]:
    """A sentence for each tie between a winner and a loser that the rules broke without the lot."""
    winners = set(result["elected"])
    for number, count in enumerate(rounds_of(result), 1):
        tie, tied = count["tie_break"], set(count["tied"])
        if tie and not count["tie"].endswith("s") and tied & winners and tied - winners:
            if tie["to"] == "eliminate":
                text = _("At %(count)s, %(tied)s were level, and the tie-break eliminated %(chosen)s.")
            else:
                text = _("At %(count)s, %(tied)s were level, and the tie-break favoured %(chosen)s.")
            facts = {
                "count": round_name(result, number),
                "tied": _level(count["tied"], winners),
                "chosen": tie["chosen"],
            }
            yield single_stops(text % facts)


def _level(tied: list[str], winners: set[str]) -> str:
    """A large field can have many wide ties. The story of the count names everyone in them."""
    named = [name for name in tied if name in winners]
    others = len(tied) - len(named)
    return listed([*named, _("%d more") % others] if others > _MOST_LOSERS_NAMED else tied)


def withdrew(outcome: Outcome) -> list[str]:
    """The engine counts as withdrawn those who were left out for winning an earlier contest, too."""
    return [name for name in outcome["result"]["withdrawn"] if name not in outcome["left_out"]]


def _reserved_seats(result: Stored, comparisons: Comparisons | None) -> Iterator[Notice]:
    if not (limits := _limits(result)):
        return
    title, sentences = _("Reserved seats"), [_("The rules ask for %s.") % listed(limits)]
    sentences += passed_over_notes(result)
    recount = comparisons["groups"] if comparisons else None
    if recount and not recount["same"]:
        title = _("Reserved seats changed the outcome")
        sentences.append(recount["sentence"])
    # Without the recount, all that is known is where the official count took another turn.
    elif not recount and (
        counts := [str(n) for n, count in enumerate(rounds_of(result), 1) if count["constrained"]]
    ):
        title = _("Reserved seats changed the course of the count")
        sentences.append(
            ngettext("That decided count %s.", "That decided counts %s.", len(counts)) % listed(counts)
        )
    yield Notice(title, " ".join(sentences))
