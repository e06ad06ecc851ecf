import doctest
import re
import sys
from pathlib import Path
from types import ModuleType

import counting
from counting import METHODS, OPTIONS, Ballots, Method, analysis, count, tables
from tests.counting.examples import faculty, ranked

DOCS = Path(__file__).resolve().parents[2] / "docs"
LIBRARY = (DOCS / "library.md").read_text(encoding="utf-8")


def test_the_examples_give_what_they_show():
    outcome = doctest.testfile(str(DOCS / "library.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_one_module_and_one_entry_add_a_method(monkeypatch):
    source, entry = re.findall(r"```python\n(.*?)```", LIBRARY, re.DOTALL)
    module = ModuleType("counting.methods.copeland")
    exec(source, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(METHODS, "copeland", eval(entry, {"Method": Method}))
    result = count(ranked(3, ABC=3, BCA=2), "copeland")
    assert result.to_dict()["totals"] == {"Ash": 2, "Birch": 1, "Cedar": 0}
    assert str(result).endswith("Elected: Ash")
    assert analysis.story(result.to_dict())[0].startswith("Ash has 2 points")


def test_every_public_name_and_stored_key_is_documented():
    names = {*counting.__all__, *tables.__all__, *analysis.__all__}
    for method in METHODS:
        stored = count(ranked(2, A=1) if method == "motion" else faculty(), method).to_dict()
        names.update(stored, *stored.get("rounds", ()))
        if "recusal" in METHODS[method].options:
            recusing = Ballots.from_matrix(["Ash", "Elm"], [[1, 2], [1, -1]])
            names.update(count(recusing, method, recusal=True).to_dict())
    assert [name for name in names if not re.search(rf"`{name}[`(.]", LIBRARY)] == []


def test_the_rules_list_each_methods_options():
    rules = (DOCS / "counting-rules.md").read_text(encoding="utf-8")
    rows = {name: re.findall(r"`(\w+)`", rest) for name, rest in re.findall(r"^\| `(\S+)` (.*)", rules, re.M)}
    assert set(OPTIONS) <= set(rows)
    for method in METHODS.values():
        assert (*rows[method.name], "withdrawn", "seed", "tie_order") == method.options
