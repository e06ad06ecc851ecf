import re

import pytest
from django.utils.html import strip_tags

from elections.templatetags.markdown import escaped, markdown


def test_emphasis_lists_and_line_breaks_are_kept():
    html = markdown("*Vote*\n**now**\n\n3. Soon").replace("\n", "")
    assert html == '<p><em>Vote</em><br><strong>now</strong></p><ol start="3"><li>Soon</li></ol>'


def test_a_link_opens_beside_the_ballot_and_sends_no_referrer():
    html = markdown("[Plans](https://example.org/)")
    assert 'target="_blank"' in html
    assert 'rel="noopener noreferrer"' in html


def test_a_heading_does_not_join_the_pages_outline():
    assert markdown("# Plans").strip() == '<p class="subheading">Plans</p>'


@pytest.mark.parametrize(
    ("text", "absent"),
    [
        ("<script>alert(1)</script>", "<script"),
        ("[x](javascript:alert(1))", "href"),
        ("[x](ftp://example.org/)", "href"),
        ("javascript:alert(1) ftp://example.org/ //example.org/", "<a"),
        ("See notes.md, or the end.It is `https://example.org/`", "<a"),
        ("![x](https://example.org/x.png)", "<img"),
    ],
)
def test_markup_scripts_and_images_are_not(text, absent):
    assert absent not in markdown(text)


@pytest.mark.parametrize(
    ("address", "target"),
    [
        ("https://example.org/a_b_?c=1", "https://example.org/a_b_?c=1"),
        ("www.example.fr", "http://www.example.fr"),
        ("example.org.uk", "http://example.org.uk"),
        ("example.de/plans", "http://example.de/plans"),
        ("ana@example.org", "mailto:ana@example.org"),
    ],
)
def test_a_bare_address_is_a_link_in_markdown_and_in_plain_text(address, target):
    plain, starred = f"Read this ({address}).", f"*Read* {address}."
    for html in map(markdown, (plain, escaped(plain), escaped(starred))):
        assert re.findall(r'href="(.*?)"', html) == [target]
        assert 'rel="noopener noreferrer"' in html
    assert strip_tags(markdown(escaped(starred))).strip() == starred


def test_links_give_way_where_they_would_overfill_a_statement():
    assert len(escaped("*a* " + "www.a.org " * 499)) <= 10_000
