"""The parts of the paper's summary of a result."""

from counting.groups.constraints import describe
from counting.methods.registry import METHODS
from counting.result_types import Stored, is_head_to_head, is_motion, reopen_names
from counting.tables.layouts import cross, reserved
from counting.tables.table import Cell, Table
from counting.wording.chosen import reworded
from counting.wording.language import gettext as _
from counting.wording.numbers import ballots, decimals, figure


def heading(result: Stored) -> str:
    equal = " with equal preferences" if result["options"].get("equal_ranks") else ""
    return f"Results of {METHODS[result['method']].title}{equal}"


def facts(result: Stored) -> list[tuple[str, str]]:
    """The labelled numbers above the table."""
    places = decimals(result)
    numbers = {"Number of valid votes": result["valid"], "Number of invalid votes": result["invalid"]}
    if result["blank"]:
        numbers["Of which blank"] = result["blank"]
    if METHODS[result["method"]].ballot != "motion":
        numbers |= {
            "Number of candidates": len(result["candidates"]) - bool(reopen_names(result)),
            "Number of seats": result["seats"],
        }
    if result["vacant"]:
        numbers["Number of vacant seats"] = result["vacant"]
    if result.get("reopened"):
        numbers["Number of seats re-opened"] = result["reopened"]
    groups = result["options"].get("groups", ())
    eligible = reserved(result)
    # Where groups overlap, one winner can fill several minimums, so their sum would mislead.
    if eligible and len(eligible) == sum(len(group["members"]) for group in groups if group["min"]):
        numbers["Number of reserved seats"] = sum(group["min"] for group in groups)
    if eligible:
        numbers["Eligible for reserved seats"] = len(eligible)
    rows = [(reworded(label), figure(number, places).replace(",", "")) for label, number in numbers.items()]
    rows += [(group["name"], describe(group)) for group in groups]
    rows += [("Conflict of interest", sentence) for sentence in recusals(result)]
    return [*rows, ("Withdrawn", ", ".join(result["withdrawn"]))] if result["withdrawn"] else rows


def recusals(result: Stored) -> list[str]:
    """For each candidate from whom voters recused, what was filled in."""
    sentences = []
    for name, recusal in result.get("recusals", {}).items():
        value = recusal["filled_with"]
        if value is None and is_head_to_head(result):
            text = _("%(name)s was a conflict of interest on %(ballots)s, and was not compared.")
        elif value is None:
            text = _("%(name)s was a conflict of interest on %(ballots)s, and was left unranked.")
        elif METHODS[result["method"]].ballot == "score":
            text = _(
                "%(name)s was a conflict of interest on %(ballots)s, and was given the other voters' average "
                "score, %(number)s."
            )
        else:
            text = _(
                "%(name)s was a conflict of interest on %(ballots)s, and was placed at the other voters' "
                "middle rank, %(number)s, unless the ballot stopped sooner."
            )
        sentences.append(
            text % {"name": name, "ballots": ballots(recusal["ballots"]), "number": figure(value or 0)}
        )
    return sentences


def counts_table(result: Stored) -> Table:
    """The method's own table: the counts, the totals, or the head-to-head wins."""
    return METHODS[result["method"]].module.table(result)


def ranking_table(result: Stored) -> Table:
    rows: list[list[Cell]] = [
        [rank, name, cross(name in result["elected"])] for rank, name in enumerate(result["ranking"], 1)
    ]
    return Table("Complete ranking", ["Rank", _("Candidate"), _("Elected")], rows)


def verdict(result: Stored) -> str:
    if is_motion(result):
        return "The motion is carried." if result["carried"] else "The motion is not carried."
    return f"{_('Elected')}: {', '.join(result['elected']) or _('nobody')}"
