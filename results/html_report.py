"""A result as one HTML file that asks for nothing else: its styles and scripts are inside it."""

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import distribution, version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.template import Context, Engine

from counting import Ballots, Result
from counting.analysis.recounts import comparisons_of
from counting.election import outcome_of
from counting.result_types import (
    Outcome,
)
from results.dashboard.contest_context import ContestContext
from results.preference_tables import detail_of

if TYPE_CHECKING:  # the command line makes reports without loading the models
    from elections.models import Election

_ROOT = Path(__file__).resolve().parents[1]
# A wheel keeps templates and static files inside the `hustings` package; a checkout, beside it.
_ASSETS = _ROOT / "hustings" if (_ROOT / "hustings" / "templates").is_dir() else _ROOT
_STYLES = ("base", "forms", "components", "results", "results-story", "results-charts")


def standalone_report(ballots: Ballots, result: Result, title: str) -> str:
    """The report of one count. It needs no database and no data folder."""
    if not settings.configured:
        settings.configure(USE_I18N=False)
    stored = result.to_dict()
    outcome: Outcome = {**outcome_of(stored), "title": title}
    counted = ContestContext(outcome, detail_of(result), comparisons_of(ballots, stored))
    seed = str(stored["options"]["seed"])
    facts = {
        "electorate": "file",
        "engine": version("hustings"),
        "seed": seed,
        "seed_hash": hashlib.sha256(seed.encode()).hexdigest(),
    }
    return render_report(title, [counted], facts)


def render_report(
    title: str,
    counted_contests: Sequence[ContestContext],
    facts: Mapping[str, Any],
    *,
    election: "Election | None" = None,
    logo: bytes | None = None,
) -> str:
    has_charts = any(counted.result["valid"] and not counted.is_simple for counted in counted_contests)
    context = {
        "title": title,
        "counted_contests": counted_contests,
        "facts": facts,
        "election": election,
        "logo_data": logo and f"data:image/png;base64,{base64.b64encode(logo).decode()}",
        "styles": "\n".join(_read(f"css/{name}.css") for name in _STYLES),
        "import_map": _import_map(),
        "plotly": _plotly() if has_charts else "",
    }
    return _engine().get_template("results/report.html").render(Context(context))


@cache
def _engine() -> Engine:
    builtins = ["django.templatetags.i18n", "django.templatetags.static"]
    return Engine(
        dirs=[str(_ASSETS / "templates")],
        builtins=builtins,
        libraries={"wording": "elections.templatetags.wording"},
    )


def _read(name: str) -> str:
    return (_ASSETS / "static" / name).read_text(encoding="utf-8")


def _import_map() -> str:
    """The dashboard's own modules, which import one another by name here, having no folder."""
    imports = {}
    for path in sorted((_ASSETS / "static/js/results").glob("*.js")):
        source = path.read_text(encoding="utf-8").replace('from "./', 'from "results/')
        imports[f"results/{path.name}"] = (
            f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
        )
    return json.dumps({"imports": imports})


def _plotly() -> str:
    # Found through its metadata: importing the package would cost time and memory.
    path = distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    return Path(str(path)).read_text(encoding="utf-8")
