"""Two-round runoff: a majority of first preferences wins; otherwise the top two meet."""

from typing import Any

from counting.figures import Stored, decimals, figure, votes
from counting.phrases import listed
from counting.piles import Votes
from counting.poll import Poll
from counting.progress import Progress
from counting.tables.layouts import cross
from counting.tables.table import Cell, Table


def run(poll: Poll) -> dict[str, Any]:
    progress = Progress(poll, "")
    if not poll.seats:
        return progress.outcome()
    piles = Votes(poll)
    progress.begin_round(piles.totals, poll.valid / 2, 0)
    choices = list(progress.ties.choices(poll.candidates, progress.totals))
    if not poll.margin.exceeds(progress.totals[choices[0].candidate], poll.valid / 2):
        losers = [choice.candidate for choice in choices[:1:-1]]
        if unlucky := [choice for choice in choices[:2] if set(choice.tied) & set(losers)]:
            progress.record_tie(unlucky[0], "advance")
        for loser in losers:
            progress.eliminate(loser)
        for loser in losers:
            moved = piles.transfer(loser, progress.hopefuls)
            progress.record_transfer({loser: progress.totals[loser]}, moved.gains, moved.exhausted)
        progress.begin_round(piles.totals, piles.totals.sum() / 2, piles.exhausted)
    progress.elect(progress.record_tie(progress.choose(progress.hopefuls, best=True), "elect"))
    return progress.outcome()


def table(result: Stored) -> Table:
    rounds = [count["totals"] for count in result["rounds"]]
    rows: list[list[Cell]] = [[name] for name in [*result["candidates"], "Sum"]]
    for totals in rounds:
        cast = sum(totals.values())
        for row, total in zip(rows, [*map(totals.get, result["candidates"]), cast], strict=True):
            row += [total, None if total is None else 100 * total / cast]
    for row, name in zip(rows, [*result["candidates"], None], strict=True):
        row.append(cross(name in result["elected"]))
    figures = ["Total", "Percent", "Runoff total", "Runoff percent"][: 2 * len(rounds)]
    return Table("Totals", ["Candidate", *figures, "Elected"], rows, decimals(result))


def story(result: Stored) -> list[str]:
    places, first, winner = decimals(result), result["rounds"][0], result["elected"][0]
    valid = votes(result["valid"], places)
    if len(result["rounds"]) == 1:
        return [
            f"{winner} has {figure(first['totals'][winner], places)} of the {valid}, more than half, "
            "and is elected."
        ]
    finalists = result["ranking"][:2]
    leading = sorted(finalists, key=first["totals"].get, reverse=True)
    opening = [f"Nobody has more than half of the {valid}."]
    if first["tied"]:
        opening.append(f"{listed(first['tied'])} are tied for a place in the runoff, so the lot decides.")
    opening.append(
        listed(f"{name} ({figure(first['totals'][name], places)})" for name in leading)
        + " go through to the runoff, where each ballot counts for the one that it ranks higher."
    )
    last = result["rounds"][1]
    won, lost = (last["totals"][name] for name in finalists)
    if last["tied"]:
        closing = (
            f"{listed(finalists)} have {votes(won, places)} each, so the lot decides: {winner} is elected."
        )
    else:
        closing = (
            f"{winner} has {votes(won, places)} to {figure(lost, places)} for {finalists[1]}, and is elected."
        )
    if last["exhausted"]:
        closing += f" Ballots worth {votes(last['exhausted'], places)} rank neither."
    return [" ".join(opening), closing]
