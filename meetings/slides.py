"""What the projector shows of a vote. A slide for one count is made from that count and the earlier ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from django.utils.text import Truncator
from django.utils.translation import get_language

from ballots import instructions
from counting.quorum import totals_of
from counting.result_types import ByName, Outcome, Round, has_rounds, reopen_names
from counting.wording.chosen import choosing, in_its_words, says_chosen
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.numbers import figure, precision, seats
from counting.wording.outcome import missed_quorum, runoff_title, voted
from counting.wording.phrases import labelled, listed, round_name, single_stops
from elections import contest_cache, rules
from elections.candidate_order import in_ballot_order
from elections.models import Contest, Election, State
from meetings import presentation
from results import casting_votes
from results.count_status import Progress, progress
from results.dashboard.charts import quota_word
from results.dashboard.contest_context import ContestContext
from results.dashboard.markup import isolating
from results.dashboard.standings import Standing
from results.language import is_english, own_name, with_own_names

ONE_COLUMN = 7  # rows
# Beyond this many bars, those who trail are summed up in a line.
MOST_BARS = 24
# In characters. More names than this are counted instead, since the bars mark them.
LONGEST_NAMES = 120
LONGEST_NOTE = 300


@dataclass(frozen=True)
class Question:
    title: str  # empty where the heading says it
    wording: str  # Markdown
    choices: Sequence[str] = ()
    rule: str = ""


@dataclass(frozen=True)
class Bar:
    name: str
    value: float
    shown: str
    fate: str = ""  # elected, excluded, for or against
    label: str = ""
    is_news: bool = False  # this step settled their fate
    gain: float = 0  # since the previous count

    @property
    def change(self) -> str:
        size = figure(abs(self.gain))
        return f"{'+' if self.gain > 0 else '−'}{size}" if abs(self.gain) >= 0.005 else ""


@dataclass(frozen=True)
class Slide:
    kind: str  # question, waiting, count or result
    stage: str
    heading: str
    sentence: str = ""
    no_quorum: str = ""
    warnings: Sequence[str] = ()
    questions: Sequence[Question] = ()
    bars: Sequence[Bar] = ()
    winners: Sequence[Standing] = ()  # in place of bars
    mark: float | None = None  # the number that wins
    mark_label: str = ""
    measure: str = ""
    notes: Sequence[str] = ()
    turnout: str = ""

    @cached_property
    def _longest(self) -> float:
        return max([self.mark or 0, *(bar.value for bar in self.bars)]) or 1

    def _width(self, value: float) -> str:
        # Short of the edge, where the mark would be cut in half.
        return f"{99 * value / self._longest:.2f}%"

    @property
    def mark_at(self) -> str:
        return self._width(self.mark or 0)

    def drawn(self) -> list[tuple[Bar, str, str]]:
        """Each bar with its width and, if it has just grown, the width that it had."""
        return [
            (bar, self._width(bar.value), self._width(bar.value - bar.gain) if bar.gain > 0 else "")
            for bar in self.bars
        ]

    @property
    def columns(self) -> int:
        return 2 if len(self.bars) + len(self.winners) > ONE_COLUMN else 1

    @property
    def size(self) -> int:
        """From 1, the largest type, to 5. A guess for a browser that has no script to measure the text."""
        prose = [self.heading * 2, self.sentence * 2, self.no_quorum, *self.warnings, *self.notes]
        for each in self.questions:
            prose += [each.title, each.wording, each.rule, "    ".join(each.choices) * 2]
        names = [bar.name for bar in self.bars] + [each.name + each.brief for each in self.winners]
        rows = sum(1.7 + len(name) * self.columns // 80 for name in names) / self.columns
        lines = rows + sum(1.3 + len(text) / 75 + text.count("\n") for text in prose if text)
        return 1 + sum(lines > most for most in (9, 14, 18, 27))


def slide_of(vote: Election, step: int) -> Slide:
    if vote.state == State.COUNTED:
        return _counted(vote, step, get_language())
    return _waiting(vote) if vote.state == State.CLOSED else _question(vote)


def _question(vote: Election) -> Slide:
    contests = contest_cache.contests(vote)
    questions = [Question("", vote.description)] if vote.description else []
    questions += [_asked(contest, vote.title) for contest in contests]
    heading = vote.title
    # A long motion from the floor has its own first words for a title.
    if len(contests) == 1 and heading.endswith("…"):
        is_repeated = " ".join(contests[0].description.split()).startswith(heading[:-1])
        heading = "" if is_repeated else heading
    if vote.state == State.DRAFT:
        stage = _("The next vote")
    else:
        stage = _("Vote now") if vote.takes_votes else _("Voting has closed")
    return Slide("question", stage, heading, questions=questions)


@in_its_words
def _asked(contest: Contest, heading: str) -> Question:
    is_motion = contest.method.ballot == "motion"
    names = [
        own_name(each.name, in_motion=is_motion) for each in in_ballot_order(contest) if not each.withdrawn
    ]
    if is_motion:
        names, rule = [*names, _("Abstain")], instructions.instruction(contest)
    elif rules.is_declared(contest):
        rule = _("This needs no vote.")
    else:
        rule = f"{seats(contest.seats)}. {instructions.instruction(contest)}"
    if contest.sections:
        rule += " " + _("Only for: %s.") % listed(contest.sections)
    return Question("" if contest.title == heading else contest.title, contest.description, names, rule)


def _waiting(vote: Election) -> Slide:
    found = progress(vote)
    if found == Progress.AWAITING_DECISION and (tie := casting_votes.waiting(vote)):
        tied = [own_name(name, in_motion=tie.contest.method.ballot == "motion") for name in tie.facts["tied"]]
        # The stored sentence, which has the figures, is English.
        sentence = tie.facts["sentence"] if is_english() else _("%(names)s tied", names=listed(tied)) + "."
        said = _brief(isolating(tied)(sentence))
        heading = _heading(vote, tie.contest.title)
        return Slide("waiting", _("A tie"), heading, _("Waiting for a casting vote"), notes=[said])
    sentences: dict[Progress | None, str] = {
        Progress.AWAITING_PAPERS: _("Waiting for the paper ballots"),
        Progress.AWAITING_EARLIER: _("Waiting for the result of an earlier vote"),
        Progress.FAILED: _("The count is delayed"),
        Progress.STALLED: _("The count is delayed"),
    }
    return Slide("waiting", _("Voting has closed"), vote.title, sentences.get(found, _("Counting…")))


@lru_cache(maxsize=64)
def _counted(vote: Election, step: int, language: str | None) -> Slide:
    """In the active `language`. A stored result never changes."""
    shown = presentation.steps(vote)[: step + 1]
    outcome, count = shown[-1].outcome, shown[-1].count
    after_counts = len(shown) > 1 and shown[-2].count is not None
    with choosing(says_chosen(outcome)):
        slide = _shortened(
            _result(outcome, after_counts=after_counts) if count is None else _count(outcome, count)
        )
    summary = vote.result.summary
    place = sum(each.count is None for each in shown[:-1])
    no_quorum = missed_quorum(summary, vote.contests.all()[place].pk)
    turnout = "" if outcome.get("unopposed") else voted(totals_of(summary, place + 1))
    return replace(slide, heading=_heading(vote, slide.heading), no_quorum=no_quorum, turnout=turnout)


def _heading(vote: Election, title: str) -> str:
    """A contest's title, which alone would not tell its runoff from its first ballot."""
    return runoff_title(title) if vote.item.is_runoff else title


