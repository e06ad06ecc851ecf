"""`./run translations`: brings the catalogues up to date with the strings that a voter can be shown."""

import ast
import io
import re
from datetime import UTC, datetime
from pathlib import Path

import click
from babel.messages.catalog import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from counting import METHODS, OPTIONS, Reason
from counting.wording.chosen import as_chosen

# A string, or its singular and plural.
MessageId = str | tuple[str, ...]

ROOT = Path(__file__).resolve().parents[1]
NO_DATE = datetime(1970, 1, 1, tzinfo=UTC)
# Organisers' pages are marked for translation too, but stay in English.
# `file::name` takes one definition from a file whose other strings are for organisers.
SOURCES = [
    "ballots/views/*.py",
    "ballots/contest_context.py",
    "elections/zones.py",
    "ballots/forms.py",
    "ballots/instructions.py",
    "ballots/answers.py",
    "ballots/casting.py",
    "ballots/error_messages.py",
    "nominations/forms.py",
    "nominations/members.py",
    "nominations/states.py",
    "nominations/views.py",
    "templates/ballots/**/*.html",
    "templates/nominations/*.html",
    "templates/forms/errors.html",
    "meetings/views/phone.py",
    "meetings/attendance.py",
    "templates/meetings/*.html",
    "templates/base.html",
    "templates/desk/welcome.html",
    "templates/manual/page.html",
    "hustings/manual/help_link.py",
    "templates/elections/brand.html",
    "templates/elections/contact.html",
    "templates/elections/languages.html",
    "templates/elections/translated.html",
    "templates/accounts/menu.html",
    "counting/analysis/*.py",
    "counting/groups/constraints.py",
    "counting/methods/*.py",
    "counting/tables/*.py",
    "counting/tallies/*.py",
    "counting/wording/*.py",
    "results/dashboard/*.py",
    "results/declaration.py",
    "results/decorators.py",
    "results/exports.py::export",
    "results/forms.py::PositionsForm",
    "results/forms.py::ResignationForm",
    "results/forms.py::RankingForm",
    "results/language.py",
    "results/views/dashboard.py::report",
    "results/what_ifs.py",
    "voters/weights.py::_CHANGED",
    "voters/weights.py::_CHANGED_SOMEHOW",
    "voters/weights.py::_CAME_OR_WENT",
    "templates/results/base.html",
    "templates/results/copy_minutes.html",
    "templates/results/dashboard/**/*.html",
    "templates/results/decl*.html",
    "templates/results/downloads.html",
    "templates/results/not_published.html",
    "templates/results/proof.html",
    "templates/results/report.html",
    "meetings/slides.py",
    "templates/meetings/projector/*.html",
    "meetings/lifecycle.py::lock",
    "hustings/views.py",
    "hustings/middleware.py",
    "templates/error.html",
    "voters/mail/messages.py",
    "voters/mail/proxy_facts.py",
    "nominations/mail.py",
    "results/result_email.py",
    "templates/voters/mail/*",
    "templates/desk/roll/slip_sheets.html",
    "templates/desk/roll/poster.html",
    "templates/desk/roll/papers/paper.html",
]
_WORDED_MODULE = "from counting.wording.language import "
_WORDED_FILTER = re.compile(r"""\{\{ (["'])(.+?)\1\|worded:""")


def voters_strings() -> list[MessageId]:
    keywords = {**DEFAULT_KEYWORDS, "gettext_noop": None, "gettext_lazy": None, "ngettext_lazy": (1, 2)}
    found: list[MessageId] = []
    for source in SOURCES:
        pattern, _, name = source.partition("::")
        paths = sorted(ROOT.glob(pattern))
        if not paths:
            # Otherwise a renamed file would lose its translations without a word.
            raise click.ClickException(f"Nothing matches {pattern}. Correct SOURCES in dev/translations.py.")
        for path in paths:
            code = path.read_text("utf-8")
            if name:
                code = _definition_in(code, name)
            elif path.suffix != ".py":
                found += _in_both_wordings([text for _quote, text in _WORDED_FILTER.findall(code)])
                code = "\n".join(line.strip() for line in templatize(code).splitlines())
            messages = [each[1] for each in extract("python", io.BytesIO(code.encode()), keywords)]
            found += _in_both_wordings(messages) if _WORDED_MODULE in code else messages
    return list(dict.fromkeys([*found, *_in_both_wordings(_of_registries())]))


def _of_registries() -> list[MessageId]:
    """What a result says of its method, its options and its invalid ballots."""
    found: list[MessageId] = [text for each in METHODS.values() for text in (each.title, each.description)]
    for option in OPTIONS.values():
        if option.kind in ("flag", "choice", "integer", "number"):
            found += [option.label, *option.choices.values()]
    return found + [reason.sentence for reason in Reason]


def _in_both_wordings(messages: list[MessageId]) -> list[MessageId]:
    """Each message, and after it the form that a contest which says "chosen" uses."""
    return [
        form
        for each in messages
        for form in (each, as_chosen(each) if isinstance(each, str) else tuple(map(as_chosen, each)))
    ]


def _definition_in(code: str, name: str) -> str:
    for node in ast.parse(code).body:
        defined = (
            ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else getattr(node, "name", None)
        )
        if defined == name:
            return ast.unparse(node)
    raise click.ClickException(f"Nothing is called {name}. Correct SOURCES in dev/translations.py.")


def update(po: Path, wanted: list[MessageId]) -> list[MessageId]:
    """Rewrite a .po file and its .mo file. Returns the messages that still need translating."""
    source = po.read_bytes()
    old = read_po(io.BytesIO(source), abort_invalid=True)
    new = Catalog(locale=old.locale)
    new.mime_headers = old.mime_headers
    known = {message.id: message for message in old}
    for english in wanted:
        if english in known:
            new[english] = known[english]
        else:
            new.add(english, "" if isinstance(english, str) else ("",) * old.num_plurals)

    # The header is kept as written: Babel's own has a date, which would change the files at every run.
    body = io.BytesIO()
    write_po(body, new, width=100, omit_header=True)
    header = source.replace(b"\r\n", b"\n").partition(b"\n\n")[0]
    po.write_bytes(header + b"\n\n" + body.getvalue().rstrip() + b"\n")

    compiled = read_po(io.BytesIO(po.read_bytes()))
    compiled.creation_date = compiled.revision_date = NO_DATE
    with po.with_suffix(".mo").open("wb") as file:
        write_mo(file, compiled)
    return [english for english in wanted if not _is_translated(new[english])]


def _is_translated(message: Message) -> bool:
    forms = [message.string] if isinstance(message.string, str) else message.string or [""]
    return all(forms) and not message.fuzzy


@click.command()
def main() -> None:
    """Add new strings to each .po file, drop unused ones, and compile the .mo files."""
    wanted = voters_strings()
    for po in sorted(ROOT.glob("locale/*/LC_MESSAGES/django.po")):
        missing = update(po, wanted)
        click.echo(f"{po.relative_to(ROOT)}: {len(wanted) - len(missing)} of {len(wanted)} translated")
        for english in missing:
            click.echo(f"  To translate: {english!r}")


if __name__ == "__main__":
    main(prog_name="./run translations")
