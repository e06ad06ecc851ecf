"""Turns words into a message in plain text and HTML."""

from django.template.loader import render_to_string

from accounts.mail import Message
from elections.models import Election
from voters.mail.wording import Words


def addressed(words: Words, election: Election, name: str, address: str) -> Message:
    context = {"words": words, "election": election}
    text = render_to_string("mail/message.txt", context)
    message = Message(words.subject, text, address, name=name, reply_to=election.reply_to)
    message.attach_alternative(render_to_string("mail/message.html", context), "text/html")
    return message
