"""Sorts pasted lines into posts with their candidates, motions, and the rest.

Layout and wording can only suggest what was meant, so every line is accounted for: it is in a contest or
among those left out, and the organiser is shown both before anything is saved.
"""

from dataclasses import dataclass, field
from itertools import zip_longest

from django.utils.translation import gettext as _

from counting.election import same_name
from counting.formats import placeholder_names
from counting.limits import MAX_CANDIDATES
from desk.contest_lists import phrases
from desk.contest_lists.lines import Line, Style, read_lines
from elections.validation import one_line

LONGEST_LINE = 5000


@dataclass
class Item:
    """A heading and what is under it. A plain one is other business, and is left out."""

    line: Line
    doubts: list[str] = field(default_factory=list)


@dataclass
class Post(Item):
    title: str = ""
    seats: int | None = None
    ticks: bool = False  # it says "vote for up to"
    needs_majority: bool = False
    candidates: dict[str, int] = field(default_factory=dict)  # the line of each
    reopen: bool = False
    is_question: bool = False  # such as "Which date?", with options for candidates
    list_style: Style | None = None  # of the first candidate on a line of their own


@dataclass
class Motion(Item):
    paragraphs: list[str] = field(default_factory=list)
    majority: phrases.Majority | None = None
    is_special: bool = False

    @property
    def has_wording(self) -> bool:
        """More than a label such as "Motion 2: Subscriptions"."""
        if len(self.paragraphs) != 1:
            return bool(self.paragraphs)
        if self.paragraphs[0].endswith("resolution:"):
            return False
        rest = phrases.after_motion_label(self.paragraphs[0])
        return rest is None or phrases.is_wording(rest) or phrases.is_sentence(rest)


@dataclass
class Reading:
    contests: list[Post | Motion] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)
    problems: list[tuple[Line, str]] = field(default_factory=list)


def read(text: str, *, by_nomination: bool = False) -> Reading:
    """`by_nomination` keeps the posts that have no candidates yet."""
    reader, lines = _Reader(), read_lines(text)
    if too_long := [line for line in lines if len(line.typed) > LONGEST_LINE]:
        return Reading(problems=[(too_long[0], _("A line can have at most %d characters.") % LONGEST_LINE)])
    for line, following in zip_longest(lines, lines[1:]):
        reader.take(line, following)
    return reader.finish(by_nomination)


