"""The English in which a notice of meeting names posts, seats, candidates, motions and majorities."""

import re
from fractions import Fraction
from typing import NamedTuple

from counting.options.value_checks import read_share


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_NUMBERS = (
    *("one", "two", "three", "four", "five", "six", "seven", "eight"),
    *("nine", "ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen"),
)
_NUMBER = rf"\b(\d{{1,3}}|{'|'.join(_NUMBERS)})\b"
_SEATS = _pattern(
    rf"\b(?:(?:to )?elect|choose|vote for|tick)(?: up to)? {_NUMBER}(?: candidates?| names?)?"
    r"(?= ?(?:[^\w ]|$))"
    rf"|(?:up to )?{_NUMBER} (?:seats?|places?|vacanc(?:y|ies)|positions?|posts?|to be elected|to elect)\b"
    r"(?: available| to be filled| to be elected| to fill)?"
    rf"|\b(?:seats|places|vacancies): ?{_NUMBER}"
)
_BARE_SEATS = _pattern(rf"\({_NUMBER}(?: members)?\)|(?<!\w)[x×] ?(\d{{1,3}})\b|\t(\d{{1,3}})(?=\t|$)")
_LEADING_SEATS = _pattern(rf"(?:up to )?{_NUMBER} ")
_ELECTION_OF = _pattern(
    r"(?:(?:the )?(?:election|candidates|nominations|nominees) (?:of|for|to)|to elect) "
    r"(?:(?:the|an?) )?(?:(?:post|office|position) of )?"
)
# No word that is also a common surname, such as Dean, Steward or Warden.
_OFFICE = _pattern(
    r".*\b(?:chair(?:man|woman|person)?|president|secretary|treasurer|officer|captain|conven[eo]r|trustee"
    r"|director|rep|representative|delegate|member|auditor|examiner|editor|co-?ordinator|manager|webmaster"
    r"|librarian|archivist|commodore|governor|organi[sz]er|committee|executive|sec|vp)s?"
    r"|(?:the |executive |management |advisory )?(?:board|council)"
)
_SEVERAL = _pattern(r".*(?:[^\Ws]s|committee|board|council|executive|panel)")
_LIST_OF_NAMES = _pattern(r"(?:the )?(?:candidates?|nominees?|nominations?|standing)(?: are| is)?(?::\s*|$)")
_LEAD_IN = _pattern(
    r"(?=[^:]*\b(?:following|nominated|nominations?|nominees|candidates|names|standing)\b)"
    r"(?=[^:]*\b(?:have|has|are|is|were|received)\b)(?:[^:]*:\s*|the following [^:]*$)"
)
_LETTERS_AFTER = _pattern(r"(?:jn?r|sn?r|i{2,3}|iv|phd|md|[mock]be|kc|mp|esq)\.?")
_MOTION_LABEL = _pattern(
    r"(?:(?:special|ordinary|extraordinary|emergency|committee|member['’]?s['’]?) )?"
    r"(?:motion|resolution|proposal|amendment|rule change)\b"
    r"(?: (?:no\.? ?)?(?:\d+|[a-z](?![\w ])))?"
)
_WORDING = _pattern(
    r"that\b|(?:it is |be it )?(?:proposed|resolved)[ :,]+that\b|.*\?$"
    r"|to (?:approve|adopt|appoint|re-?appoint|amend|authori[sz]e|ratify|agree)\b"
    r"|to consider\b.*\b(?:motion|resolution)\b|.*\((?:motion|(?:special |ordinary )?resolution)\)$"
)
_PARAGRAPH = _pattern(r"this (?:\w+ ){1,3}?(?:notes|believes|resolves|agrees|instructs|calls|approves)\b")
_MOTIONS = _pattern(r"(?:\w+'?s?'? )?(?:motions|resolutions|proposals)(?: for \w+| received)?:?")
_SPECIAL = _pattern(r"(?:^|\(|\bas an? |following )(?:special|extraordinary) (?:resolution|motion)")
_COLUMN_HEADS = _pattern(
    r"(?:posts?|positions?|offices?|roles?)(?:\t(?:seats|places|candidates?|nominees?))+"
)
_OTHER_BUSINESS = _pattern(
    r"(?:notice|agenda|apologies|welcome|minutes|matters arising|any other business|aob|by order"
    r"|to receive|approval of the minutes|dear|yours|kind regards|signed)\b|(?:date|time|venue|place):"
    r"|.*\b(?:general meeting|[ae]gm(?: \d+)?$|reports?:?$)"
)
_PROPOSERS = (
    r"(?:(?:propos|second|nominat|mov)(?:ed by|e?d:|[eo]r:)|prop[.:]|sec[.:]|(?:proposer|seconder)\b"
    r"|proposed (?!.*\bthat\b)(?=.*\bseconded\b)|seconded\b)"
)
_ASIDE = _pattern(
    rf"{_PROPOSERS}|(?:no (?:nominations?|candidates?)\b.*|vacant|tb[ac]|unopposed|elections?:?)\W*$"
)
_AFTER_NAME = _pattern(
    rf"\s[(\[](?:(?:{_PROPOSERS}|(?:proposed|nominated|prop) )[^)\]]*|unopposed)[)\]]"
    rf"|(?:,|\t|\s[–—-])\s*{_PROPOSERS}.*"
)
_ANSWERS = _pattern(r"(?:\W*\b(?:yes|no|for|against|abstain)\b)+\W*")
_PARTS = {"half": 2, "third": 3, "quarter": 4, "fourth": 4, "fifth": 5}
_MAJORITY = (
    r"(?P<before>majority(?: needed| required)?:? |(?:(?:this|it) (?:motion |resolution )?)?"
    r"(?:requires|needs|requiring|needing) |special resolution[,:;] )?(?:an? )?(?:at least )?"
    rf"(?P<share>(?:two|three|four)[- ](?:{'|'.join(_PARTS)})s?|\d{{1,2}}/\d{{1,2}}|[⅔¾]"
    r"|\d{2,3}(?:\.\d+)? ?(?:%|per ?cent)|simple|unanimous)"
    r"(?P<after>(?: majority| vote)?"
    r"(?: of (?:the |all )*(?P<of>votes(?: cast)?|(?:those|members) (?:present and voting|voting|present)"
    r"|members(?:hip)?))?(?: (?:is )?(?:required|needed))?(?: to (?:pass|carry|be (?:passed|carried)))?"
    r"(?: under (?:rule|article|clause) \d[\w.]*)?)"
)
_SAYS_NEEDED = r"(?=[^(),;]*\b(?:requir|need))"
_MAJORITY_PLACES = (
    _pattern(rf" ?[(\[]{_MAJORITY}\.?[)\]]"),
    _pattern(rf"(?:^| [–—-] |(?<=\.) ){_MAJORITY}\.?$"),
    # In brackets with other words, it could be the subject of a rule, unless it is said to be needed.
    _pattern(rf"(?:[,;:]| [–—-]) {_SAYS_NEEDED}{_MAJORITY}\.?(?=[)\]])"),
    _pattern(rf"(?<=[(\[]){_SAYS_NEEDED}{_MAJORITY}(?:[,;:]| [–—-]) "),
)
# Not "simple majority", by which some rules mean only the most votes.
_POST_MAJORITY = (
    r"(?:(?:needs|requires|by) )?(?:an? )?(?:(?:absolute|overall|outright) )?majority"
    r"(?: vote| of (?:the )?votes(?: cast)?)?(?: (?:is )?(?:needed|required))?"
)
_POST_MAJORITY_PLACES = _pattern(
    rf" ?[(\[]{_POST_MAJORITY}[)\]]|[,;] {_POST_MAJORITY}(?=[)\]])|(?<=[(\[]){_POST_MAJORITY}[,;] "
)
_ABOUT_A_MAJORITY = _pattern(r"majority|thirds|quarters|unanim|\(\d+ ?%|\d/\d\)")
FOOTNOTE_SIGNS = "*†‡"
# A longer line is a sentence, not a name or a post.
_MOST_WORDS = 9