def _result(outcome: Outcome, *, after_counts: bool) -> Slide:
    contest = ContestContext(outcome, None, shows_head_to_head=False)
    standings, notices, winners = contest.standings, contest.notices(), outcome["winners"]
    sentence = contest.who_won()
    if len(winners) > 1 and (after_counts or len(listed(winners)) > LONGEST_NAMES):
        sentence = _("%d candidates are elected.") % len(winners)
    notes = [_brief(f"{each.title}. {each.text}") for each in notices if not each.warning]
    if contest.is_motion:
        notes.append(contest.rule())
    elif outcome["result"].get("finals"):  # the most points need not win
        notes += [_brief(labelled(row.name, f"{row.brief}.")) for row in standings.rows if row.won][:3]
    slide = Slide(
        "result",
        _("Result"),
        outcome["title"],
        sentence,
        warnings=[_brief(f"{each.title}. {each.text}") for each in notices if each.warning],
        notes=[*notes, *filter(None, [_brief(contest.ballots())])],
    )
    # Bars of first preferences would seem to contradict the counts that the hall has just seen.
    if after_counts or outcome.get("unopposed"):
        return replace(slide, winners=[bar.standing for bar in contest.winners])
    if contest.is_motion:
        sides = zip(standings.rows, ("for", "against", ""), strict=True)
        bars = [Bar(row.name, row.value, row.shown, side) for row, side in sides]
    else:
        bars = [
            Bar(row.name, row.value, row.shown, *(("elected", _("Elected")) if row.won else ("", "")))
            for row in standings.rows
        ]
    slide = replace(slide, bars=bars, measure="" if contest.is_motion else standings.measure)
    return replace(slide, mark=standings.mark, mark_label=standings.mark_label) if contest.mark else slide


