"""The paper's faculty election, and small random elections that are rich in ties."""

import random

from counting import Ballots, OptionError, check_options

FACULTY = ["Cauchy", "Gauss", "Laplace", "Nightingale", "Poisson"]
FRENCH = {"name": "French", "members": ["Laplace", "Poisson", "Cauchy"], "min": 1}
TREES = ["Ash", "Birch", "Cedar", "Douglas", "Elm", "Fir", "Ginkgo"]


def faculty():
    rows = "34512 41235 42153 42315 42135 52314 42351 52413 52413 54123"
    return Ballots.from_matrix(FACULTY, [list(map(int, row)) for row in rows.split()])


def faculty_with_equal_ranks():
    rows = "22311 41235 42153 31213 42135 52314 42351 52413 41312 21111"
    return Ballots.from_matrix(FACULTY, [list(map(int, row)) for row in rows.split()])


def ranked(candidates, **rankings):
    """`ranked(3, AB=4, C_AB=1)`: four rank Ash then Birch. With underscores, each run is ranked equally."""
    names = TREES[:candidates]
    rows = []
    for ranking in rankings:
        levels = ranking.split("_") if "_" in ranking else list(ranking)
        rank = {initial: place for place, level in enumerate(levels, 1) for initial in level}
        rows.append([rank.get(name[0], 0) for name in names])
    return Ballots.from_matrix(names, rows, list(rankings.values()))


def random_election(seed, *, equal=False, whole=False):
    """A source of further choices, the names, the rows and the weights."""
    chance = random.Random(seed)
    names = TREES[: chance.randint(2, 7)]
    rows = []
    for _ in range(chance.randint(1, 14)):
        chosen = chance.sample(names, chance.randint(1, len(names)))
        rank = {name: chance.randint(1, 3) if equal else place for place, name in enumerate(chosen, 1)}
        rows.append([rank.get(name, 0) for name in names])
    sizes = chance.choice([[1], [1, 2, 3] if whole else [0.1, 0.2, 0.3, 1]])
    return chance, names, rows, [chance.choice(sizes) for _ in rows]


def random_groups(chance, names, seats):
    groups = []
    for number in range(chance.randint(1, 3)):
        members = chance.sample(names, chance.randint(1, len(names) - 1))
        least = chance.randint(0, min(len(members), seats))
        most = chance.choice([None, least, least + 1])
        groups.append({"name": f"G{number}", "members": members, "min": least, "max": most})
    return groups


def possible_groups(chance, names, seats):
    while True:
        groups = random_groups(chance, names, seats)
        try:
            check_options(names, {"seats": seats, "groups": groups})
        except OptionError:
            continue
        return groups


def random_stv_options(chance, names, *, grouped=False):
    seats = chance.randint(1, len(names))
    return {
        "seats": seats,
        "epsilon": chance.choice([0, 0.001, 0.001, 1]),
        "quota": chance.choice(["droop", "droop", "hare"]),
        "constant_quota": chance.random() < 0.2,
        "ties": chance.choice(["forwards", "backwards"]),
        "groups": possible_groups(chance, names, seats) if grouped else [],
    }


def meets(winners, groups):
    won = [len(set(winners) & set(group["members"])) for group in groups]
    return all(
        g["min"] <= n and (g["max"] is None or n <= g["max"]) for g, n in zip(groups, won, strict=True)
    )
