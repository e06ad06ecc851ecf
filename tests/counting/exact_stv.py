"""STV in exact fractions, one ballot at a time, trying every possible committee. It shares no code with
the engine, and is far too slow for use."""

from fractions import Fraction
from hashlib import sha256
from itertools import combinations

from tests.counting.examples import meets


def exact_stv(names, rows, weights, *, seats, epsilon, quota, constant_quota, ties, groups):
    ballots = [
        {
            name: 1 + sum(0 < other < mark for other in row)
            for name, mark in zip(names, row, strict=True)
            if mark
        }
        for row in rows
    ]
    starting = [Fraction(str(weight)) for weight in weights]
    current, hopefuls, elected, eliminated, rounds = list(starting), list(names), [], [], []

    def holders(ballot):
        best = min((ballot[name] for name in hopefuls if name in ballot), default=0)
        return [name for name in hopefuls if ballot.get(name) == best]

    def ranked_at(rank):
        pairs = list(zip(ballots, starting, strict=True))
        return {name: sum(weight for ballot, weight in pairs if ballot.get(name) == rank) for name in names}

    def pick(among, totals, extreme):
        earlier = [count["totals"] for count in rounds][:: 1 if ties == "forwards" else -1]
        ordered = (ranked_at(rank) for rank in range(1, len(names) + 1))
        for tag, tables in (("", [totals]), (ties[0], earlier), (ties[0] + "o", ordered)):
            for table in tables:
                among = [name for name in among if table[name] == extreme(table[other] for other in among)]
            if len(among) == 1:
                return among[0], tag
        luckiest_first = sorted(among, key=lambda name: sha256(f"1234:{name}".encode()).hexdigest())
        return luckiest_first[0 if extreme is max else -1], ties[0] + "os"

    while left := seats - len(elected):
        totals = dict.fromkeys(hopefuls, Fraction(0))
        for ballot, weight in zip(ballots, current, strict=True):
            for name in holders(ballot):
                totals[name] += weight / len(holders(ballot))
        if not (rounds and constant_quota):
            needed = sum(totals.values()) / (left + (quota == "droop")) + Fraction(str(epsilon))
        completions = [rest for rest in combinations(hopefuls, left) if meets([*elected, *rest], groups)]
        doomed = [name for name in hopefuls if not any(name in rest for rest in completions)]
        spare = [name for name in hopefuls if any(name not in rest for rest in completions)]
        leaders = [name for name in hopefuls if totals[name] == max(totals.values()) and name not in doomed]
        if leaders and (totals[leaders[0]] >= needed or not spare):
            chosen, tag = pick(leaders, totals, max)
            surplus = (totals[chosen] - needed) / totals[chosen] if totals[chosen] > needed else 0
            for index, ballot in enumerate(ballots):
                if chosen in holders(ballot):
                    current[index] -= current[index] / len(holders(ballot)) * (1 - surplus)
            elected.append(chosen)
        else:
            chosen, tag = pick(doomed or spare, totals, min)
            eliminated.append(chosen)
        hopefuls.remove(chosen)
        rounds.append({"quota": needed, "totals": totals, "chosen": chosen, "tie": tag})
    ranking = list(elected)
    while hopefuls:
        ranking.append(pick(hopefuls, totals, max)[0])
        hopefuls.remove(ranking[-1])
    return {"elected": elected, "ranking": ranking + eliminated[::-1], "rounds": rounds}
