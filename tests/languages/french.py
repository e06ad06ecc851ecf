"""An election whose own words are all French, and a check that nothing English stands beside them."""

import re
from datetime import UTC, datetime
from functools import cache
from html import unescape

from babel.messages.pofile import read_po
from django.utils.html import strip_tags

from dev.translations import ROOT
from tests import factories
from voters.models import Voter

NAMES = ["Zoé Lefèvre", "André Lefèvre", "Inès Noël", "Loïc Faure", "Maëlle Roy"]
CLOSES = datetime(2090, 3, 3, 17, tzinfo=UTC)
TREES = ["Chêne", "Érable", "Hêtre"]
SETTINGS = {"title": "Assemblée générale", "language": "fr", "reply_to": "bureau@example.org"}
_NOT_PROSE = re.compile(r"<(script|style)\b.*?</\1>|<\w+[^>]* lang=\"(?!fr)[^>]*>[^<]*", re.DOTALL)
_SPOKEN = re.compile(r'\b(?:aria-label|title|alt|placeholder)="([^"]*)"')
_NOT_WORDS = re.compile(
    r"[^\s<>]*[@/][^\s<>]*|%\(\w+\)\w|\{\w+\}|\b[0-9A-Z]{4}(?:-[0-9A-Z]{4})+|\b[0-9a-f]{4,}\b"
)


def draft(by, *plans, **settings):
    election = factories.draft(by, *(plans or [plan()]), voters=len(NAMES), **(SETTINGS | settings))
    for position, name in enumerate(NAMES, 1):
        Voter.objects.filter(election=election, position=position).update(name=name)
    return election


def plan(candidates=TREES, title="Conseil", extra=None, **options):
    return factories.plan(candidates, title, extra, **options)


def _words(text):
    return set(re.findall(r"\b[^\W\d_]{2,}\b", _NOT_WORDS.sub(" ", text).lower()))


@cache
def _english():
    """The words of the catalogue's English that its French never uses. Hardly a sentence is without one."""
    with (ROOT / "locale/fr/LC_MESSAGES/django.po").open("rb") as file:
        messages = [each for each in read_po(file) if each.id]

    def words_in(part):
        forms = (getattr(each, part) for each in messages)
        return _words(" ".join(each if isinstance(each, str) else " ".join(each) for each in forms))

    return words_in("id") - words_in("string") - {"hustings"}


def english_in(html):
    prose = _NOT_PROSE.sub(" ", html)
    text = " ".join([strip_tags(prose.replace("<", " <")), *_SPOKEN.findall(prose)])
    return sorted(_words(unescape(text)) & _english())