class _Reader:
    def __init__(self) -> None:
        self.reading = Reading()
        self.items: list[Item] = []
        self.heading_styles: set[Style] = set()  # those with a bullet or a number
        self.motions_heading = ""  # "Motions", while the lines are under it
        self.footnote_signs: set[str] = set()  # those that follow a name

    def take(self, line: Line, following: Line | None) -> None:
        item = self.items[-1] if self.items else None
        if phrases.is_aside(line.text) or self._is_footnote(item, line):
            self._leave_out(line)
        elif isinstance(item, Post) and self._add_detail(item, line):
            return
        elif item is None or self._is_heading(item, line, following):
            self._start(line, following)
        elif isinstance(item, Post):
            self._add_line_of_names(item, line)
        elif isinstance(item, Motion):
            self._add_wording(item, line)
        else:
            self._leave_out(line)

    def finish(self, by_nomination: bool) -> Reading:
        for item in self.items:
            if isinstance(item, Motion):
                self._check_motion(item)
                self.reading.contests.append(item)
            elif isinstance(item, Post) and (item.candidates or by_nomination):
                self._check_post(item)
                self.reading.contests.append(item)
            elif isinstance(item, Post):
                why = _("%s (no candidates are listed)") if phrases.names_a_post(item.line.text) else "%s"
                self._leave_out(item.line, why % item.line.typed)
        self.reading.left_out.sort()
        self.reading.problems.sort(key=lambda problem: problem[0].number)
        return self.reading

    def _leave_out(self, line: Line, text: str = "") -> None:
        self.reading.left_out.append((line.number, one_line(text or line.typed)))

    def _refuse(self, line: Line, text: str) -> None:
        self.reading.problems.append((line, text))

    def _is_footnote(self, item: Item | None, line: Line) -> bool:
        """An asterisk may also be a bullet."""
        if not isinstance(item, Post) or not item.candidates or line.typed[0] not in self.footnote_signs:
            return False
        return (
            line.text[:1].islower()
            or line.style.marker != "*"
            or (line.style not in (item.list_style, item.line.style))
        )

    def _is_heading(self, item: Item, line: Line, following: Line | None) -> bool:
        if phrases.after_motion_label(line.text) is not None or phrases.heads_motions(line.text):
            return True
        if isinstance(item, Motion):
            return self._ends_motion(item, line)
        if isinstance(item, Post) and line.style.marker and item.line.style != line.style == item.list_style:
            return False  # one more in a list of names, whatever it says
        if _says_it_is_a_heading(line.text) or self._heads_a_list(line, following):
            return True
        # Under a post that is written otherwise, "Bo Chen: North Branch" is a candidate.
        is_under_post = isinstance(item, Post) and not (
            line.after_gap or phrases.heading(item.line.text).separator
        )
        if phrases.introduces_names(line.text) and not (is_under_post and phrases.heading(line.text).names):
            return True
        if not isinstance(item, Post):
            return line.after_gap or bool(line.style.marker or self.motions_heading)
        if line.style in self.heading_styles and line.style != item.list_style:
            return bool(item.candidates) or not line.is_first
        is_set_apart = item.list_style not in (None, line.style) and line.style == item.line.style
        is_another_list = line.style != item.list_style or line.style == item.line.style
        return bool(item.candidates) and (is_set_apart or (line.after_gap and is_another_list))

    def _heads_a_list(self, line: Line, following: Line | None) -> bool:
        return bool(
            following
            and not line.style.marker
            and (following.style.marker or following.style.indent > line.style.indent)
            and following.is_first
            and following.style not in self.heading_styles
            and not phrases.is_sentence(line.text)
            and not (_says_it_is_a_heading(following.text) or phrases.is_aside(following.text))
        )

    def _ends_motion(self, motion: Motion, line: Line) -> bool:
        text = line.text
        if line.style.marker:  # or else it is one of the motion's own clauses
            is_new_list = line.after_gap and phrases.names_a_post(text)
            return (
                is_new_list
                or (line.style in self.heading_styles and motion.has_wording)
                or (line.style == motion.line.style and not line.is_first)
            )
        if not phrases.take_majority(text)[0] or phrases.lists_answers(text):
            return False
        if phrases.is_wording(text):
            is_labelled = motion.line.style.marker or phrases.after_motion_label(motion.line.text) is not None
            return motion.has_wording and not text[0].islower() and (line.after_gap or not is_labelled)
        if text[0].islower() or text.endswith(".") or phrases.is_paragraph_of_motion(text):
            return False
        if phrases.names_a_post(text):
            return True
        is_short = not phrases.is_sentence(text)
        return is_short and motion.has_wording and (line.after_gap or phrases.is_other_business(text))

    def _start(self, line: Line, following: Line | None) -> None:
        text = line.text
        if line.style.marker:
            self.heading_styles.add(line.style)
        if phrases.heads_motions(text):
            self.motions_heading = text
            self._start_other_business(line)
        elif text.endswith("?") and following and _is_an_option(following, line):
            self.items.append(Post(line, title=one_line(text), seats=1, is_question=True))
        elif following and _is_post_with_majority(line, following):
            self.motions_heading = ""
            self._start_post(line)
        elif _starts_a_motion(text) or (following and phrases.lists_answers(following.text)):
            self._start_motion(line)
        elif phrases.is_other_business(text) and not phrases.heading(text).seats:
            self.motions_heading = ""
            self._start_other_business(line)
        elif self.motions_heading and not (phrases.names_a_post(text) and not text.endswith(".")):
            self._start_motion(line)
        elif phrases.is_sentence(phrases.heading(text).title):
            self._start_other_business(line)
        else:
            self.motions_heading = ""
            self._start_post(line)

    def _start_other_business(self, line: Line) -> None:
        self.items.append(Item(line))
        self._leave_out(line)

    def _start_post(self, line: Line) -> None:
        heading = phrases.heading(line.text)
        post = Post(line, title=heading.title, seats=heading.seats, ticks=heading.ticks)
        post.needs_majority = heading.needs_majority
        self.items.append(post)
        names = phrases.after_list_label(heading.names)
        for name in phrases.split_names(heading.names if names is None else names):
            self._add_candidate(post, line, name)

    def _add_detail(self, post: Post, line: Line) -> bool:
        """Take a line that gives only the seats, or that leads in to the names, as "Candidates:" does."""
        heading, names = phrases.heading(line.text), phrases.after_list_label(line.text)
        if names is None and not post.candidates and (names := phrases.after_lead_in(line.text)) is not None:
            self._leave_out(line, line.text.removesuffix(names))
        if names is None and (heading.seats is None or heading.title or heading.names):
            return False
        for name in phrases.split_names(names or ""):
            self._add_candidate(post, line, name)
        if heading.seats is not None and not names:
            if post.seats not in (None, heading.seats):
                self._refuse(line, _('"%s" already has another number of seats.') % post.title)
            post.seats, post.ticks = heading.seats, post.ticks or heading.ticks
        return True

    def _add_line_of_names(self, post: Post, line: Line) -> None:
        bare = phrases.name_and_aside(line.text)[0]
        names = phrases.split_names(bare)
        # Two parts may be "Lee, Ann" or "Ann Lee, North Branch".
        is_run = len(names) > 2 and all(1 < len(name.split()) < 5 and not name[0].islower() for name in names)
        if not is_run and phrases.is_sentence(bare):
            self._leave_out(line)
            return
        if post.list_style is None:
            post.list_style = line.style
            self._reconsider_heading(post)
        if len(names) > 1 and not is_run:
            text = _("Line %d is read as one candidate. If it is several, give each a line.")
            post.doubts.append(text % line.number)
        for name in phrases.split_names(line.text) if is_run else [line.text]:
            self._add_candidate(post, line, name)

    def _reconsider_heading(self, post: Post) -> None:
        """With names below it, "Vice-President: Welfare" is a post, and Welfare is not standing."""
        heading = phrases.heading(post.line.text)
        if list(post.candidates) != [heading.names] or heading.separator == "\t":
            return
        if " " in heading.names:
            text = _('"%s" is read as a candidate. If it is part of the post\'s name, put it in brackets.')
            post.doubts.append(text % heading.names)
        else:
            post.title, post.candidates = f"{heading.title} ({heading.names})", {}
            post.doubts.append(_('"%s" is read as part of the post\'s name.') % heading.names)

    def _add_candidate(self, post: Post, line: Line, text: str) -> None:
        name, aside = phrases.name_and_aside(text)
        if (unmarked := name.rstrip(phrases.FOOTNOTE_SIGNS)) not in (name, ""):
            self.footnote_signs.add(name[-1])
            name = unmarked
        name, meaning = one_line(name), placeholder_names.meaning(name)
        if aside:
            self._leave_out(line, aside)
        if meaning == "reopen":
            post.reopen = True
        elif meaning == "abstain" or phrases.is_aside(name):
            self._leave_out(line, name)
        elif len(post.candidates) == MAX_CANDIDATES:
            self._refuse(line, _("A post can have at most %d candidates.") % MAX_CANDIDATES)
        elif twin := next((each for each in post.candidates if same_name(each) == same_name(name)), None):
            text = _('"%(name)s" is already standing for "%(post)s", on line %(line)d.')
            self._refuse(line, text % {"name": name, "post": post.title, "line": post.candidates[twin]})
        else:
            post.candidates[name] = line.number

    def _check_post(self, post: Post) -> None:
        # A guess that went unnoticed would elect the wrong number of people.
        if not post.title:
            self._refuse(post.line, _("Give the name of the post."))
        elif post.seats is None and phrases.is_for_several(post.title):
            text = _('Say how many are to be elected, as in "%s (3 seats)".')
            self._refuse(post.line, text % post.title)
        elif post.seats is None and any(map(str.isdigit, post.title)):
            post.doubts.append(_('This has one seat. For more, add "(3 seats)", say.'))
        if phrases.mentions_a_majority(post.title):
            text = _('A majority in the name sets no rule. For more than half, write "(majority needed)".')
            post.doubts.append(text)
        for name, number in post.candidates.items():
            if phrases.names_a_post(name):
                text = _("Line %d is read as a candidate. If it is a post, lay it out like the other posts.")
                post.doubts.append(text % number)

    def _start_motion(self, line: Line) -> None:
        is_special = phrases.is_special(line.text) or phrases.is_special(self.motions_heading)
        self.items.append(motion := Motion(line, is_special=is_special))
        self._add_wording(motion, line)
        motion.majority = motion.majority or phrases.take_majority(self.motions_heading)[1]

    def _add_wording(self, motion: Motion, line: Line) -> None:
        if motion.paragraphs and phrases.lists_answers(line.text):
            self._leave_out(line)
            return
        text, majority = phrases.take_majority(one_line(line.text))
        if majority:
            self._set_majority(motion, line, majority)
        if not text:
            return
        if not motion.paragraphs:
            motion.paragraphs.append(text)
        elif line.style.marker:
            motion.paragraphs.append(one_line(line.typed.removesuffix(line.text)) + f" {text}")
        elif phrases.is_only_a_label(motion.paragraphs[-1]):
            motion.paragraphs[-1] = f"{motion.paragraphs[-1].rstrip(' :.–—-')}: {text}"
        elif text[0].islower() and not line.after_gap:  # a line that was broken to fit a page
            motion.paragraphs[-1] += f" {text}"
        else:
            motion.paragraphs.append(text)
            if len(text.split()) < 4 and text[-1].isalnum():
                doubt = _("Line %d is read as wording. If it is a post, put a blank line before it.")
                motion.doubts.append(doubt % line.number)

    def _set_majority(self, motion: Motion, line: Line, majority: phrases.Majority) -> None:
        earlier, motion.majority = motion.majority, majority
        if earlier and (earlier.share, earlier.of) != (majority.share, majority.of):
            self._refuse(line, _('This motion already has another majority: "%s".') % earlier.words)
        if majority.is_bare:
            text = _('"%s" is read as the majority needed, and not as part of the wording.')
            motion.doubts.append(text % majority.words)

    def _check_motion(self, motion: Motion) -> None:
        if all(phrases.after_motion_label(each) == "" for each in motion.paragraphs):
            self._refuse(motion.line, _("Give the wording of the motion."))
        elif motion.majority is None and motion.is_special:
            text = _('Say what majority this needs, as in "(two-thirds majority)" or "(75% majority)".')
            self._refuse(motion.line, text)
        elif motion.majority is None and any(map(phrases.mentions_a_majority, motion.paragraphs)):
            text = _('This is read as needing only a simple majority. For more, add "(two-thirds majority)".')
            motion.doubts.append(text)


