"""Markdown that organisers and candidates wrote, made safe to show."""

import re
from functools import lru_cache

import nh3
from django import template
from django.utils.safestring import SafeString, mark_safe
from linkify_it import LinkifyIt
from linkify_it.main import Match
from markdown_it import MarkdownIt
from markdown_it.common.utils import escapeHtml

register = template.Library()

# Without a scheme, "notes.md" and "the end.It is" would pass for addresses too.
_SURELY_AN_ADDRESS = re.compile(r"^www\.|/|\.(com|org|net|edu|gov|(co|org|ac|gov)\.[a-z]{2})$", re.IGNORECASE)


class _Addresses(LinkifyIt):
    """Finds bare web and email addresses."""

    def match(self, text: str) -> list[Match]:
        return [
            each for each in super().match(text) or [] if each.schema or _SURELY_AN_ADDRESS.search(each.raw)
        ]


_addresses = _Addresses({"ftp:": None, "//": None})
# No images: one would tell another host who is reading the ballot.
_parser = MarkdownIt("commonmark", {"html": False, "breaks": True, "linkify": True}).disable("image")
_parser.enable("linkify").linkify = _addresses
_without_links = MarkdownIt("commonmark", {"html": False, "breaks": True})
_cleaner = nh3.Cleaner(
    tags={"a", "blockquote", "br", "code", "em", "hr", "li", "ol", "p", "pre", "strong", "ul"},
    attributes={"a": {"href"}, "ol": {"start"}},
    allowed_classes={"p": {"subheading"}},
    url_schemes={"http", "https", "mailto"},
    # A link opens beside the ballot, not in place of it.
    set_tag_attribute_values={"a": {"target": "_blank"}},
)


def escaped(text: str, room: int = 10_000) -> str:
    """Markdown that shows as this plain text, with its addresses as links. Most prose needs no change.

    Links take `room`, which is a statement's by default. Without them the text at most doubles.
    """
    # An indented line would be code.
    text = "\n".join(line.strip() for line in text.splitlines())
    paragraphs = [each for each in re.split(r"\n{2,}", text) if each]
    plain = "".join(f"<p>{escapeHtml(each)}</p>\n" for each in paragraphs).replace("\n", "")
    if _without_links.render(text).replace("<br />", "").replace("\n", "") == plain:
        return text
    # An escape inside an address would cut its link short.
    parts, end = [], 0
    for each in _addresses.match(text):
        link = f"[{_literal(each.raw)}](<{_literal(each.url)}>)"
        parts += [_literal(text[end : each.index]), link]
        end = each.last_index
    linked = "".join(parts) + _literal(text[end:])
    return linked if len(linked) <= room else _literal(text)


def _literal(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&#+=~.)-]", r"\\\g<0>", text)


@register.filter
@lru_cache(maxsize=1024)
def markdown(text: str) -> SafeString:
    tokens = _parser.parse(text)
    for token in tokens:
        # The page around the text has its own outline, which a heading would break.
        if token.type in ("heading_open", "heading_close"):
            token.tag = "p"
            token.attrs = {"class": "subheading"} if token.nesting > 0 else {}
    return mark_safe(_cleaner.clean(_parser.renderer.render(tokens, _parser.options, {})))
