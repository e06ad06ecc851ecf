"""The ballot's instructions: what to mark in a contest, and how it is counted."""

from ballots import error_messages
from counting.election import OF_ALL_VOTERS
from counting.wording import numbers
from counting.wording.chosen import in_its_words
from counting.wording.language import gettext as _
from counting.wording.language import gettext_noop, ngettext
from elections import rules
from elections.models import Contest

_TRANSFERS = gettext_noop(
    "Your vote goes to your first choice. A candidate who reaches the quota, the number of votes that wins "
    "a seat, is elected, and the part of your vote that they do not need moves to your next choice. "
    "When nobody reaches it, the candidate with the fewest votes drops out and their votes move on."
)
_HEAD_TO_HEAD = gettext_noop(
    "In each pair of candidates, your vote goes to the one you ranked higher. Anyone you rank is above "
    "everyone you leave out. Ranking a further candidate can sometimes help them beat one you prefer."
)
# One sentence, and more on request. A method that is not listed is explained by its own description.
_METHODS = {
    "stv": (gettext_noop("Counted by the single transferable vote."), _TRANSFERS),
    "scottish": (gettext_noop("Counted by the single transferable vote, under Scottish rules."), _TRANSFERS),
    "meek": (gettext_noop("Counted by the single transferable vote, under Meek's rules."), _TRANSFERS),
    "ers97": (
        gettext_noop("Counted by the single transferable vote, under the Electoral Reform Society's rules."),
        _TRANSFERS,
    ),
    "two-round": (
        gettext_noop("If nobody has a majority of first choices, the top two meet in a runoff."),
        gettext_noop("You vote only once. In the runoff, your vote goes to the finalist you ranked higher."),
    ),
    "condorcet": (gettext_noop("Whoever beats every rival head to head wins."), _HEAD_TO_HEAD),
    "schulze": (gettext_noop("Candidates are compared head to head, by the Schulze method."), _HEAD_TO_HEAD),
    "minimax": (gettext_noop("Head to head, whoever has the smallest worst defeat wins."), _HEAD_TO_HEAD),
    "condorcet-irv": (
        gettext_noop("Those with the fewest first choices drop out until one beats the rest head to head."),
        _HEAD_TO_HEAD,
    ),
    "borda": (gettext_noop("A candidate gets a point for each rival that you put below them."), ""),
    "block": (gettext_noop("Each tick is one vote, and the most votes win."), ""),
    "star": (
        gettext_noop(
            "The two best totals meet in a runoff, where your vote goes to the one you scored higher."
        ),
        "",
    ),
    "plurality": (gettext_noop("The most votes win."), ""),
    "approval": (gettext_noop("Each tick is one vote, and the most votes win."), ""),
    "score": (gettext_noop("The scores are added up, and the best totals win."), ""),
    "motion": (gettext_noop("Abstentions count neither for nor against."), ""),
}
_MAJORITIES = {
    "simple": gettext_noop("The motion needs more votes for than against."),
    "2/3": gettext_noop("The motion needs at least two thirds of the votes for and against."),
    "3/4": gettext_noop("The motion needs at least three quarters of the votes for and against."),
}


@in_its_words
def seats(contest: Contest) -> str:
    return numbers.seats(contest.seats)


@in_its_words
def not_ranked(contest: Contest, others: int) -> str:
    return ngettext(
        "%(others)s candidate is not ranked.", "%(others)s candidates are not ranked.", others, others=others
    )


@in_its_words
def on_recusal(contest: Contest) -> str:
    return _(
        "If you may not judge a candidate, tick the conflict of interest beside them. The other voters' "
        "marks then stand for yours, which may put them above your own choices."
    )


