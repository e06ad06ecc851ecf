"""The manual as the site serves it."""

import re
from urllib.parse import unquote

import pytest

from hustings.manual import markdown, pages


def links(name):
    return re.findall(r'(?:href|src)="([^"]+)"', markdown.page(name).body)


def test_every_link_and_picture_leads_somewhere_without_sign_in_or_database(client):
    served = {pages.address(name): client.get(pages.address(name)) for name in pages.names()}
    assert {each.status_code for each in served.values()} == {200}
    broken = []
    for name in pages.names():
        for link in links(name):
            path, _hash, anchor = link.partition("#")
            if path.startswith("https://"):
                continue
            reply = served.get(path or pages.address(name)) or client.get(path)
            if reply.status_code != 200 or (anchor and f'id="{unquote(anchor)}"' not in reply.text):
                broken.append((name, link))

    assert not broken


def test_the_contents_list_every_page():
    listed = {link.partition("#")[0] for link in links(pages.CONTENTS)}

    assert listed == {pages.address(name) for name in pages.names() - {pages.CONTENTS}}


@pytest.mark.parametrize("path", ["nothing/", "voting.it/", "%2E%2E/", "pictures/", "pictures/nothing.png"])
def test_what_is_not_in_the_manual_is_not_found(client, path):
    assert client.get(f"/help/{path}").status_code == 404


def test_anchors_are_as_github_makes_them():
    page = markdown.render(
        "# T\n## 14. ERS97\n## Keys of `to_dict()`\n## Voters' *reçu*?\n## A\n## A\n## `--part b`"
    )

    anchors = ["t", "14-ers97", "keys-of-to_dict", "voters-reçu", "a", "a-1", "--part-b"]
    assert [each.anchor for each in page.headings] == anchors


def test_a_translation_answers_to_the_anchors_of_its_original():
    page = markdown.render("# Voter\n## Le reçu", markdown.render("# Voting\n## The receipt"))

    assert page.body == '<h2 id="le-reçu"><span id="the-receipt"></span>Le reçu</h2>\n'


@pytest.mark.parametrize(
    ("source", "html"),
    [
        ("[a](team.md#roles)", '<a href="/help/team/#roles">a</a>'),
        ("[a](README.md)", '<a href="/help/">a</a>'),
        ("[a](https://example.org/b.md)", '<a href="https://example.org/b.md">a</a>'),
        (
            "[the pulse](../meetings/pulse.py).",
            "<p>the pulse (<code>meetings/pulse.py</code> in the source).</p>",
        ),
        ("[README.md](../README.md)", "<p>README.md (in the source)</p>"),
        ("![A](pictures/ballot.png)", '<img src="/help/pictures/ballot.png" alt="A" />'),
        ("- [ ] Sign in", '<li class="to-do">Sign in</li>'),
        ("<script>", "&lt;script&gt;"),
        ("| | B |\n|-|-:|\n| 1 | 2 |", '<td></td>\n<th class="number">B</th>'),
        ("| A |\n|-|\n\n| B |\n|-|", 'tabindex="0" role="region" aria-label="Title (2)"><table>'),
    ],
)
def test_markdown_is_fitted_to_the_site(source, html):
    assert html in markdown.render(f"# Title\n\n{source}").body


def test_a_picture_is_served(client):
    reply = client.get("/help/pictures/ballot.png")

    assert (reply["Content-Type"], reply.content[:4]) == ("image/png", b"\x89PNG")