def _held(count: Round) -> ByName:
    return count["totals"] | count["kept"] | count.get("unmoved", {})


def _count(outcome: Outcome, index: int) -> Slide:
    result = with_own_names(outcome["result"], outcome["result"])
    assert has_rounds(result)
    rounds = result["rounds"][: index + 1]
    places = precision({**result, "rounds": rounds})  # more decimals would tell of a close count to come
    count, first = rounds[-1], _held(rounds[0])
    now, before = _held(count), _held(rounds[-2]) if index else {}
    out = _("Excluded") if "stage" in count else _("Eliminated")  # ERS97 has its own word
    fates = {name: ("excluded", out) for each in rounds for name in each["eliminated"]}
    for name in (name for each in rounds for name in each["elected"]):
        fates[name] = ("elected", _("Seat left empty") if name in reopen_names(result) else _("Elected"))
    bars = []
    # By first preferences, so that nobody changes place, and the order says nothing of how it ends.
    for name in sorted(first | now, key=lambda name: (-first.get(name, 0), name)):
        if len(first) > ONE_COLUMN and name not in now and name not in before:
            continue  # those who are long out make room for the rest
        value = now.get(name, 0)
        bars.append(
            Bar(
                name,
                value,
                figure(value, places) if name in now else "",
                *fates.get(name, ("", "")),
                is_news=name in count["elected"] or name in count["eliminated"],
                gain=value - before.get(name, value),
            )
        )
    spent = count["exhausted"]
    return Slide(
        "count",
        round_name(result, index + 1).capitalize(),
        outcome["title"],
        isolating(now)(single_stops(_what_happens(count, reopen_names(result)))),
        bars=bars,
        mark=count["quota"],
        mark_label=labelled(quota_word(result), figure(count["quota"], places)),
        notes=[_("Votes with no preference left: %s.") % figure(spent)] if spent >= 0.005 else [],
    )


def _what_happens(count: Round, reopens: Sequence[str]) -> str:
    """Not the count's story, which goes on to say where the votes move."""
    clauses = []
    if elected := [name for name in count["elected"] if name not in reopens]:
        clauses.append(ngettext("%s is elected", "%s are elected", len(elected)) % _named(elected))
    if len(elected) < len(count["elected"]):
        clauses.append(_("%s wins a seat, which stays empty") % reopens[0])
    if out := count["eliminated"]:
        if "stage" in count:
            clauses.append(ngettext("%s is excluded", "%s are excluded", len(out)) % _named(out))
        else:
            clauses.append(ngettext("%s is eliminated", "%s are eliminated", len(out)) % _named(out))
    sentence = "; ".join(clauses) or _("Nothing is decided until more votes are passed on")
    if tie := count["tie_break"]:
        by = tie.get("by", "lot") if count["tie"].endswith("s") else ""
        settled = {
            "lot": _("%s, after a tie that was settled by lot"),
            "order": _("%s, after a tie that was settled by a casting vote"),
        }
        sentence = settled.get(by, _("%s, after a tie that was settled by the rules")) % sentence
    return f"{sentence}."


def _named(names: Sequence[str]) -> str:
    is_long = len(names) > 1 and len(listed(names)) > LONGEST_NAMES
    return _("%d candidates") % len(names) if is_long else listed(names)


def _brief(text: str) -> str:
    return Truncator(text).chars(LONGEST_NOTE)


def _shortened(slide: Slide) -> Slide:
    """Keeps every winner, and then whoever is in the news or has most."""
    if len(slide.bars) <= MOST_BARS:
        return slide
    ranked = list(slide.bars)
    if slide.kind == "count":
        ranked.sort(key=lambda bar: (bar.fate != "elected", not bar.is_news, -bar.value))
    winners = [bar for bar in ranked if bar.fate == "elected"]
    kept = {bar.name for bar in [*winners, *ranked[:MOST_BARS]]}
    if not (left := len(slide.bars) - len(kept)):
        return slide
    note = ngettext("%d more candidate is not shown.", "%d more candidates are not shown.", left) % left
    return replace(slide, bars=[bar for bar in slide.bars if bar.name in kept], notes=[note, *slide.notes])