class Heading(NamedTuple):
    title: str
    seats: int | None
    ticks: bool  # it says "vote for up to"
    separator: str
    names: str  # whatever follows on the same line
    needs_majority: bool


class Majority(NamedTuple):
    words: str
    share: str  # as the option `majority`
    of: str  # "votes", "present" or "members"
    is_bare: bool  # only a figure, which may belong to the wording


def _number(found: re.Match[str]) -> int:
    word = next(filter(None, found.groups())).lower()
    return _NUMBERS.index(word) + 1 if word in _NUMBERS else int(word)


def _without_brackets(text: str) -> str:
    return re.sub(r"\s?[(\[][^()\[\]]*[)\]]", "", text)


def _head_word(title: str) -> str:
    """As "Chair" is of "Chair of the Trustees"."""
    phrase = re.split(r" (?:of|for|to|on|at|without) |[ -]elect$", _without_brackets(title))[0]
    return re.sub(r"(?: elections?| \d[\d/–-]*)+$", "", phrase.strip())


def heading(text: str) -> Heading:
    """A post's line, taken apart."""
    seats, ticks = None, False
    text, majorities = _POST_MAJORITY_PLACES.subn("", text)
    if found := _ELECTION_OF.match(text):
        text = text[found.end() :]
    if found := _SEATS.search(text) or _BARE_SEATS.search(text):
        seats, ticks = _number(found), found[0].lower().startswith(("vote for", "tick"))
        before, after = text[: found.start()].rstrip(" \t:,–—-"), text[found.end() :]
        text = re.sub(r"\s?[(\[]\s*[)\]]|(?<=[(\[])[,;] ?", "", before + after)
    title, separator, names = (*re.split(r"(:|\t| [–—-] )(?![^()]*\))", text, maxsplit=1), "", "")[:3]
    if seats is None and (found := _LEADING_SEATS.match(title)) and is_for_several(title):
        seats, title = _number(found), title[found.end() :]
    title = title.strip(" .,")
    return Heading(
        title[:1].upper() + title[1:], seats, ticks, separator, names.strip(" \t:"), bool(majorities)
    )


