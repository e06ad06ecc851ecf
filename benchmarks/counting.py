"""How fast the counting engine is, each figure beside its target: python -m benchmarks.counting

Every timing includes `Ballots.from_matrix` on an int8 array and `to_dict`, and is the best of a few runs in
processor time. The real elections are read from ../shared/data, and are left out where that is absent.
"""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyrankvote

from counting import Ballots, count, read_ballots
from counting.arithmetic import Array
from tests import releases

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
_TIME_STV = """
import sys, time, timeit, numpy
from counting import Ballots, count
matrix = numpy.load(sys.argv[1])
names = [f"C{index}" for index in range(matrix.shape[1])]
work = lambda: count(Ballots.from_matrix(names, matrix), seats=3).to_dict()
print(min(timeit.repeat(work, number=1, repeat=100, timer=time.process_time)))
"""


class Figure(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def seconds(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def counted(matrix: Array, weights: Array | None = None, **options: Any) -> dict[str, Any]:
    names = [f"C{index}" for index in range(matrix.shape[1])]
    return count(Ballots.from_matrix(names, matrix, weights), **options).to_dict()


def electorate(voters: int, candidates: int, *, equal: bool = False, seed: int = 0) -> Array:
    """Complete rankings of candidates of nearly even appeal, so that few ballots exhaust and many move."""
    random = np.random.default_rng(seed)
    appeal = random.normal(0, 0.2, candidates)
    matrix = np.empty((voters, candidates), np.int8)
    for part in np.array_split(matrix, voters // 50_000 + 1):
        part[:] = (random.normal(size=part.shape) - appeal).argsort(axis=1).argsort(axis=1) + 1
        if equal:  # each voter ranks in runs of one, two or three
            part[:] = (part - 1) // random.integers(1, 4, (len(part), 1)) + 1
    return matrix


def tight_groups(candidates: int, seats: int, groups: int, seed: int) -> list[dict[str, Any]]:
    """Overlapping groups that must each win exactly as many seats as in one committee drawn at random."""
    random = np.random.default_rng(seed)
    committee = random.permutation(candidates) < seats
    return [
        {"members": [f"C{index}" for index in np.flatnonzero(members)], "min": won, "max": won}
        for members in random.random((groups, candidates)) < 0.35
        for won in [int((members & committee).sum())]
    ]


def at_scale() -> Iterator[Figure]:
    for label, options, target in (
        ("STV", {"seats": 10}, 1.0),
        ("STV, equal ranks", {"seats": 10, "equal_ranks": True}, 1.5),
        ("Condorcet", {"method": "condorcet"}, 1.0),
    ):
        matrix = electorate(1_000_000, 30, equal="equal_ranks" in options)
        work = partial(counted, matrix, **options)
        took, yardstick = seconds(work), seconds(partial(np.argsort, matrix, axis=1))
        measured = f"{took / yardstick:.2f} argsorts ({took:.3f} s)"
        yield Figure(f"{label}, 1,000,000 × 30", measured, f"at most {target}", took <= target * yardstick)
        if "seats" in options:
            tracemalloc.start()
            work()
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            yield Figure("  memory above the input", f"{peak:.0f} MB", "at most 150", peak <= 150)
            ratio = seconds(partial(counted, matrix[:100_000], **options), 7) / (took / 10)
            yield Figure("  at 100,000", f"{ratio:.2f} × a tenth", "within 1.5", 1 / 1.5 <= ratio <= 1.5)


def other_methods() -> Iterator[Figure]:
    ranks = electorate(1_000_000, 30)
    ticks, scores = (ranks <= 10).astype(np.int8), (30 - ranks) // 5
    for label, matrix, options in (
        ("Block vote", ticks, {"method": "block"}),
        ("STAR", scores, {"method": "star"}),
        ("Cumulative voting", ticks, {"method": "score", "budget": 10}),
        ("Minimax", ranks, {"method": "minimax"}),
        ("Condorcet-IRV", ranks, {"method": "condorcet-irv"}),
        ("Borda", ranks, {"method": "borda"}),
    ):
        took = seconds(partial(counted, matrix, seats=10, **options), 2)
        # Of the rankings throughout: ticks and scores sort faster or slower, but take as long to count.
        ratio = took / seconds(partial(np.argsort, ranks, axis=1), 2)
        yield Figure(
            f"{label}, 1,000,000 × 30", f"{ratio:.2f} argsorts ({took:.3f} s)", "at most 2", ratio <= 2
        )


def with_reopen() -> Iterator[Figure]:
    """Against the same ballots with Re-open as an ordinary candidate, which does not win."""
    matrix = electorate(100_000, 30)
    plain = partial(counted, matrix, seats=10)
    ratio = seconds(partial(plain, reopen=plain()["ranking"][-1]), 9) / seconds(plain, 9)
    yield Figure("Re-open, 100,000 × 30", f"{ratio:.2f} × the count without", "at most 1.2", ratio <= 1.2)


def with_groups() -> Iterator[Figure]:
    times = [
        seconds(
            partial(counted, electorate(2000, 60, seed=n), seats=20, groups=tight_groups(60, 20, 8, n)), 1
        )
        for n in range(10)
    ]
    measured = f"{max(times):.2f} s (median {np.median(times):.2f})"
    yield Figure("60 candidates, 20 seats, 8 groups: worst of 10", measured, "under 1", max(times) < 1)


def by_pyrankvote(rankings: list[list[int]], candidates: int, seats: int) -> None:
    people = [pyrankvote.Candidate(f"C{index}") for index in range(candidates)]
    papers = [pyrankvote.Ballot([people[index] for index in ranking]) for ranking in rankings]
    pyrankvote.single_transferable_vote(people, papers, seats)


def real_matrix(file: str) -> Array:
    ballots = read_ballots(DATA / file)
    copies = 1 if ballots.weights is None else ballots.weights.astype(int)
    return np.ascontiguousarray(np.repeat(ballots.marks, copies, axis=0), np.int8)


def against_first_release() -> Iterator[Figure]:
    """Release 1.0.0's engine and today's take turns, each in a process of its own. Needs git's history."""
    with tempfile.TemporaryDirectory() as old:
        if not releases.unpack("1.0.0", old):
            return
        np.save(matrix := Path(old, "matrix.npy"), real_matrix("paper/dublin_west.csv"))
        command = [sys.executable, "-c", _TIME_STV, str(matrix)]
        times = [
            [float(subprocess.check_output(command, cwd=tree)) for tree in (old, ROOT)] for _ in range(5)
        ]
    before, now = np.min(times, axis=0)
    measured = f"{before / now:.2f} × as fast ({now * 1000:.2f} ms)"
    yield Figure("  against release 1.0.0", measured, "at least 1.5", before >= 1.5 * now)


def against_pyrankvote(work: str, file: str, target: int, **options: Any) -> Figure:
    matrix = real_matrix(file)
    rankings = [sorted(np.flatnonzero(row).tolist(), key=row.__getitem__) for row in matrix]
    theirs = seconds(partial(by_pyrankvote, rankings, matrix.shape[1], options["seats"]), 2)
    ours = seconds(partial(counted, matrix, **options), 15)
    measured = f"{theirs / ours:.0f} × pyrankvote ({ours * 1000:.1f} ms)"
    return Figure(work, measured, f"at least {target}", theirs >= target * ours)


def real_elections() -> Iterator[Figure]:
    yield against_pyrankvote("STV, Dublin West", "paper/dublin_west.csv", 60, seats=3)
    yield from against_first_release()
    yield against_pyrankvote("Scottish, Meath", "files/meath.soi", 10, method="scottish", seats=5)
    meath = partial(counted, real_matrix("files/meath.soi"), seats=5)
    ers, scottish = (seconds(partial(meath, method=method), 15) for method in ("ers97", "scottish"))
    yield Figure(
        "ERS97, Meath",
        f"{ers / scottish:.2f} × Scottish ({ers * 1000:.1f} ms)",
        "at most 3",
        ers <= 3 * scottish,
    )
    ballots = read_ballots(DATA / "meek/stackoverflow_2020.txt")
    took = seconds(partial(counted, ballots.marks, ballots.weights, method="meek", seats=2))
    yield Figure("Meek, Stack Overflow 2020", f"{took:.3f} s", "under 0.3", took < 0.3)


def main() -> int:
    if not DATA.is_dir():
        print("The real elections are left out: ../shared/data is absent.")
    missed = 0
    for part in [real_elections] * DATA.is_dir() + [at_scale, other_methods, with_reopen, with_groups]:
        for figure in part():
            missed += not figure.met
            verdict = "met" if figure.met else "MISSED"
            print(f"{figure.work:48}{figure.measured:32}target {figure.target:14}{verdict}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
