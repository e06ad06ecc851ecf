"""Tidying the text that files hold, and keeping it text in a spreadsheet."""

import re
import unicodedata

CODE_FENCE = "```"  # It comes along with text that is copied from a chat.

# Joiners (U+200C, U+200D) stay, because Persian and Indian names are spelt with them.
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff\ud800-\udfff]")
_BREAKS = re.compile("[\x00-\x1f\x7f-\xa0\u2000-\u200a\u2028\u2029\u202f]+")
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_ACCENTS = re.compile("[\u0300-\u036f]")
# Only punctuation separates words: the vowel signs of Indian scripts and Thai are not letters to `re`.
_WORD = re.compile(r"(?:[^\W_]|[\u0900-\u0dff\u0e00-\u0eff])+")


def tidy(text: str) -> str:
    """Drop stray spaces and invisible characters, and put the text on one line."""
    if not text.isprintable():
        text = _BREAKS.sub(" ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text).strip()


def defuse(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def restore(text: str) -> str:
    """Undo `defuse`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def caseless(text: str) -> str:
    """Equal for tidied texts that differ only in case and spacing."""
    return " ".join(text.casefold().split())


def fold(text: str) -> str:
    """The words alone, without case, accents or punctuation, for looking up in a vocabulary."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return " ".join(_WORD.findall(text.casefold()))


def vocabulary(terms: str) -> frozenset[str]:
    """The folded forms of terms that are separated by commas."""
    return frozenset(fold(term) for term in terms.split(",")) - {""}


def quote(text: str) -> str:
    """Text from a file as a message shows it: in quotes, and never long."""
    text = tidy(text)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:28]}…{text[-28:]}"'


def listing(texts: list[str], most: int = 8) -> str:
    shown = ", ".join(map(quote, texts[:most]))
    return shown if len(texts) <= most else f"{shown} and {len(texts) - most} more"


def has_word(text: str, terms: frozenset[str]) -> bool:
    """Whether a term of a vocabulary, of up to three words, is in the text."""
    words = fold(text[:500]).split()
    return any(" ".join(words[at : at + n]) in terms for n in (1, 2, 3) for at in range(len(words)))
