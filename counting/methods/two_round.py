"""Two-round runoff: a majority of first preferences wins; otherwise the top two meet."""

from counting.ballots.prepared import Poll
from counting.result_types import RoundsResult, RoundsTally
from counting.tables.layouts import cross
from counting.tables.table import Cell, Table
from counting.transfers.piles import Votes
from counting.transfers.rounds import Rounds
from counting.wording.language import gettext as _
from counting.wording.numbers import decimals, figure, precision, votes
from counting.wording.phrases import listed
from counting.wording.ties import settled_by


def run(poll: Poll) -> RoundsTally:
    rounds = Rounds(poll, "")
    if not poll.seats:
        return rounds.outcome()
    piles = Votes(poll, list(poll.candidates))
    rounds.begin_round(piles.totals, poll.valid / 2, 0)
    if not poll.margin.exceeds(max(rounds.totals), poll.valid / 2):
        left = list(poll.candidates)
        for places in (2, 1):
            too_many = len(rounds.ties.level(left, rounds.totals, best=True)) > places
            choice = rounds.choose(left, best=True, deciding=too_many)
            if too_many and not rounds.round["tied"]:
                rounds.record_tie(choice, "advance")
            rounds.lot_used |= too_many and choice.by_lot
            left.remove(choice.candidate)
        losers = rounds.ties.best_first(left, rounds.totals)[::-1]
        for loser in losers:
            rounds.eliminate(loser)
        for loser in losers:
            moved = piles.transfer(loser, rounds.hopefuls)
            rounds.record_transfer({loser: rounds.totals[loser]}, moved.gains, moved.exhausted)
        rounds.begin_round(piles.totals, piles.totals.sum() / 2, piles.exhausted)
    rounds.elect(rounds.record_tie(rounds.choose(rounds.hopefuls, best=True), "elect"))
    return rounds.outcome()


def table(result: RoundsResult) -> Table:
    rounds = [count["totals"] for count in result["rounds"]]
    rows: list[list[Cell]] = [[name] for name in [*result["candidates"], _("Sum")]]
    for totals in rounds:
        cast = sum(totals.values())
        for row, total in zip(rows, [*map(totals.get, result["candidates"]), cast], strict=True):
            row += [total, None if total is None else 100 * total / cast]
    for row, name in zip(rows, [*result["candidates"], None], strict=True):
        row.append(cross(name in result["elected"]))
    figures = [_("Total"), _("Percent"), _("Runoff total"), _("Runoff percent")][: 2 * len(rounds)]
    return Table(_("Totals"), [_("Candidate"), *figures, _("Elected")], rows, decimals(result))


def story(result: RoundsResult) -> list[str]:
    places, first, winner = precision(result), result["rounds"][0], result["ranking"][0]
    valid = votes(result["valid"], places)
    if len(result["rounds"]) == 1:
        if result["elected"]:
            text = _("%(name)s has %(number)s of the %(votes)s, more than half, and is elected.")
        else:
            text = _(
                "%(name)s has %(number)s of the %(votes)s, more than half, and wins, so the seat stays empty."
            )
        return [text % {"name": winner, "number": figure(first["totals"][winner], places), "votes": valid}]
    leading = sorted(result["ranking"][:2], key=first["totals"].__getitem__, reverse=True)
    opening = [_("Nobody has more than half of the %(votes)s.", votes=valid)]
    if first["tied"]:
        text = _("%(names)s are tied for a place in the runoff, so %(decision)s.")
        opening.append(text % {"names": listed(first["tied"]), "decision": settled_by(first)})
    text = _("%(names)s go through to the runoff, where each ballot counts for the one that it ranks higher.")
    opening.append(
        text % {"names": listed(f"{name} ({figure(first['totals'][name], places)})" for name in leading)}
    )
    return [" ".join(opening), _runoff(result)]


def _runoff(result: RoundsResult) -> str:
    places, last, (winner, rival) = precision(result), result["rounds"][1], result["ranking"][:2]
    if last["tied"] and result["elected"]:
        text = _("%(names)s have %(votes)s each, so %(decision)s: %(name)s is elected.")
    elif last["tied"]:
        text = _("%(names)s have %(votes)s each, so %(decision)s: %(name)s wins, so the seat stays empty.")
    elif result["elected"]:
        text = _("%(name)s has %(votes)s to %(number)s for %(rival)s, and is elected.")
    else:
        text = _("%(name)s has %(votes)s to %(number)s for %(rival)s, and wins, so the seat stays empty.")
    text %= {
        "names": listed([winner, rival]),
        "name": winner,
        "rival": rival,
        "votes": votes(last["totals"][winner], places),
        "number": figure(last["totals"][rival], places),
        "decision": settled_by(last),
    }
    if last["exhausted"]:
        text += " " + _("Ballots worth %(votes)s rank neither.", votes=votes(last["exhausted"], places))
    return text