@in_its_words
def instruction(contest: Contest) -> str:
    options = rules.ballot_options(contest)
    match contest.method.ballot:
        case "ranked":
            least = options.get("min_preferences", 1)
            return (
                error_messages.rank_at_least(least) if least > 1 else _("Rank as many or as few as you like.")
            )
        case "approve":
            most = options.get("max_approvals")
            return error_messages.tick_at_most(most) if most else _("Tick every candidate you approve of.")
        case "score" if options.get("lowest_wins"):
            text = _("Give scores from 1 (best) to %(top)d (worst). Anyone you leave out gets %(top)d.")
            return text % {"top": options["max_score"]}
        case "score":
            text = _("Give scores from 0 (worst) to %(top)d (best). Anyone you leave out gets 0.")
            budget = f" {error_messages.share_out(options['budget'])}" if options.get("budget") else ""
            return text % {"top": options["max_score"]} + budget
        case "motion":
            return _majority(options["majority"], options["of"])
        case _:
            return _("Choose one only.")


def _majority(majority: str, of: str | float) -> str:
    if of == "votes" and majority in _MAJORITIES:
        return _(_MAJORITIES[majority])
    share = _("more than half") if majority == "simple" else _("at least %s") % majority
    if of == "votes":
        return _("The motion needs %s of the votes for and against.") % share
    if of == "ballots":
        return _("The motion needs %s of all the ballots cast.") % share
    if of in OF_ALL_VOTERS:
        return _("The motion needs the votes of %s of all who may vote.") % share
    return _("The motion needs %(share)s of %(votes)s votes.") % {"share": share, "votes": f"{of:.10g}"}


@in_its_words
def how_counted(contest: Contest) -> str:
    method = contest.method
    sentence = _(_METHODS[method.name][0]) if method.name in _METHODS else method.description
    if contest.options.get("of", "votes") != "votes":
        return _("An abstention has the same effect as a vote against.")
    if contest.options.get("needs_majority"):
        sentence += " " + _("A winner needs more than half of the valid ballots.")
    if not method.later_no_harm:
        return sentence
    # Equal ranks and reserved seats keep the promise: a ballot is not read past a candidate who is still
    # in the count. The one exception is the tie-break that compares candidates' second and later ranks.
    if "ties" in method.options:
        return sentence + " " + _("Later preferences never harm earlier ones, except in settling a tie.")
    return sentence + " " + _("Later preferences never harm earlier ones.")


@in_its_words
def more_on_counting(contest: Contest) -> list[str]:
    more = _METHODS.get(contest.method.name, ("", ""))[1]
    paragraphs = [_(more)] if more else []
    if contest.options.get("unranked") == "ignored":
        paragraphs = [
            _(
                "In each pair of candidates, your vote goes to the one you ranked higher. Leaving someone "
                "out means that you have no opinion, and neither helps nor harms them."
            )
        ]
    if contest.options.get("equal_ranks"):
        paragraphs.append(
            _(
                "Candidates you rank equally share your vote, so each gets less of it than they would "
                "alone. When one of them is elected or drops out, the others share what is left."
            )
        )
    return paragraphs


@in_its_words
def reserved_seats(contest: Contest) -> list[tuple[str, str]]:
    """Each group's name and its rule, as eased by any withdrawals, or because too few stood."""
    found = []
    for as_set, group in zip(rules.groups_as_set(contest), rules.groups_now(contest), strict=True):
        vacant = as_set["min"] - len(as_set["members"])
        sentences = [_limits(group["min"], group.get("max"))] if as_set["members"] or vacant <= 0 else []
        if vacant > 0:
            text = ngettext(
                "%d reserved seat stays vacant, as too few stood.",
                "%d reserved seats stay vacant, as too few stood.",
                vacant,
            )
            sentences.append(text % vacant)
        found.append((group["name"], " ".join(sentences)))
    return found


def _limits(least: int, most: int | None) -> str:
    if most is None:
        if not least:
            return _("No seat is reserved.")
        return ngettext("At least %d seat.", "At least %d seats.", least) % least
    if not least:
        return ngettext("At most %d seat.", "At most %d seats.", most) % most
    if least == most:
        return ngettext("Exactly %d seat.", "Exactly %d seats.", most) % most
    return _("From %(least)d to %(most)d seats.") % {"least": least, "most": most}
