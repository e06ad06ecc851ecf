"""Plain sentences for each count of a single transferable vote."""

from collections.abc import Iterable, Iterator

from counting.arithmetic import Margin
from counting.result_types import (
    Constrained,
    RoundsResult,
    TieBreak,
    Transfer,
    names_in_rounds,
    reopen_names,
)
from counting.wording.groups import barred_because
from counting.wording.language import gettext as _
from counting.wording.language import gettext_noop, ngettext
from counting.wording.numbers import Precision, figure, plural_form, precision, votes
from counting.wording.phrases import listed, round_name
from counting.wording.ties import settled_by


def transfers_story(result: RoundsResult) -> list[str]:
    places = precision(result)
    return [" ".join(Narrator(result, index, places).sentences()) for index in range(len(result["rounds"]))]


# By how the total compares with the quota, and by what winning means: Re-open fills no seat.
_WINS = {
    ("above", "elected"): gettext_noop(
        "%(name)s has %(votes)s, above the quota of %(quota)s, and is elected."
    ),
    ("exactly", "elected"): gettext_noop(
        "%(name)s has %(votes)s, exactly the quota of %(quota)s, and is elected."
    ),
    ("below", "elected"): gettext_noop(
        "%(name)s has %(votes)s, below the quota but with the %(required)s now required, and is elected."
    ),
    ("above", "rest"): gettext_noop(
        "%(name)s has %(votes)s, above the quota of %(quota)s, and wins, so what is not yet filled stays "
        "empty."
    ),
    ("exactly", "rest"): gettext_noop(
        "%(name)s has %(votes)s, exactly the quota of %(quota)s, and wins, so what is not yet filled stays "
        "empty."
    ),
    ("below", "rest"): gettext_noop(
        "%(name)s has %(votes)s, below the quota but with the %(required)s now required, and wins, so what "
        "is not yet filled stays empty."
    ),
    ("above", "one"): gettext_noop(
        "%(name)s has %(votes)s, above the quota of %(quota)s, and wins a seat, which stays empty."
    ),
    ("exactly", "one"): gettext_noop(
        "%(name)s has %(votes)s, exactly the quota of %(quota)s, and wins a seat, which stays empty."
    ),
    ("below", "one"): gettext_noop(
        "%(name)s has %(votes)s, below the quota but with the %(required)s now required, and wins a seat, "
        "which stays empty."
    ),
}


