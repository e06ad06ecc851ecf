"""The template context of one counted contest. It reads stored JSON, and needs no database."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from counting import METHODS, OPTIONS, Method, analysis
from counting.analysis import closeness
from counting.analysis.recounts import Comparisons, Recount, restated
from counting.groups.constraints import describe
from counting.result_types import (
    Outcome,
    Stored,
    has_rounds,
    is_head_to_head,
    is_motion,
    names_in_rounds,
    rounds_of,
)
from counting.tables.layouts import reserved
from counting.wording.chosen import in_its_words, says_chosen
from counting.wording.language import gettext as _
from counting.wording.numbers import Precision, figure, precision
from counting.wording.outcome import who_won
from results.dashboard import charts, headline
from results.dashboard.charts import Chart
from results.dashboard.counts_table import CountsTable
from results.dashboard.heatmaps import Heatmaps
from results.dashboard.markup import isolating
from results.dashboard.standings import Standing, Standings, standings
from results.language import with_own_names
from results.preference_tables import FIRST_BY_SECOND, Grid, PreferenceTables, pair_key

# As many as results.css defines.
COLOURS = 10


@dataclass(frozen=True)
class Bar:
    standing: Standing
    colour: int
    width: str
    reserved: bool


@dataclass
class ContestContext:
    """Without `detail`, nothing of the preferences or the what-ifs is shown."""

    outcome: Outcome
    detail: PreferenceTables | None
    comparisons: Comparisons | None = None
    successions: Sequence[Any] = ()
    prefix: str = ""  # keeps ids apart where a page has several contests
    url: str = ""
    shows_head_to_head: bool = True
    shows_other_rules: bool = True
    turnout: str = ""  # its own, where some contests are for sections

    def __post_init__(self) -> None:
        self.stored: Stored = self.outcome["result"]  # `result` has Re-open's name translated
        self.outcome = with_own_names(self.outcome, self.stored)
        self.says_chosen = says_chosen(self.outcome)
        self.result: Stored = self.outcome["result"]
        self.method: Method = METHODS[self.result["method"]]
        self.is_motion = is_motion(self.result)
        self.is_head_to_head = is_head_to_head(self.result)
        self.has_counts = bool(rounds_of(self.result))
        # One bar chart and one sentence say it all.
        self.is_simple = len(self.result["candidates"]) <= 2
        self.has_questions = self.detail is not None and bool(self.result["valid"])
        self.has_preferences = "positions" in (self.detail or {})
        # A head-to-head method's table and story are themselves head-to-head figures.
        self.count_withheld = self.is_head_to_head and not self.shows_head_to_head
        self.isolate = isolating([*self.result["candidates"], *self.result["withdrawn"]])
        if found := self.comparisons:
            self.comparisons = {
                "groups": found["groups"] and self._restated(found["groups"]),
                "tie_rule": found["tie_rule"] and self._restated(found["tie_rule"]),
                "methods": [*map(self._restated, found["methods"])],
            }

    @in_its_words
    def _restated(self, recount: Recount) -> Recount:
        return restated(with_own_names(recount, self.stored), self.result)

    def method_title(self) -> str:
        return _(self.method.title)

    @in_its_words
    def method_description(self) -> str:
        return _(self.method.description)

    @cached_property
    def places(self) -> Precision:
        return precision(self.result)

    @cached_property
    @in_its_words
    def standings(self) -> Standings:
        found, isolate = standings(self.outcome, head_to_head=self.shows_head_to_head), self.isolate
        rows = [
            replace(row, fate=isolate(row.fate), why=isolate(row.why), brief=isolate(row.brief))
            for row in found.rows
        ]
        return replace(found, rows=rows)

    @cached_property
    def bars(self) -> list[Bar]:
        starred = reserved(self.result)
        return [
            Bar(
                row,
                place if self.is_motion else self.colour(row.name),
                self._width(row.value),
                row.name in starred,
            )
            for place, row in enumerate(self.standings.rows)
        ]

    @cached_property
    def mark(self) -> str:
        # Between two candidates, a quota explains nothing.
        if self.standings.mark is None or (self.is_simple and self.has_counts):
            return ""
        return self._width(self.standings.mark)

    def _width(self, value: float) -> str:
        longest = max(self.standings.mark or 0, *(row.value for row in self.standings.rows), 0)
        # Short of the edge, where the mark would be cut in half.
        return f"{99 * value / (longest or 1):.2f}%"

    def colour(self, name: str) -> int:
        return int(names_in_rounds(self.result).index(name) % COLOURS)

    @cached_property
    def winners(self) -> list[Bar]:
        won = {bar.standing.name: bar for bar in self.bars if bar.standing.won}
        return [] if self.is_motion else [won[name] for name in self.outcome["winners"]]

    @in_its_words
    def who_won(self) -> str:
        return self.isolate(who_won(self.outcome))

    @in_its_words
    def ballots(self) -> str:
        return f"{self.turnout} {self.isolate(headline.ballots(self.outcome))}".strip()

    @in_its_words
    def rule(self) -> str:
        return self.isolate(headline.rule(self.outcome))

    @in_its_words
    def notices(self) -> list[headline.Notice]:
        found = headline.notices(self.outcome, self.comparisons, detail=self.shows_head_to_head)
        return [replace(notice, text=self.isolate(notice.text)) for notice in found]

    @in_its_words
    def last_seat(self) -> str:
        decision = None if self.count_withheld else closeness.last_seat(self.result)
        return self.isolate(decision["sentence"]) if decision else ""

    @cached_property
    @in_its_words
    def story(self) -> list[str]:
        return [] if self.count_withheld else list(map(self.isolate, analysis.story(self.result)))

    @in_its_words
    def counts_data(self) -> dict[str, Any]:
        assert has_rounds(self.result)
        return charts.counts_data(self.result, self.places)

    @cached_property
    @in_its_words
    def table(self) -> CountsTable:
        return CountsTable(self.result)

    @in_its_words
    def count_charts(self) -> list[Chart]:
        if not has_rounds(self.result) or len(self.result["rounds"]) < 2 or self.is_simple:
            return []
        return [chart(self.result, self.places) for chart in (charts.evolution, charts.flows)]

    @cached_property
    def heatmaps(self) -> Heatmaps:
        assert self.detail
        return Heatmaps(self.result, self.detail, self.places, says_chosen=self.says_chosen)

    def first_by_second(self) -> list[Chart]:
        return self.heatmaps.pair(FIRST_BY_SECOND, self.pairs[pair_key(FIRST_BY_SECOND)])

    @property
    def pairs(self) -> dict[str, Grid]:
        return self.detail.get("pairs", {}) if self.detail else {}

    @property
    def other_methods(self) -> list[Recount]:
        return self.comparisons["methods"] if self.comparisons else []

    @in_its_words
    def narrowest(self) -> list[str]:
        return [self.isolate(each["sentence"]) for each in closeness.close_calls(self.result)]

    def disagreements(self) -> list[Recount]:
        return [each for each in self.other_methods if not each["same"] or each["lot_used"]]

    def side_by_side(self) -> list[dict[str, Any]]:
        """For each candidate whom some method elects: whether the official count does, and each other."""
        counts = [self.outcome["winners"], *(each["elected"] for each in self.other_methods)]
        rows = [(name, [name in each for each in counts]) for name in self.result["ranking"]]
        return [{"name": name, "colour": self.colour(name), "elected": row} for name, row in rows if any(row)]

    @in_its_words
    def uncounted(self) -> list[tuple[str, str]]:
        return headline.uncounted(self.result)

    @in_its_words
    def rules(self) -> list[tuple[str, str]]:
        options = self.result["options"]
        rules = []
        for option in (OPTIONS[name] for name in self.method.options):
            value: Any = options.get(option.name)
            if option.kind == "groups":
                rules += [(group["name"], self.isolate(describe(group))) for group in value or ()]
            elif option.kind == "flag" and value is not None:
                rules.append((_(option.label), _("Yes") if value else _("No")))
            elif option.kind == "choice" and value is not None:
                other = value if isinstance(value, str) else figure(value, 6)
                rules.append(
                    (_(option.label), _(option.choices[value]) if value in option.choices else other)
                )
            elif option.kind in ("integer", "number") and value is not None:
                rules.append((_(option.label), figure(value, 12)))
        return rules
