"""Who takes office in a contest, and whatever qualifies that, in sentences."""

from collections.abc import Mapping
from typing import Any

from counting.attendance import Attendance
from counting.quorum import towards_quorum
from counting.result_types import CastingVote, Outcome, is_motion, reopen_names
from counting.wording.chosen import choosing, says_chosen
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.numbers import figure, localised
from counting.wording.phrases import in_quotes, labelled, listed, single_stops
from counting.wording.ties import deciding_ties, level, tie_sentence


def who_won(outcome: Outcome) -> str:
    result, winners = outcome["result"], outcome["winners"]
    if is_motion(result):
        return _("The motion is carried.") if result["carried"] else _("The motion is not carried.")
    if not winners:
        return _("Nobody is elected.")
    if outcome.get("unopposed"):
        text = ngettext("Elected unopposed: %(names)s.", "Elected unopposed: %(names)s.", len(winners))
    else:
        text = ngettext("Elected: %(names)s.", "Elected: %(names)s.", len(winners))
    return single_stops(text % {"names": listed(winners)})


def verdict(outcome: Outcome) -> str:
    """Who takes office, or how the motion fared, with any vacancy and any tie that decided it."""
    with choosing(says_chosen(outcome)):
        return " ".join([who_won(outcome), *vacancies(outcome), *ties(outcome, head_to_head=False)])


def vacancies(outcome: Outcome) -> list[str]:
    """A sentence for each reason why seats are empty."""
    result, unfilled = outcome["result"], outcome["unfilled"]
    # Release 1.0.0 counted Re-open as a candidate, without naming it.
    people = len(result["candidates"]) - bool(reopen_names(result) or outcome["reopened"])
    too_few = min(unfilled, max(len(outcome["winners"]) + unfilled - people, 0))
    if not result["valid"]:
        why = _("no valid ballot was cast")
    elif outcome["reopened"]:
        why = _("the voters chose to re-open nominations")
    elif result["options"].get("needs_majority"):
        why = _("nobody else had a majority") if outcome["winners"] else _("nobody had a majority")
    elif short := outcome.get("short_groups"):
        why = _("too few stood for the seats reserved for %(groups)s", groups=listed(map(in_quotes, short)))
    elif result["options"].get("groups"):
        why = _("the limits on the groups allow no more winners")
    else:
        why = _("nobody met the method's rule for winning")
    # Those who withdrew or won an earlier post did stand.
    lack = _("too few candidates were left") if result["withdrawn"] else _("too few candidates stood")
    return [
        ngettext(
            "%(number)s seat is vacant, as %(reason)s.",
            "%(number)s seats are vacant, as %(reason)s.",
            seats,
            number=figure(seats),
            reason=reason,
        )
        for seats, reason in ((unfilled - too_few, why), (too_few, lack))
        if seats
    ]


def ties(outcome: Outcome, *, head_to_head: bool) -> list[str]:
    """The ties that the last resort settled. `head_to_head` is whether such figures may be given."""
    result, votes = outcome["result"], outcome.get("casting_votes", [])
    sentences = [
        single_stops(f"{level(result, tie, head_to_head=head_to_head)}.")
        if tie["by"] == "order" and says_how_decided(outcome)
        else tie_sentence(result, tie, head_to_head=head_to_head)
        for tie in deciding_ties(result)
        if tie["by"] != "order" or not votes or any(set(tie["tied"]) & set(v["order"][1:]) for v in votes)
    ]
    if "deciding_ties" not in result and result["lot_used"] and not sentences:
        sentences.append(_("A tie was settled by lot."))
    if is_motion(result) and result.get("tied") and result["options"]["tie_order"]:
        settled = _("The vote was tied, and a casting vote settled it.")
        sentences.append(_("The vote was tied.") if says_how_decided(outcome) else settled)
    return [*sentences, *map(_decision, votes)]


def says_how_decided(outcome: Outcome) -> bool:
    """Whether each decision has a note. It may tell of a coin, which must not be called a casting vote."""
    votes = outcome.get("casting_votes", [])
    return bool(votes) and all(vote["note"] for vote in votes)


def _decision(vote: CastingVote) -> str:
    order = _(" before ").join(vote["order"])
    if vote["note"]:
        return single_stops(_("The decision (%(note)s) put %(order)s.", note=vote["note"], order=order))
    return single_stops(_("The decision put %(order)s.", order=order))


def runoff_title(title: str) -> str:
    return _("Runoff: %s") % title


def chairs_casting_vote() -> str:
    """The note on a decision that the chair of a meeting made."""
    return _("the chair's casting vote")


def quorum(turnout: Mapping[str, Any], *, own: bool = False) -> str:
    """What the quorum asks, such as "20 voters and 50% of the roll". `own` is a contest's."""
    needs = []
    if number := turnout.get("quorum_voters"):
        needs.append(ngettext("%(number)s voter", "%(number)s voters", number, number=figure(number)))
    if percent := turnout["quorum_percent"]:
        if turnout.get("quorum_by_weight"):
            text = _("%(share)s of its voters' weight") if own else _("%(share)s of the roll's weight")
        else:
            text = _("%(share)s of its voters") if own else _("%(share)s of the roll")
        needs.append(text % {"share": _percent(localised(f"{percent:g}"))})
    return listed(needs)