def is_for_several(title: str) -> bool:
    return bool(_SEVERAL.fullmatch(_head_word(title)))


def names_a_post(text: str) -> bool:
    title = heading(text).title
    if not title or is_sentence(title):
        return False
    is_office = _OFFICE.fullmatch(word := _head_word(title)) and "," not in word
    return bool(is_office or _ELECTION_OF.match(text) or _SEATS.search(text))


def introduces_names(text: str) -> bool:
    """As "Bar:" and "Bar: Ann Lee, Bo Chen" do, whatever the post is called."""
    found = heading(text)
    is_list = not any(is_sentence(name) or name[0].islower() for name in split_names(found.names))
    return found.separator == ":" and is_list and not is_sentence(found.title)


def is_sentence(text: str) -> bool:
    return len(_without_brackets(text).split()) > _MOST_WORDS


def after_list_label(text: str) -> str | None:
    """What follows "Candidates:". None if the line does not start so."""
    return text[found.end() :] if (found := _LIST_OF_NAMES.match(text)) else None


def after_lead_in(text: str) -> str | None:
    """What follows "These have been nominated:". None if it does not start so, or says for which post."""
    found = _LEAD_IN.match(text)
    if not found or _OFFICE.fullmatch(_without_brackets(found[0]).rstrip(" \t:.")):
        return None
    return text[found.end() :]


