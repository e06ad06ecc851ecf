"""Plain sentences for each point of an ERS97 count."""

from collections.abc import Iterator

from counting.result_types import RoundsResult, Transfer
from counting.wording.language import gettext as _
from counting.wording.numbers import USUAL, figure, votes
from counting.wording.phrases import listed
from counting.wording.transfers import Narrator, gains


def stages_story(result: RoundsResult) -> list[str]:
    return [
        " ".join(_StageNarrator(result, index, USUAL).sentences()) for index in range(len(result["rounds"]))
    ]


class _StageNarrator(Narrator):
    def sentences(self) -> Iterator[str]:
        count, previous = self.count, self.previous
        goes_on = previous is not None and previous["stage"] == count["stage"]
        yield (_("Stage %(number)s, continued.") if goes_on else _("Stage %(number)s.")) % {
            "number": count["stage"]
        }
        if previous is None:
            yield _("The quota is %(quota)s.", quota=self.quota)
        elif count["quota"] < previous["quota"]:
            yield _("Nobody is elected yet, so the quota falls to %(quota)s.", quota=self.quota)
        yield from self.tie("elect")
        for name, required in count["required"].items():
            yield self.election(name, None if self.totals[name] >= count["quota"] else required)
        yield from self.tie("eliminate")
        if count["eliminated"]:
            yield from self.exclusion()
        yield from self.unopposed([name for name in count["elected"] if name not in count["required"]])
        yield from self.tie("transfer")
        later = self.result["rounds"][self.index + 1 : self.index + 2]
        if count["transfers"] and later and later[0]["stage"] != count["stage"]:
            yield _("Then comes stage %(number)s.", number=later[0]["stage"])
        for transfer in count["transfers"]:
            yield from self.batch(transfer)

    def exclusion(self) -> Iterator[str]:
        losers = self.count["eliminated"]
        if len(losers) > 1:
            yield _(
                "%(names)s have %(votes)s between them, too few to pass the next, and are excluded.",
                names=listed(losers),
                votes=votes(sum(self.totals[name] for name in losers)),
            )
        else:
            yield _("%(name)s has %(votes)s and is excluded.", name=losers[0], votes=self.has(losers[0]))
        winners = [*self.count["kept"], *self.count["required"]]
        if any(self.totals[name] > self.count["quota"] for name in winners):
            yield _("No surplus could change that, so transferring it is deferred.")

    def batch(self, transfer: Transfer) -> Iterator[str]:
        shares = sorted(transfer["to"].items(), key=lambda share: -share[1])
        if "received_at" in transfer and shares:
            text = _(
                "%(names)s's surplus of %(number)s passes on, on the last papers received, at %(value)s "
                "each: %(gains)s."
            )
        elif "received_at" in transfer:
            text = _("%(names)s's surplus of %(number)s passes to nobody.")
        elif shares:
            text = _("The papers of %(names)s that are worth %(value)s each pass on: %(gains)s.")
        else:
            text = _("The papers of %(names)s that are worth %(value)s each pass to nobody.")
        yield text % {
            "names": listed(transfer["from"]),
            "number": figure(sum(transfer["from"].values())),
            "value": figure(transfer["value"]),
            "gains": gains((name, figure(gain)) for name, gain in shares),
        }
        if transfer["exhausted"]:
            yield _("Non-transferable: %(number)s.", number=figure(transfer["exhausted"]))
