import re
import shlex
import shutil
from pathlib import Path

from click.testing import CliRunner

from hustings.cli import main
from hustings.cli.count import count

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")


def test_the_examples_print_what_the_page_shows(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    examples = re.findall(r"^\$ hustings (count .*)\n((?:(?!\$ |```).*\n)*)", PAGE, re.MULTILINE)
    assert examples
    for command, shown in examples:
        done = CliRunner().invoke(main, shlex.split(command))
        assert re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), done.output, re.DOTALL), command
        assert done.exit_code == (2 if shown.startswith("Error") else 0)


def test_the_page_has_every_flag():
    flags = [flag for parameter in count.params for flag in parameter.opts if flag.startswith("-")]
    assert [flag for flag in flags if f"`{flag}" not in PAGE] == []
