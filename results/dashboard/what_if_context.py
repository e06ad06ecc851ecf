"""The template context for the what-if questions that a reader has asked."""

from functools import cached_property
from typing import Any

from django.http import QueryDict

from counting import analysis
from counting.analysis.succession import succession_sentence
from counting.wording.chosen import in_its_words
from counting.wording.phrases import listed
from elections.models import Contest
from results import succession
from results.dashboard import queries
from results.dashboard.charts import Chart
from results.dashboard.contest_context import ContestContext
from results.dashboard.counts_table import CountsTable
from results.forms import PositionsForm, RankingForm, ResignationForm
from results.language import with_own_names
from results.models import WhatIf
from results.preference_tables import pair_key

# A question as it is stored: its kind and subject.
Question = tuple[str, str]


class WhatIfContext:
    """`asked` is the query of the page's address, or a posted form."""

    def __init__(self, contest: Contest, counted: ContestContext, asked: QueryDict) -> None:
        self.contest, self._counted = contest, counted
        result, self.says_chosen = counted.result, counted.says_chosen
        self.sitting = succession.sitting(counted.outcome, counted.successions)
        self.can_follow = analysis.can_follow(result)
        self.can_resign = succession.can_be_asked(counted.outcome)
        self.comparisons = queries.comparisons_of(contest)
        self.is_asked = any(name in asked for name in ("compare", "resigns", "follow"))
        self.positions_form = PositionsForm(
            result, asked if "first" in asked and counted.has_preferences else None
        )
        resigns = "resigns" in asked and self.can_resign
        self.in_office = succession.can_be_passed_over(contest, counted.successions) if resigns else {}
        self.resignation_form = ResignationForm(
            result, self.sitting, self.in_office, asked if resigns else None, says_chosen=self.says_chosen
        )
        self.ranking_form = RankingForm(
            result, asked if "follow" in asked else None, says_chosen=self.says_chosen
        )

    def positions_question(self) -> Question | None:
        """None unless the reader wants a pair that was not stored with the result."""
        key = pair_key(self.positions_form.pair)
        if self.positions_form.is_valid() and key not in self._counted.pairs:
            return WhatIf.Kind.POSITIONS, key
        return None

    def resignation_question(self) -> Question | None:
        if not self.resignation_form.is_valid():
            return None
        counted = self._counted
        return WhatIf.Kind.RESIGNATION, succession.subject(
            counted.outcome,
            self.resignation_form.name,
            counted.successions,
            self.resignation_form.passed_over,
        )

    @cached_property
    def positions(self) -> WhatIf | None:
        return self._stored(self.positions_question())

    @cached_property
    def resignation(self) -> WhatIf | None:
        return self._stored(self.resignation_question())

    def pair_charts(self) -> list[Chart]:
        pair = self.positions_form.pair
        grid = self._counted.pairs.get(pair_key(pair))
        if grid is None and self.positions:
            grid = self.positions.answer.get("grid")
        return self._counted.heatmaps.pair(pair, grid) if grid else []

    def other_office(self) -> dict[str, Any] | None:
        """The posts that the successor holds already, and their number in the form."""
        assert self.resignation
        name = self.resignation.answer["successor"]
        if name not in self.in_office:
            return None
        return {
            "titles": listed(self.in_office[name]),
            "number": self._counted.result["candidates"].index(name),
        }

    @cached_property
    def _succession(self) -> dict[str, Any]:
        assert self.resignation
        return with_own_names(self.resignation.answer, self._counted.stored)

    @in_its_words
    def who_is_next(self) -> str:
        found = self._succession
        return succession_sentence(found["resigned"], found["successors"], found["eased"])

    @in_its_words
    def recount(self) -> CountsTable:
        return CountsTable(self._succession["recount"])

    def journey(self) -> list[dict[str, Any]]:
        """The followed ballot at each count, with the parts of its bar."""
        counted = self._counted
        return [
            {
                "sentence": counted.isolate(step["sentence"]),
                "parts": [
                    {"colour": counted.colour(name), "percent": f"{100 * share:.2f}"}
                    for name, share in (step["kept"] | step["held"]).items()
                ],
            }
            for step in (self.ranking_form.steps if self.ranking_form.is_valid() else [])
        ]

    def _stored(self, question: Question | None) -> WhatIf | None:
        return (
            self.contest.what_ifs.filter(kind=question[0], subject=question[1]).first() if question else None
        )
