"""A motion: the two candidates are yes and no, and a blank ballot is an abstention."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from counting.arithmetic import weigh
from counting.ballots.prepared import Poll
from counting.ballots.validity import Reason
from counting.options.value_checks import read_share
from counting.result_types import MotionResult, MotionTally
from counting.tables.table import Cell, Table
from counting.wording.language import gettext as _
from counting.wording.language import gettext_noop
from counting.wording.numbers import decimals, figure, precision, votes

_YES, _NO = 0, 1
_NEEDS = {
    "simple": gettext_noop("more than half"),
    "2/3": gettext_noop("at least two thirds"),
    "3/4": gettext_noop("at least three quarters"),
}


def run(poll: Poll) -> MotionTally:
    totals = weigh(poll.marks, poll.weights)
    yes, no = map(float, totals)
    majority, of = poll.options["majority"], poll.options["of"]
    blank = poll.invalid_by_reason().get(Reason.BLANK, 0.0)
    base = yes + no if of == "votes" else yes + no + blank if of == "ballots" else _electorate(of, yes + no)
    share = read_share(majority) or Fraction(1, 2)
    needed = base * share.numerator / share.denominator
    is_tied = False
    if majority == "simple":
        carried = poll.margin.exceeds(yes, no if of == "votes" else needed)
        is_tied = bool(poll.valid) and poll.margin.equal(yes, no) and poll.margin.equal(yes, needed)
        carried |= is_tied and poll.options["tie_order"][:1] == poll.named([_YES])
    else:
        carried = bool(poll.valid) and poll.margin.reaches(yes, needed)
    return {
        "elected": poll.named([_YES] if carried else []),
        "ranking": poll.named([_YES, _NO] if carried else [_NO, _YES]),
        "lot_used": False,
        "totals": poll.by_name(totals),
        "carried": carried,
        "needed": needed,
        "tied": poll.named([_YES, _NO] if is_tied else []),
    }


def _electorate(stated: float, cast: float) -> float:
    """No fewer could vote than did. Too low a figure would let a minority carry the motion."""
    return max(stated, cast)


def _as_applied(result: MotionResult) -> Mapping[str, Any]:
    options = result["options"]
    of = options.get("of", "votes")
    return options if isinstance(of, str) else {**options, "of": _electorate(of, result["valid"])}


def requirement(options: Mapping[str, Any]) -> str:
    """What the motion needs, such as "at least two thirds of the votes for and against"."""
    share, of = _share(options), options.get("of", "votes")
    if of == "votes":
        return _("%(share)s of the votes for and against", share=share)
    if of == "ballots":
        return _("%(share)s of all ballots, abstentions included", share=share)
    return _("%(share)s of the %(votes)s that could be cast", share=share, votes=votes(of, 6))


def _share(options: Mapping[str, Any]) -> str:
    majority = options["majority"]
    return _(_NEEDS[majority]) if majority in _NEEDS else _("at least %s") % majority


def table(result: MotionResult) -> Table:
    valid, totals = result["valid"], result["totals"]
    rows: list[list[Cell]] = [
        [name, totals[name], 100 * totals[name] / valid if valid else None] for name in result["candidates"]
    ]
    rows += [[_("Sum"), valid, 100.0 if valid else None], [_("Abstentions"), result["blank"], None]]
    note = _("The motion needs %(majority)s.", majority=requirement(_as_applied(result)))
    return Table(_("Totals"), [_("Answer"), _("Total"), _("Percent")], rows, decimals(result), [note])


def story(result: MotionResult) -> list[str]:
    places, options, carried = precision(result), _as_applied(result), result["carried"]
    yes, no = (result["totals"][name] for name in result["candidates"])
    of_votes = options.get("of", "votes") == "votes"
    sentences = [
        _(
            "The motion has %(votes)s for and %(number)s against.",
            votes=votes(yes, places),
            number=figure(no, places),
        )
    ]
    if result.get("tied") and options["tie_order"]:
        sentences.append(
            _("That is a tie, and by a casting vote it is carried.")
            if carried
            else _("That is a tie, and by a casting vote it is not carried.")
        )
    else:
        needs = _("%(share)s of these", share=_share(options)) if of_votes else requirement(options)
        text = (
            _("It needs %(majority)s, so it is carried.")
            if carried
            else _("It needs %(majority)s, so it is not carried.")
        )
        sentences.append(text % {"majority": needs})
    if result["blank"]:
        text = (
            _("Abstentions (%(number)s) count neither way.")
            if of_votes
            else _("Abstentions (%(number)s) count against.")
        )
        sentences.append(text % {"number": figure(result["blank"], places)})
    return [" ".join(sentences)]
