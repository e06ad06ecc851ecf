"""Candidates who are not people: "Abstain", or "None of the above"."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from counting.ballots.corrections import remove_candidates
from counting.formats.layout import Answer, Doubt, Layout
from counting.formats.readers.ballot_file import Contest
from counting.formats.text import caseless, fold, quote, vocabulary
from counting.methods.registry import METHODS

_ABSTAIN = vocabulary(
    """abstain, abstains, abstained, abstaining, abstention, I abstain, blank, blank vote, blank ballot,
    no vote, no opinion, no preference, vote blanc, bulletin blanc, je m'abstiens, m'abstenir,
    s'abstenir, sans avis, Enthaltung, Stimmenthaltung, enthalten, ich enthalte mich,
    abstención, abstenerse, abstenerme, me abstengo, en blanco, voto en blanco"""
)
_REOPEN = vocabulary(
    """re-open, reopen, re-open nominations, reopen nominations, re-open nomination, reopen nomination,
    re-open the nominations, none, none of the above, none of these, none of them, none of the candidates,
    none of these candidates, nobody, no one, neither, no candidate, no confidence, against all,
    aucun, aucune, aucun candidat, aucun des candidats, aucun de ces candidats, aucune de ces réponses,
    aucun des deux, personne, rouvrir les candidatures, réouverture des candidatures,
    keiner, keine, niemand, keiner davon, keine davon, keiner der Kandidaten, keiner der Genannten,
    keine der Genannten, keiner von beiden, Kandidaturen neu ausschreiben, neu ausschreiben,
    ninguno, ninguna, nadie, ninguno de los anteriores, ninguna de las anteriores,
    ninguno de los candidatos, reabrir candidaturas, reabrir las candidaturas"""
)
# In capitals only: Ron is a name.
_ACRONYMS = ("RON", "NOTA")


def meaning(name: str) -> Literal["abstain", "reopen"] | None:
    """What the name really stands for. None if it may be a candidate's."""
    for part in name.replace(")", "(").split("("):  # as in "Re-open nominations (RON)"
        if part.replace(".", "").strip() in _ACRONYMS or fold(part) in _REOPEN:
            return "reopen"
        if fold(part) in _ABSTAIN:
            return "abstain"
        if part.strip():
            return None  # "Ann Lee (none)" is a person
    return None


def as_no_mark(name: str) -> dict[str, Any]:
    """The change to a layout that makes a candidate's marks no marks."""
    return {"words": {name: "blank"}}


def without_blanks(contest: Contest, given: Layout) -> Contest:
    """Take out the candidates whose names the layout calls blank. The ranks below theirs move up."""
    blank = {caseless(word) for word, means in given.words.items() if means == "blank"}
    ballots = contest.ballots
    for name in [name for name in ballots.candidates if caseless(name) in blank]:
        gone = ballots.marks[:, [ballots.candidates.index(name)]]
        ballots = remove_candidates(ballots, [name], renumber=False)
        if contest.ballot_type == "ranked":
            leaves_gap = (gone > 0) & ~(ballots.marks == gone).any(axis=1, keepdims=True)
            marks = np.asfortranarray(ballots.marks - (leaves_gap & (ballots.marks > gone)))
            marks.flags.writeable = False
            ballots = replace(ballots, marks=marks)
    return replace(contest, ballots=ballots)


def without_blank_withdrawals(options: Mapping[str, Any], contest: Contest) -> dict[str, Any]:
    """A caller may withdraw "None" to be rid of it, though it was read as no mark and does not stand."""
    if not isinstance(names := options.get("withdrawn"), list):
        return dict(options)
    blank = [word for word, means in contest.layout.words.items() if means == "blank"]
    return {**options, "withdrawn": [name for name in names if name not in blank]}


def unsettled(candidates: list[str], options: Mapping[str, Any]) -> dict[str, str]:
    """Those who would be counted as people under these options, and what each stands for."""
    method = METHODS.get(str(options.get("method") or "stv"))
    may_reopen = method and "reopen" in method.options and not options.get("reopen")
    standing = [name for name in candidates if name not in (options.get("withdrawn") or [])]
    meanings = {name: meaning(name) for name in standing}
    return {name: each for name, each in meanings.items() if each == "abstain" or (each and may_reopen)}


def notices(candidates: list[str], options: Mapping[str, Any], reopen_option: str) -> list[str]:
    """`reopen_option` is how the caller spells that option."""
    found = []
    for name, means in unsettled(candidates, options).items():
        counted = f"{quote(name)} was counted as a candidate, who can win a seat."
        if means == "reopen":
            found.append(f"{counted} To leave such a seat empty, give that name as {reopen_option}.")
        else:
            answers = [Answer("A candidate", {}), Answer("No mark", as_no_mark(name))]
            found.append(str(Doubt(counted, answers)))
    return found
