"""Which pages the manual has, and their addresses. `voting.fr.md` is `voting.md` in French."""

from functools import cache

from django.conf import settings
from django.urls import reverse

CONTENTS = "README"
VOTERS_PAGE = "voting"


@cache
def names() -> frozenset[str]:
    return frozenset(path.stem for path in settings.MANUAL_DIR.glob("*.md"))


def original_and_language(name: str) -> tuple[str, str]:
    original, _dot, language = name.partition(".")
    return original, language or settings.LANGUAGE_CODE


def in_language(name: str, language: str) -> str:
    """The page's translation, or the page itself if it has none."""
    return translated if (translated := f"{name}.{language}") in names() else name


def address(name: str, anchor: str = "") -> str:
    path = reverse("manual:contents") if name == CONTENTS else reverse("manual:page", args=[name])
    return f"{path}#{anchor}" if anchor else path
