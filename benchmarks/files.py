"""How fast files are read: python -m benchmarks.files [DUBLIN_WEST.csv]"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from counting import read_ballots
from counting.formats.rolls import read_roll

DUBLIN_WEST = Path(__file__).resolve().parents[2] / "shared" / "data" / "paper" / "dublin_west.csv"
CANDIDATES = 30

# A process of its own, so that its peak memory is this work's alone.
_READ_AND_COUNT = """
import json, sys, time, psutil
from counting import count, read_ballots
start = time.process_time()
count(read_ballots(sys.argv[1]), seats=10).to_dict()
seconds = time.process_time() - start
if sys.platform == "linux":
    peak = next(int(line.split()[1]) * 1024 for line in open("/proc/self/status") if "VmHWM" in line)
elif sys.platform == "win32":
    peak = psutil.Process().memory_info().peak_wset
else:
    import resource
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps([seconds, peak]))
"""


def best_of(runs: int, work: Callable[[], object]) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(work: str, figure: float, limit: float, unit: str, detail: str = "") -> bool:
    verdict = "met" if figure <= limit else "MISSED"
    print(f"{work:<52}{figure:8.2f} {unit:<3} target {limit:g} {unit:<3} {verdict}  {detail}".rstrip())
    return figure <= limit


def write_ballots(path: Path, rows: int) -> None:
    chance = np.random.default_rng(1)
    with path.open("w") as file:
        print(",".join(f"Candidate {n + 1}" for n in range(CANDIDATES)), file=file)
        for _ in range(rows // 50_000):
            ranks = chance.random((50_000, CANDIDATES)).argsort(axis=1) + 1
            np.savetxt(file, ranks * (ranks <= chance.integers(1, CANDIDATES + 1, (50_000, 1))), "%d", ",")


def read_and_count(rows: int) -> tuple[float, float]:
    """Seconds, and bytes at the peak."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ballots.csv"
        write_ballots(path, rows)
        command = [sys.executable, "-c", _READ_AND_COUNT, str(path)]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(3)]
    return min(seconds for seconds, _ in runs), max(peak for _, peak in runs)


def dublin_west(path: Path) -> list[bool]:
    ours = best_of(20, lambda: read_ballots(path))
    numpy = best_of(20, lambda: np.loadtxt(path, delimiter=",", skiprows=1))
    command = [sys.executable, "-m", "hustings", "count", str(path), "--seats", "3", "--epsilon", "1"]
    whole = best_of(5, lambda: subprocess.check_output(command))
    detail = f"{ours * 1000:.1f} ms against {numpy * 1000:.1f} ms"
    return [
        report("Dublin West read, against numpy.loadtxt", ours / numpy, 2, "×", detail),
        report("hustings count on Dublin West, whole process", whole, 0.7, "s"),
    ]


def million() -> list[bool]:
    (small, _), (large, peak) = read_and_count(100_000), read_and_count(1_000_000)
    detail = f"{large:.2f} s against {small:.2f} s"
    return [
        report("1,000,000 × 30 read and counted, against 100,000", large / small, 12, "×", detail),
        report("1,000,000 × 30 read and counted, peak memory", peak / 1e6, 1000, "MB"),
    ]


def roll() -> list[bool]:
    rows = (f"{n};Zoë;Müller {n};voter{n}@example.org;1,5\r\n" for n in range(20_000))
    content = ("No.;First name;Last name;Email;Weight\r\n" + "".join(rows)).encode("cp1252")
    assert len(read_roll(content).voters) == 20_000
    return [report("20,000 voters read and checked", best_of(3, lambda: read_roll(content)), 1, "s")]


def main() -> int:
    path = Path(sys.argv[1]) if len(sys.argv) > 1 else DUBLIN_WEST
    if not path.is_file():
        print(f"Dublin West is skipped: {path.name} was not found. Give its path as an argument.")
    met = (dublin_west(path) if path.is_file() else []) + million() + roll()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