def _starts_a_motion(text: str) -> bool:
    is_labelled = phrases.after_motion_label(text) is not None
    rest, majority = phrases.take_majority(text)
    if rest and majority and not majority.is_bare:
        return True
    return is_labelled or phrases.is_wording(text) or phrases.is_paragraph_of_motion(text)


def _is_post_with_majority(line: Line, following: Line) -> bool:
    """As "Treasurer (two-thirds majority)" is when a name follows. Otherwise it is a motion."""
    rest, majority = phrases.take_majority(line.text)
    is_post = majority and phrases.names_a_post(rest) and not _starts_a_motion(rest)
    return bool(is_post) and _is_an_option(following, line) and not following.text.endswith(".")


def _is_an_option(line: Line, question: Line) -> bool:
    """Whether the line after a question is one of several answers, so that it is not a motion."""
    text = line.text
    is_apart = line.style == question.style and (line.after_gap or bool(line.style.marker))
    is_of_motion = phrases.lists_answers(text) or phrases.take_majority(text)[1] or phrases.is_sentence(text)
    return not (is_apart or is_of_motion or phrases.is_aside(text) or _says_it_is_a_heading(text))


def _says_it_is_a_heading(text: str) -> bool:
    if _starts_a_motion(text) or phrases.names_a_post(text):
        return True
    return phrases.is_other_business(text) and not phrases.is_sentence(text)
