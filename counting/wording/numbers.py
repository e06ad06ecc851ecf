"""Writing a result's numbers with enough decimals that no decision looks like a tie when it was not."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from counting.arithmetic import Margin
from counting.result_types import Stored, has_rounds, has_totals, is_head_to_head, is_motion
from counting.wording.language import gettext as _
from counting.wording.language import ngettext

_FEWEST_DECIMALS = 2
_MOST_DECIMALS = 15


@dataclass(frozen=True)
class Precision:
    """Whole numbers are whole, the `close` ones have `places` decimals, and the rest have two."""

    close: frozenset[float] = frozenset()
    places: int = _FEWEST_DECIMALS

    def of(self, value: float) -> int:
        if value in self.close:
            return 0 if round(value, self.places) % 1 == 0 else self.places
        return 0 if round(value, 9) % 1 == 0 else _FEWEST_DECIMALS


USUAL = Precision()


def precision(result: Stored) -> Precision:
    """Tells apart the numbers that the count found unequal, but which look alike to two decimals."""
    margin = Margin.of(result["valid"])
    close: set[float] = set()
    for compared in _compared(result):
        for _rounded, numbers in groupby(sorted(compared), lambda number: round(number, _FEWEST_DECIMALS)):
            alike = list(numbers)
            if margin.exceeds(alike[-1], alike[0]):
                close.update(alike)
    return Precision(frozenset(close), decimals(result)) if close else USUAL


def decimals(result: Stored) -> int:
    """The fewest decimals, from two, at which the numbers that the count found unequal look unequal."""
    margin = Margin.of(result["valid"])
    close = [
        (low, high)
        for compared in _compared(result)
        for low, high in pairwise(sorted(compared))
        if margin.exceeds(high, low) and high - low < 1
    ]
    for places in range(_FEWEST_DECIMALS, _MOST_DECIMALS):
        if all(round(low, places) != round(high, places) for low, high in close):
            return places
    return _MOST_DECIMALS


def figure(value: float, places: Precision | int = USUAL) -> str:
    """A number for a sentence: 5, 1.50 or 8,086. A number of `places` is the most, as for a setting."""
    return localised(plain_figure(value, places))


def plain_figure(value: float, places: Precision | int = USUAL) -> str:
    """`figure` as English writes it."""
    if isinstance(places, Precision):
        return f"{value:z,.{places.of(value)}f}"
    text = f"{value:z,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def separators() -> dict[int, str]:
    """For `str.translate`: the reader's marks between thousands and before decimals."""
    # Translators: only the two marks change.
    sample = _("1,234.5")
    return {ord(","): sample[1], ord("."): sample[-2]}


def localised(number: str) -> str:
    return number.translate(separators())


def plural_form(value: float, places: Precision | int = USUAL) -> int:
    """A whole number that takes the same form of a noun as the value. In French 1.5 is singular, like 0."""
    return 1 if plain_figure(value, places) == "1" else 0 if value < 2 else round(value)


def gap(size: float) -> str:
    """A difference that decided something, which must not look like none."""
    return figure(size) if size >= 0.005 else figure(float(f"{size:.1g}"), _MOST_DECIMALS)


def votes(value: float, places: Precision | int = USUAL) -> str:
    return ngettext(
        "%(number)s vote", "%(number)s votes", plural_form(value, places), number=figure(value, places)
    )


def points(value: float, places: Precision | int = USUAL) -> str:
    return ngettext(
        "%(number)s point", "%(number)s points", plural_form(value, places), number=figure(value, places)
    )


def approvals(value: float, places: Precision | int = USUAL) -> str:
    return ngettext(
        "%(number)s approval",
        "%(number)s approvals",
        plural_form(value, places),
        number=figure(value, places),
    )


def ballots(value: float, places: Precision | int = USUAL) -> str:
    return ngettext(
        "%(number)s ballot", "%(number)s ballots", plural_form(value, places), number=figure(value, places)
    )


def seats(number: int) -> str:
    return ngettext("%(seats)s seat", "%(seats)s seats", number, seats=figure(number))


def _compared(result: Stored) -> Iterator[list[float]]:
    """Each set of numbers that the count compared with one another."""
    if has_rounds(result):
        yield from ([count["quota"], *count["totals"].values()] for count in result["rounds"])
    elif is_head_to_head(result):
        for table in (result["pairwise"], result.get("strengths", {})):
            for one, row in table.items():
                yield from ([weight, table[other][one]] for other, weight in row.items())
    else:
        yield [*result["totals"].values(), result["needed"] if is_motion(result) else 0]
        if has_totals(result):
            yield from ([*final["votes"].values()] for final in result.get("finals", ()))
            if result["options"].get("needs_majority"):
                yield [*result["totals"].values(), result["valid"] / 2]
