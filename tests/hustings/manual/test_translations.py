"""The voters' page in each language. A change to docs/voting.md needs the same change in the others."""

import re

import pytest
from django.conf import settings
from django.utils import translation

from hustings.manual import markdown

pytestmark = pytest.mark.parametrize(
    "language", [code for code, _name in settings.LANGUAGES if code != settings.LANGUAGE_CODE]
)


def blocks(name):
    return re.findall(r"<(h\d|p|li|tr)\b", markdown.page(name).body)


def labels(name):
    return re.findall(r"<strong>(.*?)</strong>", markdown.page(name).body)


def test_it_has_every_heading_paragraph_and_row_of_the_english(language):
    assert blocks(f"voting.{language}") == blocks("voting")


def test_it_names_each_button_as_the_pages_do(language):
    with translation.override(language):
        on_the_pages = [translation.gettext(label) for label in labels("voting")]

    assert labels(f"voting.{language}") == on_the_pages


def test_a_voters_help_link_leads_to_its_part_in_their_language(client, language):
    key_page = client.get("/v/", headers={"Accept-Language": language})
    path, anchor = re.search(r'class="help" href="(.*?)#(.*?)"', key_page.text).groups()

    page = client.get(path)

    assert f'<html lang="{language}">' in page.text
    assert f'<span id="{anchor}">' in page.text
    assert not re.search("On this page|Skip to|Online voting|>Help<", page.text)
