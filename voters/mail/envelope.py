"""Turns words into a message in plain text and HTML. Nothing that a user typed can become a header."""

from email.header import Header
from email.utils import formataddr, make_msgid, parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.loader import render_to_string

from counting.formats.text import tidy
from elections.models import Election
from voters.mail.wording import Words


def _is_plain(text: str) -> bool:
    # A mail program would decode "=?…?=", and show something other than what was typed.
    return text.isascii() and "=?" not in text


def _deliverable(address: str) -> str:
    """The address with its domain in ASCII."""
    local, _, domain = address.rpartition("@")
    # Python's codec follows an old rule, which would turn these two letters into another domain's name.
    labels = [
        b"xn--" + label.encode("punycode") if {"ß", "ς"} & set(label) else label.encode("idna")
        for label in domain.split(".")
    ]
    return f"{local}@{b'.'.join(labels).decode()}"


class Message(EmailMultiAlternatives):
    recipient_name = ""

    def message(self, **options: Any) -> Any:
        built = super().message(**options)
        subject, name, address = str(self.subject), self.recipient_name, self.to[0]
        if not _is_plain(subject):
            built.replace_header("Subject", Header(subject, "utf-8", header_name="Subject"))
        if _is_plain(name):
            built.replace_header("To", formataddr((name, address)))
        else:
            built.replace_header("To", f"{Header(name, 'utf-8', header_name='To').encode()} <{address}>")
        return built


def addressed(words: Words, election: Election, name: str, address: str) -> Message:
    context = {"words": words, "election": election}
    domain = _deliverable(parseaddr(settings.DEFAULT_FROM_EMAIL)[1]).rpartition("@")[2]
    message = Message(
        tidy(words.subject),
        render_to_string("mail/message.txt", context),
        to=[_deliverable(address)],
        reply_to=[_deliverable(election.reply_to)] if election.reply_to else [],
        # The first stops holiday replies, which could quote the key; the second hides this machine's name.
        headers={"Auto-Submitted": "auto-generated", "Message-ID": make_msgid(domain=domain)},
    )
    message.recipient_name = tidy(name)
    message.attach_alternative(render_to_string("mail/message.html", context), "text/html")
    return message
