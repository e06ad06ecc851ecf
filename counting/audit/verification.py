"""Checks an audit bundle: its hashes, its seed, its totals, and a fresh count of its ballots."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import IO, Any

from counting import BallotFileError, OptionError
from counting.arithmetic import Margin
from counting.attendance import is_quorate
from counting.audit import bundle, format_1, opening
from counting.audit.archive import Archive, BundleError, DamagedBundle
from counting.audit.bundle import read_contest, read_json
from counting.election import Contest, Undecided, count_in_order, is_declared
from counting.quorum import quorum_met, totals_of
from counting.result_types import Outcome
from counting.wording.outcome import missed_quorum, voted_in_full

MOST_SHOWN = 5
MOST_BYTES_KEPT = 200_000_000


@dataclass
class _Contests:
    """Read afresh for each pass, so that the ballots of a large election are never all in memory."""

    files: Archive
    rules: list[dict[str, Any]]

    def __iter__(self) -> Iterator[Contest]:
        for number, rules in enumerate(self.rules, 1):
            yield read_contest(self.files, bundle.ballots_file(number), rules)


@dataclass
class Verification:
    manifest_hash: str
    # What was checked → what differs; nothing, where it all agrees.
    checks: dict[str, list[str]] = field(default_factory=dict)
    missed_quorum: str = ""
    # Sentences, where some voted by proxy or some contests were for sections.
    turnouts: list[str] = field(default_factory=list)
    # What voters were shown. There is none for a counted file, and release 1.0.0 made only the first.
    seed_hash: str = ""
    contests_hash: str = ""
    # The contests as recounted.
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        return not any(self.checks.values())

    def check(self, what: str, faults: Iterable[str]) -> None:
        self.checks[what] = list(islice(faults, MOST_SHOWN))


def verify(source: Path | IO[bytes]) -> Verification:
    """Raises BundleError only if there is no manifest to check against, or no way to check it."""
    with closing(Archive(source)) as files:
        files.check()
        if bundle.MANIFEST not in files.sizes:
            raise BundleError(f"This is not an audit bundle: it has no {bundle.MANIFEST}.")
        with suppress(MemoryError):
            return _verify(files)
    raise BundleError("There is not enough memory here to check this bundle. Try a larger machine.")


def _verify(files: Archive) -> Verification:
    found = Verification(files.sha256(bundle.MANIFEST))
    try:
        found.check("The files match the manifest", _hash_faults(files))
        if found.agrees:
            _check_contents(files, found)
    except DamagedBundle:
        raise
    except Undecided as tie:
        found.check("A recount gives the stored result", [f"{tie} The bundle has no casting vote for that."])
    except (BundleError, BallotFileError, OptionError) as error:
        found.check("The files can be read", [str(error)])
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError) as error:
        found.check("The files can be read", [f"Something is missing or of the wrong kind: {error}."])
    return found


def _hash_faults(files: Archive) -> Iterator[str]:
    listed = read_json(files, bundle.MANIFEST)["files"]
    for name in sorted((listed.keys() | files.sizes.keys()) - {bundle.MANIFEST}):
        if name not in files.sizes:
            yield f"{name} is missing."
        elif name not in listed:
            yield f"{name} is not in the manifest."
        elif files.sha256(name) != listed[name]:
            yield f"{name} has been changed: its SHA-256 is not the manifest's."


def _check_contents(files: Archive, found: Verification) -> None:
    election, log, results = (read_json(files, name) for name in (bundle.ELECTION, bundle.LOG, bundle.RESULT))
    version = election["format"]
    if not version == log["format"] == results["format"]:
        raise BundleError("The bundle's files are of different formats.")
    contests: Iterable[Contest] = _Contests(files, election["contests"])
    if len(election["contests"]) == 1 or sum(files.sizes.values()) < MOST_BYTES_KEPT:
        contests = list(contests)
    for rules in election["contests"] if version == 1 else ():
        if unknown := format_1.unknown_rules(rules["options"]) + [
            key for key in bundle.LATER_RULES if key in rules
        ]:
            raise BundleError(f'{bundle.ELECTION} names "{unknown[0]}", which its format does not have.')
    if version == 1 and "meeting" in election:
        raise BundleError(f'{bundle.ELECTION} names "meeting", which its format does not have.')
    if "sectional" in election and bundle.OPENING not in files.sizes:
        raise BundleError(f"Some contests are for sections, but there is no {bundle.OPENING} to say which.")
    found.check("The seed matches its hash", _seed_faults(election, log["entries"]))
    if election["electorate"] != "file" or any(entry["action"] == "opened" for entry in log["entries"]):
        _check_opening(files, election, log["entries"], found)
    # A counted file has no roll and no receipts.
    if election["electorate"] != "file":
        receipts = files.read(bundle.RECEIPTS).decode().split()
        found.check(
            "Ballots, receipts, papers and turnout agree", _total_faults(election, contests, receipts)
        )
    if (
        any(each["action"] == "paper_taken_back" for each in log["entries"])
        or "papers_taken_back" in election
    ):
        found.check(
            "The papers taken back are those in the log", _taken_back_faults(election, log["entries"])
        )
    if any(rules.get("casting_votes") for rules in election["contests"]):
        found.check("The casting votes are those in the log", _casting_vote_faults(contests, log["entries"]))
    if version > 1 and election["turnout"]:
        found.check("The quorum is judged rightly", _quorum_faults(election))
    found.missed_quorum = missed_quorum(election)
    in_office = election["meeting"]["in_office"] if "meeting" in election else ()
    found.outcomes = [outcome for _result, outcome in count_in_order(contests, election["seed"], in_office)]
    found.turnouts = _turnouts(election, found.outcomes)
    recounted = [format_1.as_stored(outcome) if version == 1 else outcome for outcome in found.outcomes]
    found.check("A recount gives the stored result", _result_faults(results["contests"], recounted))


def _turnouts(election: dict[str, Any], outcomes: Sequence[Outcome]) -> list[str]:
    sectional = election.get("sectional", ())
    if not sectional and not (election["turnout"] or {}).get("by_proxy"):
        return []
    own = [each for each in sectional if not outcomes[each["number"] - 1]["unopposed"]]
    return [
        f"Turnout: {voted_in_full(election)}.",
        *(f"Turnout of {each['title']}: {voted_in_full(each)}." for each in own),
    ]


def _check_opening(
    files: Archive, election: dict[str, Any], log: list[dict[str, Any]], found: Verification
) -> None:
    found.seed_hash, record = election["seed_hash"], None
    if bundle.OPENING in files.sizes or opening.is_promised(log):
        what = "The contests are those that were opened"
        if bundle.OPENING not in files.sizes:
            found.check(what, [f"{bundle.OPENING} is missing, though the opening logged its hash."])
        else:
            record, found.contests_hash = read_json(files, bundle.OPENING), files.sha256(bundle.OPENING)
            if _was_announced(log, "contests_hash", found.contests_hash):
                found.check(what, opening.rule_faults(election, record))
            else:
                found.check(what, [f"{bundle.OPENING} is not the one whose hash was logged at the opening."])
    found.check(
        "Each withdrawal and correction is in the log", opening.amendment_faults(election, record, log)
    )


def _seed_faults(election: dict[str, Any], log: list[dict[str, Any]]) -> Iterator[str]:
    digest = bundle.sha256(election["seed"].encode())
    if digest != election["seed_hash"]:
        yield f"The seed's SHA-256 is {digest}, not {election['seed_hash']}."
    if election["electorate"] != "file" and not _was_announced(log, "seed_hash", digest):
        yield "The seed is not the one whose hash was logged at the opening."


def _was_announced(log: list[dict[str, Any]], name: str, digest: str) -> bool:
    """An entry that release 1.0.0 wrote has its sentence alone."""
    return any(
        digest in entry["text"] and (not entry.get("data") or entry["data"][name] == digest)
        for entry in log
        if entry["action"] == "opened"
    )


def _total_faults(
    election: dict[str, Any], contests: Iterable[Contest], receipts: list[str]
) -> Iterator[str]:
    turnout = election["turnout"]
    if len(set(receipts)) != len(receipts):
        yield "A receipt is listed twice."
    if len(receipts) != (online := turnout["voted"] - turnout["on_paper"]):
        yield f"There are {len(receipts)} receipts, but {online} people voted online."
    yield from _turnout_faults(election)
    for number, contest in enumerate(contests, 1):
        ballots, totals = contest.ballots, totals_of(election, number)
        if is_declared(ballots.candidates, contest.options, contest.if_unopposed):
            if len(ballots.marks):
                yield f'"{ballots.title}" was declared unopposed, but has ballots.'
            continue
        if totals is not election:
            yield from (f'"{ballots.title}": {fault}' for fault in _turnout_faults(totals, turnout))
        own, papers = totals["turnout"], totals["papers"]
        online, unreturned = own["voted"] - own["on_paper"], own["on_paper"] - papers
        if len(ballots.marks) != online + papers:
            yield (
                f'"{ballots.title}" has {len(ballots.marks)} ballots, '
                f"but {online} people voted online and there were {papers} papers."
            )
        elif not math.isclose(ballots.total, weight := own["voted_weight"] - unreturned):
            yield f'The ballots of "{ballots.title}" weigh {ballots.total:g}, but their voters {weight:g}.'


def _turnout_faults(totals: Mapping[str, Any], whole: Mapping[str, Any] | None = None) -> Iterator[str]:
    """`whole` is the election's turnout, where these are a contest's totals."""
    turnout, papers = totals["turnout"], totals["papers"]
    if not 0 <= papers <= turnout["on_paper"]:
        yield f"{papers} papers were counted, but {turnout['on_paper']} were handed out."
    if turnout["eligible"] is not None and turnout["voted"] > turnout["eligible"]:
        yield f"{turnout['voted']} people voted, but only {turnout['eligible']} were eligible."
    if not 0 <= turnout.get("by_proxy", 0) <= turnout["voted"]:
        yield f"{turnout['by_proxy']} voted by proxy, but {turnout['voted']} voted in all."
    for name in ("eligible", "voted", "on_paper", "by_proxy"):
        if whole and turnout[name] > whole[name]:
            yield f"{name} is {turnout[name]}, but only {whole[name]} in the whole election."


def _taken_back_faults(election: dict[str, Any], log: list[dict[str, Any]]) -> Iterator[str]:
    actions = Counter(entry["action"] for entry in log)
    logged, stated = actions["paper_taken_back"], election.get("papers_taken_back", 0)
    if stated != logged:
        yield f"{stated} papers are said to have been taken back, but the log has {logged}."
    out, on_paper = actions["paper_handed_out"] - logged, election["turnout"]["on_paper"]
    if out != on_paper:
        yield f"The log leaves {out} voters with papers, but the turnout has {on_paper}."


def _casting_vote_faults(contests: Iterable[Contest], log: list[dict[str, Any]]) -> Iterator[str]:
    logged = [
        (entry["data"]["order"], entry["data"]["note"]) for entry in log if entry["action"] == "tie_decided"
    ]
    if logged != [(vote["order"], vote["note"]) for contest in contests for vote in contest.casting_votes]:
        yield "The casting votes that were counted are not those that were logged."


def _quorum_faults(election: dict[str, Any]) -> Iterator[str]:
    attendance = election.get("meeting", {}).get("attendance")
    if attendance and attendance["quorum_met"] != (quorate := is_quorate(attendance)):
        yield f"The attendance has quorum_met {attendance['quorum_met']}, but its figures give {quorate}."
    for totals in (election, *election.get("sectional", ())):
        stated, found = totals["turnout"]["quorum_met"], quorum_met(totals["turnout"], totals["papers"])
        if stated != found:
            where = "" if totals is election else f' in "{totals["title"]}"'
            yield f"The bundle says that quorum_met is {stated}{where}, but its figures give {found}."


def _result_faults(stored: list[dict[str, Any]], recounted: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    if len(stored) != len(recounted):
        yield f"There are results for {len(stored)} contests, and ballots for {len(recounted)}."
    for old, new in zip(stored, recounted, strict=False):
        result = new["result"]
        # Ballots in another order add up with other rounding, and scores multiply it.
        margin = Margin.of(1000 * (result["valid"] + result["invalid"]))
        yield from _differences(old, new, margin, f'"{new["title"]}"')


def _differences(stored: Any, recounted: Any, margin: Margin, place: str) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(recounted, dict):
        for key in recounted | stored:
            old, new = stored.get(key, "nothing"), recounted.get(key, "nothing")
            yield from _differences(old, new, margin, f"{place} → {key}")
    elif isinstance(stored, list) and isinstance(recounted, list) and _same_tables(stored, recounted):
        for number, (old, new) in enumerate(zip(stored, recounted, strict=True), 1):
            yield from _differences(old, new, margin, f"{place} {number}")
    elif not _same(stored, recounted, margin):
        yield f"{place}: the bundle says {str(stored)[:120]}, the recount {str(recounted)[:120]}."


def _same_tables(one: list[Any], other: list[Any]) -> bool:
    """Whether to compare entry by entry. Lists of names read better whole."""
    return len(one) == len(other) and not all(isinstance(entry, str) for entry in other)


def _same(one: Any, other: Any, margin: Margin) -> bool:
    if {type(one), type(other)} <= {int, float}:
        return margin.equal(one, other) or math.isclose(one, other, rel_tol=1e-12)
    return one == other