def split_names(text: str) -> list[str]:
    """The names in a run of them. Where there are semicolons or tabs, a comma is part of a name."""
    separator = r"[;\t]" if re.search(r"[;\t]", _without_brackets(text)) else r",| (?:and|&|or|vs?\.?) "
    names: list[str] = []
    for part in filter(None, map(str.strip, re.split(rf"(?:{separator})(?![^()]*\))", text))):
        if names and (_LETTERS_AFTER.fullmatch(part) or is_aside(part)):
            names[-1] += f", {part}"
        else:
            names.append(re.sub(r"^(?:and|&) ", "", part))
    return names


def name_and_aside(text: str) -> tuple[str, str]:
    """A candidate's name, and any words after it about their proposers or themselves."""
    found = _AFTER_NAME.search(text)
    if not found and (rest := re.search(r"(?::|\s[–—-])\s.*", text)) and is_sentence(text):
        found = rest  # a statement
    name = text.replace(found[0], "") if found else text
    # A list's own punctuation, but not the stop of an initial or of "Jr."
    return re.sub(r"(?:[,;](?: and)?|(?<=\w{3})\.)$", "", name.strip()), found[0].strip(
        " ,\t"
    ) if found else ""


def is_aside(text: str) -> bool:
    """Whether it is a remark such as "Proposed by Ann Lee" or "No nominations received"."""
    return bool(_ASIDE.match(text.lstrip("([")) or _COLUMN_HEADS.fullmatch(text))


def is_other_business(text: str) -> bool:
    return bool(_OTHER_BUSINESS.match(text))


def after_motion_label(text: str) -> str | None:
    """What follows "Motion 2:". None if the line does not start so."""
    return text[found.end() :].lstrip(" \t:.–—-") if (found := _MOTION_LABEL.match(text)) else None


def is_only_a_label(text: str) -> bool:
    """As "Motion 2" and "Motion 2 (rule change)" are."""
    return after_motion_label(_without_brackets(text)) == ""


def is_wording(text: str) -> bool:
    """Whether it starts as a motion does."""
    return bool(_WORDING.match(text.lstrip("\"“'‘")))


def is_paragraph_of_motion(text: str) -> bool:
    """As "This meeting notes that", of which one motion may have several."""
    return bool(_PARAGRAPH.match(text.lstrip("\"“'‘")))


def heads_motions(text: str) -> bool:
    return bool(_MOTIONS.fullmatch(_without_brackets(text)))


def is_special(label: str) -> bool:
    return bool(_SPECIAL.search(label))


def lists_answers(text: str) -> bool:
    return bool(_ANSWERS.fullmatch(text))


def mentions_a_majority(text: str) -> bool:
    return bool(_ABOUT_A_MAJORITY.search(text))


def take_majority(text: str) -> tuple[str, Majority | None]:
    """The line without any majority that is set apart from the wording, and that majority."""
    for found in (each for place in _MAJORITY_PLACES for each in place.finditer(text)):
        if share := _share(found["share"].lower()):
            base = (found["of"] or "").lower()
            of = "present" if base.endswith("present") else "members" if _is_everyone(base) else "votes"
            is_bare = not (found["before"] or found["after"])
            rest = text[: found.start()] + text[found.end() :]
            return rest.strip(), Majority(found[0].strip(" ,;:–—-"), share, of, is_bare)
    return text, None


def _is_everyone(base: str) -> bool:
    return base in ("members", "membership")


def _share(words: str) -> str | None:
    """None unless it is more than half."""
    if words == "simple":
        return words
    if found := re.fullmatch(r"([a-z]+)[- ]([a-z]+?)s?", words):
        words = f"{_NUMBERS.index(found[1]) + 1}/{_PARTS[found[2]]}"
    words = {"⅔": "2/3", "¾": "3/4", "unanimous": "100%"}.get(words, re.sub(" ?(%|per ?cent)", "%", words))
    share = read_share(words)
    if share is None or share <= Fraction(1, 2):
        return None
    return "3/4" if share == Fraction(3, 4) else words
