import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from counting import METHODS
from hustings.cli import COMMANDS, main
from hustings.cli.count import count

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/command-line.md"])
def test_the_examples_print_what_the_page_shows(tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"^\$ (?:hustings|\./run) (count .*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)
    assert examples
    for command, shown in examples:
        done = CliRunner().invoke(main, shlex.split(command))
        assert re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), done.output, re.DOTALL), command
        assert done.exit_code == (2 if shown.startswith("Error") else 0)


def test_the_page_has_every_flag():
    flags = [flag for parameter in count.params for flag in parameter.opts if flag.startswith("-")]
    assert [flag for flag in flags if f"`{flag}" not in PAGE] == []


def test_the_page_has_every_method():
    row = next(line for line in PAGE.splitlines() if line.startswith("| `--method`"))
    assert [name for name in METHODS if f"`{name}`" not in row] == []


def test_the_page_has_every_command():
    assert [name for name in COMMANDS if f"`hustings {name}" not in PAGE] == []


@pytest.mark.parametrize(
    "page", sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]), ids=lambda page: page.name
)
def test_every_link_in_the_manual_leads_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", each.lower().replace(" ", "-")) for each in headings]
