"""Turns a page of the manual into HTML, so that what works on GitHub works on the site."""

import posixpath
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

from hustings.manual import pages

_CHECKBOX = "[ ] "
_LONG_CELL = 30  # characters


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str


@dataclass(frozen=True)
class Page:
    headings: list[Heading]
    # All that follows the first heading, which is the title.
    body: SafeString


@cache
def page(name: str) -> Page:
    original, _language = pages.original_and_language(name)
    source = (settings.MANUAL_DIR / f"{name}.md").read_text("utf-8")
    return render(source, page(original) if original != name else None)


def render(source: str, original: Page | None = None) -> Page:
    """A translation also takes the anchors of its `original`, so that one link serves every language."""
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(source)
    headings = _anchor_headings(tokens, original.headings if original else [])
    _make_tables_accessible(tokens)
    _mark_checklists(tokens)
    for token in tokens:
        if token.children:
            token.children = _with_site_addresses(token.children)
    html = parser.renderer.render(tokens[3:], parser.options, {})
    # A keyboard can scroll only what it can focus.
    return Page(headings, mark_safe(html.replace("<pre>", '<pre tabindex="0">')))


def _text(inline: Token) -> str:
    return "".join(each.content for each in inline.children or [] if each.type in ("text", "code_inline"))


def _html(markup: str) -> Token:
    return Token("html_inline", "", 0, content=markup)


def _anchor_headings(tokens: list[Token], originals: list[Heading]) -> list[Heading]:
    headings: list[Heading] = []
    seen: Counter[str] = Counter()
    for token, inline in pairwise(tokens):
        if token.type != "heading_open":
            continue
        slug = re.sub(r"[^\w -]", "", _text(inline).lower()).replace(" ", "-")
        anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1
        token.attrSet("id", anchor)
        if len(headings) < len(originals) and (alias := originals[len(headings)].anchor) != anchor:
            inline.children = [_html(format_html('<span id="{}"></span>', alias)), *(inline.children or [])]
        headings.append(Heading(int(token.tag[1]), _text(inline), anchor))
    return headings


def _make_tables_accessible(tokens: list[Token]) -> None:
    """Put each table in a region that scrolls and is named for its heading."""
    heading = ""
    seen: Counter[str] = Counter()
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            heading = _text(tokens[place + 1])
        elif token.type == "table_open":
            seen[heading] += 1
            label = f"{heading} ({seen[heading]})" if seen[heading] > 1 else heading
            region = '<div class="scroll" tabindex="0" role="region" aria-label="{}"><table>'
            tokens[place] = _html(format_html(region, label))
        elif token.type == "table_close":
            tokens[place] = _html("</table></div>\n")
        elif token.type == "th_open" and not tokens[place + 1].content:
            token.tag = tokens[place + 2].tag = "td"
        elif token.type == "td_open" and len(_text(tokens[place + 1])) > _LONG_CELL:
            token.attrSet("class", "long")
        # The content security policy allows no style attribute.
        if token.attrs.pop("style", None) == "text-align:right":
            token.attrSet("class", "number")


def _mark_checklists(tokens: list[Token]) -> None:
    for item, inline in zip(tokens, tokens[2:], strict=False):
        if item.type == "list_item_open" and inline.children and inline.content.startswith(_CHECKBOX):
            item.attrSet("class", "to-do")
            inline.children[0].content = inline.children[0].content.removeprefix(_CHECKBOX)


def _with_site_addresses(tokens: list[Token]) -> list[Token]:
    """Point links and pictures at the site. A file outside the manual is not served, so is only named."""
    outside = ""
    kept: list[Token] = []
    for token in tokens:
        if token.type == "image":
            token.attrSet("src", reverse("manual:contents") + str(token.attrs["src"]))
        elif token.type == "link_open":
            target = urlsplit(str(token.attrs["href"]))
            if target.path and not target.scheme:
                if (name := target.path.removesuffix(".md")) not in pages.names():
                    outside = posixpath.normpath(f"docs/{target.path}")
                    continue
                token.attrSet("href", pages.address(name, target.fragment))
        elif token.type == "link_close" and outside:
            is_named = kept[-1].content == outside
            note = format_html(" (<code>{}</code> in the source)", outside)
            token, outside = _html(" (in the source)" if is_named else note), ""
        kept.append(token)
    return kept
