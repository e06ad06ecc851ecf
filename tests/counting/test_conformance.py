import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.skipif(sys.platform == "win32", reason="the runner times its cases with SIGALRM")
def test_every_recorded_case_holds(shared):
    run = subprocess.run(
        [sys.executable, shared / "conformance/run.py"], cwd=ROOT, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_count_with_separate_groups_loads_no_solver_file_reader_or_django():
    program = """
import sys
from counting import Ballots, count
print(count(Ballots.from_matrix(["A", "B"], [[1, 2]]), groups=[{"members": ["B"], "min": 1}]).elected)
print([name for name in ("highspy", "counting.formats", "django") if name in sys.modules])
"""
    run = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.splitlines() == ["['B']", "[]"], run.stderr
