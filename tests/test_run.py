"""The ./run script, and the pins that it installs."""

import runpy
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def test_an_old_python_gets_one_line(monkeypatch):
    script = runpy.run_path(str(ROOT / "run"))
    monkeypatch.setattr(sys, "version_info", (3, 10, 13))
    monkeypatch.setattr(sys, "version", "3.10.13 (main)")
    with pytest.raises(SystemExit) as stopped:
        script["main"]([])
    assert stopped.value.code == "Hustings needs Python 3.11 or later; this is Python 3.10.13."


def test_every_dependency_has_one_pin():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [
        *project["dependencies"],
        *(each for extra in project["optional-dependencies"].values() for each in extra),
    ]
    pinned = (ROOT / "constraints.txt").read_text().splitlines()
    assert [each for each in wanted if each.replace("[binary]", "") not in pinned] == []