class Narrator:
    def __init__(self, result: RoundsResult, index: int, places: Precision) -> None:
        self.result, self.index, self.places = result, index, places
        self.count = result["rounds"][index]
        self.previous = result["rounds"][index - 1] if index else None
        self.totals = self.count["totals"] | self.count["kept"]
        self.margin = Margin.of(result["valid"])
        self.reopens = reopen_names(result)
        self.quota = self.figure(self.count["quota"])

    def sentences(self) -> Iterator[str]:
        count = self.count
        by_quota = [
            name for name in count["elected"] if self.margin.reaches(self.totals[name], count["quota"])
        ]
        yield from self.setting()
        yield from self.tie("elect")
        yield from map(self.election, by_quota)
        yield from self.tie("eliminate")
        if count["eliminated"]:
            yield self.elimination()
        yield from self.unopposed([name for name in count["elected"] if name not in by_quota])
        yield from self.tie("transfer")
        for transfer in count["transfers"]:
            yield from self.transfer(transfer)
        # Last, because it may name someone else, whom "Their votes" would then seem to mean.
        if count["constrained"]:
            yield self.constraint(count["constrained"])

    def unopposed(self, names: list[str]) -> Iterator[str]:
        if names and names[0] in self.reopens:
            yield _("No candidate is left, so what is not yet filled stays empty.")
        elif names:
            yield ngettext(
                "No rival is left, so %(names)s is elected without reaching the quota.",
                "No rival is left, so %(names)s are elected without reaching the quota.",
                len(names),
                names=listed(names),
            )

    def figure(self, value: float) -> str:
        text = figure(value, self.places)
        return _("less than 0.01") if value > 0 and not text.strip("0.,") else text

    def has(self, name: str) -> str:
        return votes(self.totals[name], self.places) if self.totals[name] else _("no votes")

    def setting(self) -> Iterator[str]:
        if not self.previous:
            if shared := self.result.get("shared"):
                yield _(
                    "Ballots worth %(votes)s rank several candidates equal first, and are shared equally "
                    "among them.",
                    votes=votes(shared, self.places),
                )
        elif self.quota != figure(self.previous["quota"], self.places) and self.count["quota"] > 0:
            if self.count["quota"] >= self.previous["quota"]:
                text = _(
                    "The quota rises to %(quota)s, because it is worked out again from the votes and seats "
                    "that remain."
                )
            elif self.margin.exceeds(self.count["exhausted"], self.previous["exhausted"]):
                text = _("The quota falls to %(quota)s, because some ballots have no preference left.")
            else:
                text = _(
                    "The quota falls to %(quota)s, because it is worked out again from the votes and seats "
                    "that remain."
                )
            yield text % {"quota": self.quota}

    def election(self, name: str, required: float | None = None) -> str:
        """`required` is what was enough, where that is less than the quota."""
        above = self.margin.exceeds(self.totals[name], self.count["quota"])
        level = "below" if required is not None else "above" if above else "exactly"
        fresh = self.reopens[self.reopens.index(name) + 1 :] if name in self.reopens else None
        text = _(_WINS[level, "elected" if fresh is None else "one" if fresh else "rest"])
        text %= {
            "name": name,
            "votes": self.has(name),
            "quota": self.quota,
            "required": figure(required or 0),
        }
        return text + " " + _("%(name)s stands in its place.", name=fresh[0]) if fresh else text

    def elimination(self) -> str:
        losers, constrained = self.count["eliminated"], self.count["constrained"]
        if len(losers) > 1:
            return _(
                "%(names)s have %(votes)s between them, too few to catch the next candidate even with every "
                "surplus, and are eliminated.",
                names=listed(losers),
                votes=votes(sum(self.totals[name] for name in losers), self.places),
            )
        name = losers[0]
        facts = {"name": name, "votes": self.has(name)}
        if constrained and constrained["doomed"]:
            text = _(
                "%(name)s has %(votes)s, but can no longer be elected, as %(reason)s, and is eliminated."
            )
            return text % (facts | {"reason": barred_because(self.result, self.index, name)})
        if constrained:
            return (
                _("%(name)s has %(votes)s, the fewest of any the groups can spare, and is eliminated.")
                % facts
            )
        if self.count["tied"]:
            return _("%(name)s is eliminated.") % facts
        standing = [each for each in self.reopens if each in self.count["totals"]]
        if self.result["method"] == "stv" and any(
            self.totals[each] <= self.totals[name] for each in standing if each != name
        ):
            text = _(
                "Nobody is elected merely for want of rivals, so %(name)s, with %(votes)s, is eliminated."
            )
        elif self.totals[name]:
            text = _("%(name)s has %(votes)s, the fewest, and is eliminated.")
        else:
            text = _("%(name)s has %(votes)s and is eliminated.")
        others = self.count["elected"] and self.any_reached()
        opening = _("Nobody else reaches the quota.") if others else _("Nobody reaches the quota.")
        return f"{opening} {text % facts}"

    def any_reached(self) -> bool:
        return self.margin.reaches(max(self.count["totals"].values()), self.count["quota"])

    def constraint(self, constrained: Constrained) -> str:
        if constrained["would"] == "elect":
            text = _("Without the reserved seats and limits, %(name)s would have been elected here.")
        else:
            text = _("Without the reserved seats and limits, %(name)s would have been eliminated here.")
        return text % {"name": constrained["candidate"]}

    def tie(self, to: str) -> Iterator[str]:
        tie = self.count["tie_break"]
        if not tie or tie["to"] != to:
            return
        text = {
            "elect": _("%(names)s are tied in the lead, with %(votes)s."),
            "eliminate": _("%(names)s are tied for elimination, with %(votes)s."),
            "transfer": _("%(names)s are tied for the largest surplus, with %(votes)s."),
        }[to]
        has = self.has(tie["chosen"])
        each = _("%(votes)s each", votes=has) if self.totals[tie["chosen"]] else has
        yield text % {"names": listed(self.count["tied"]), "votes": each}
        yield from self.tie_break(tie)

    def tie_break(self, tie: TieBreak) -> Iterator[str]:
        chosen, left, step = tie["chosen"], self.count["tied"], self.count["tie"][-1]
        most_wins = tie["to"] != "eliminate"
        steps = self.count.get("tie_steps")
        for each in steps or ():
            yield ngettext(
                "%(comparison)s, and so leaves the tie.",
                "%(comparison)s, and so leave the tie.",
                len(each["out"]),
                comparison=self.compared(each["out"], each["step"], each["at"], more=not most_wins),
            )
            left = [name for name in left if name not in each["out"]]
        # Release 1.0.0 did not store the steps, so who was still in a tie of three or more is not known.
        unknown = self.result["format"] == 1 and len(left) > 2 and (step, tie["at"]) != ("f", 1)
        if step == "s":
            if steps:
                text = _("The tie-break rules cannot separate %(names)s, so %(decision)s.")
            elif unknown:
                text = _("The tie-break rules cannot separate them all, so %(decision)s.")
            else:
                text = _("The tie-break rules cannot separate them, so %(decision)s.")
            how = settled_by(self.count) if "by" in tie else _("the lot picks %(name)s", name=chosen)
            yield text % {"names": listed(left), "decision": how}
            return
        if unknown:
            text = _(
                "The tie-break rules narrow the tie step by step. Of those still in it at the last step, "
                "%(comparison)s."
            )
        elif steps:
            text = _("Of %(names)s, %(comparison)s.")
        elif step == "o" and self.previous:
            text = _("No earlier count settles it, but %(comparison)s.")
        else:
            text = "%(comparison)s."
        comparison = self.compared([chosen], step, tie["at"] or 1, more=most_wins)
        yield text % {"names": listed(left), "comparison": comparison}

    def compared(self, names: list[str], step: str, at: int, *, more: bool) -> str:
        if step == "o" and more:
            text = ngettext(
                "%(names)s is ranked number %(at)s on more ballots",
                "%(names)s are ranked number %(at)s on more ballots",
                len(names),
            )
        elif step == "o":
            text = ngettext(
                "%(names)s is ranked number %(at)s on fewer ballots",
                "%(names)s are ranked number %(at)s on fewer ballots",
                len(names),
            )
        elif more:
            text = ngettext(
                "%(names)s had more votes at %(at)s", "%(names)s had more votes at %(at)s", len(names)
            )
        else:
            text = ngettext(
                "%(names)s had fewer votes at %(at)s", "%(names)s had fewer votes at %(at)s", len(names)
            )
        return text % {"names": listed(names), "at": at if step == "o" else round_name(self.result, at)}

    def transfer(self, transfer: Transfer) -> Iterator[str]:
        amount = sum(transfer["from"].values())
        if not amount:
            if not self.count["eliminated"] and self.result["method"] != "meek":
                yield _("There is no surplus to pass on.")
            elif not self.count["eliminated"]:
                yield _("The winners' shares are lowered too little to move any vote.")
            return
        order = names_in_rounds(self.result).index
        shares = sorted(transfer["to"].items(), key=lambda share: (-share[1], order(share[0])))
        sources = [name for name in [*self.count["kept"], *self.count["elected"]] if name in transfer["from"]]
        yield self.movement(transfer, amount) % {
            "number": figure(amount, self.places) if self.count["eliminated"] else self.figure(amount),
            "names": listed(sources),
            "gains": gains((name, self.figure(gain)) for name, gain in shares),
        }
        if not shares:
            return
        if transfer["exhausted"] >= 0.005:
            yield _(
                "Ballots worth %(votes)s have no preference left.",
                votes=votes(transfer["exhausted"], self.places),
            )
        if transfer["shared"]:
            yield _(
                "Of this, %(number)s goes in equal shares to equal preferences.",
                number=self.figure(transfer["shared"]),
            )

    def movement(self, transfer: Transfer, amount: float) -> str:
        """The message that says what passes on, or cannot."""
        if self.count["eliminated"]:
            form = plural_form(amount, self.places)
            # Said of one candidate or of several, so the pronoun fits either.
            if transfer["to"]:
                return ngettext(
                    "Their %(number)s vote passes on: %(gains)s.",
                    "Their %(number)s votes pass on: %(gains)s.",
                    form,
                )
            return ngettext(
                "Their %(number)s vote cannot pass on, because those ballots have no preference left.",
                "Their %(number)s votes cannot pass on, because those ballots have no preference left.",
                form,
            )
        if list(transfer["from"]) == self.count["elected"] and len(transfer["from"]) == 1:
            if transfer["to"]:
                return _("The surplus of %(number)s passes on: %(gains)s.")
            return _(
                "The surplus of %(number)s cannot pass on, because those ballots have no preference left."
            )
        if transfer["to"]:
            return _("A surplus of %(number)s from %(names)s passes on: %(gains)s.")
        return _(
            "A surplus of %(number)s from %(names)s cannot pass on, because those ballots have no preference "
            "left."
        )


def gains(shares: Iterable[tuple[str, str]]) -> str:
    """Such as "3 to Ash and 1 to Elm"."""
    return listed(_("%(number)s to %(name)s", number=number, name=name) for name, number in shares)