def _percent(number: str) -> str:
    return _("%(number)s%%", number=number)


def voted(summary: Mapping[str, Any]) -> str:
    """Such as "12 of 30 voted (40%)", counting only the papers that came back. Empty for a counted file."""
    turnout = summary["turnout"]
    if not turnout:
        return ""
    cast, eligible = turnout["voted"] - turnout["on_paper"] + summary["papers"], turnout["eligible"]
    if eligible is None:
        return ngettext("%(number)s ballot cast", "%(number)s ballots cast", cast, number=figure(cast))
    said = ngettext(
        "%(cast)s of %(all)s voted",
        "%(cast)s of %(all)s voted",
        cast,
        cast=figure(cast),
        all=figure(eligible),
    )
    return f"{said} ({_percent(figure(100 * cast / eligible, 1))})" if eligible else said


def missed_quorum(summary: Mapping[str, Any], contest_id: object = None) -> str:
    """What must come before any winner is named. Empty unless a quorum was missed.

    With `contest_id`, the own quorums of other contests are left out.
    """
    whole = missed_attendance(summary.get("meeting", {}).get("attendance")) or _missed(summary)
    own = [
        each
        for each in summary.get("sectional", ())
        if contest_id is None or each["contest"] == str(contest_id)
    ]
    return " ".join(filter(None, [whole, *map(_missed, own)]))


def _missed(totals: Mapping[str, Any]) -> str:
    turnout, own = totals["turnout"], "sections" in totals
    if not turnout or turnout["quorum_met"] is not False:
        return ""
    cast = voted_in_full(totals)
    if not turnout.get("proxies_in_quorum", True) and turnout["by_proxy"]:
        cast = _("%(turnout)s (which does not count towards it)", turnout=cast)
    if turnout.get("quorum_by_weight"):
        cast = _with_weight(cast, towards_quorum(turnout, totals["papers"])[1], turnout["eligible_weight"])
    if own:
        text = _('The quorum of "%(contest)s" was not met: it needed %(quorum)s, and %(turnout)s.')
    else:
        text = _("The quorum was not met: it needed %(quorum)s, and %(turnout)s.")
    return text % {"contest": totals.get("title"), "quorum": quorum(turnout, own=own), "turnout": cast}


def _with_weight(turnout: str, weight: float, whole: float) -> str:
    return _(
        "%(turnout)s, with a weight of %(weight)s out of %(all)s",
        turnout=turnout,
        weight=figure(weight),
        all=figure(whole),
    )


def voted_in_full(summary: Mapping[str, Any]) -> str:
    """`voted`, and how many of them by proxy."""
    if by_proxy := (summary["turnout"] or {}).get("by_proxy", 0):
        return _("%(turnout)s, %(number)s by proxy", turnout=voted(summary), number=figure(by_proxy))
    return voted(summary)


def contest_turnout(summary: Mapping[str, Any], contest_id: object, *, unopposed: bool) -> str:
    """Whom a contest was for, and how many voted. Empty unless some contest was for sections."""
    if "sectional" not in summary:
        return ""
    totals = next((each for each in summary["sectional"] if each["contest"] == str(contest_id)), summary)
    whom = (
        _("For all voters")
        if totals is summary
        else _("For %(sections)s", sections=listed(totals["sections"]))
    )
    if unopposed:
        return single_stops(f"{whom}.")
    said, turnout = [f"{labelled(whom, voted_in_full(totals))}."], totals["turnout"]
    if totals is not summary and turnout["on_paper"]:
        papers = {"papers": figure(totals["papers"]), "out": figure(turnout["on_paper"])}
        said.append(_("Papers: %(papers)s counted, of %(out)s handed out.") % papers)
    if totals is not summary and (met := turnout["quorum_met"]) is not None:
        text = _("Its quorum of %(quorum)s was met.") if met else _("Its quorum of %(quorum)s was not met.")
        said.append(text % {"quorum": quorum(turnout, own=True)})
    return " ".join(said)


def attended(attendance: Attendance) -> str:
    """Such as "41 of 120 members present, and 4 by proxy"."""
    said = ngettext(
        "%(present)s of %(all)s member present",
        "%(present)s of %(all)s members present",
        attendance["eligible"],
        present=figure(attendance["present"]),
        all=figure(attendance["eligible"]),
    )
    if attendance["by_proxy"]:
        if attendance["proxies_in_quorum"]:
            text = _("%(present)s, and %(number)s by proxy")
        else:
            text = _("%(present)s, and %(number)s by proxy (who do not count towards the quorum)")
        said = text % {"present": said, "number": figure(attendance["by_proxy"])}
    if attendance["quorum_by_weight"]:
        said = _with_weight(said, attendance["quorum_weight"] or 0, attendance["eligible_weight"])
    return said


def missed_attendance(attendance: Attendance | None) -> str:
    """As `missed_quorum`, for a meeting."""
    if not attendance or attendance["quorum_met"] is not False:
        return ""
    return _(
        "The meeting had no quorum: it needed %(quorum)s, and had %(present)s.",
        quorum=quorum(attendance),
        present=attended(attendance),
    )
