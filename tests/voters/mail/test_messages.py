import pytest

from tests import factories
from tests.smtp import text_of
from voters.models import Voter

AWKWARD = [
    'Lee, "Ann" <x@elsewhere.org>; {{ 1 }} <b>&',
    "Ann\r\nBcc: x@elsewhere.org",
    "=?utf-8?q?x=0ABcc:_x@elsewhere.org?=",
    "Zoë Peña محمد 李雷",
    "é" * 200,
]


@pytest.mark.parametrize("text", AWKWARD)
def test_what_people_type_stays_text(owner, smtp, work, text):
    factories.opened(owner, voters=1, title=text, email_message=f"{text}\n.\n{'long ' * 400}")
    Voter.objects.update(name=text)
    work()
    [message], one_line = smtp.messages, " ".join(text.split())
    [recipient] = message["To"].addresses
    assert recipient.addr_spec == message.recipient == "voter1@example.org"
    # Python's parser puts a space where a long name was folded.
    assert recipient.display_name.replace(" ", "") == one_line.replace(" ", "")
    name, _dash, topic = message["Subject"].partition(" - ")
    assert topic == f"Vote now: {one_line}"
    assert name == (one_line if len(one_line) <= 40 else f"{one_line[:20].strip()}…{one_line[-19:].strip()}")
    assert "Bcc" not in message
    assert message.raw.partition(b"\r\n\r\n")[0].isascii()
    assert one_line in text_of(message)
    assert "<b>" not in text_of(message, "html")


@pytest.mark.parametrize(
    ("address", "sent_to"),
    [
        ("ann@bücher.example", "ann@xn--bcher-kva.example"),
        ("o'hara@straße.example", "o'hara@xn--strae-oqa.example"),
    ],
)
def test_a_domain_in_another_script_is_reached(owner, smtp, work, address, sent_to):
    factories.opened(owner, voters=1, reply_to="wahl@bücher.example")
    Voter.objects.update(email=address)
    work()
    assert smtp.recipients == [sent_to]
    assert smtp.messages[0]["Reply-To"] == "wahl@xn--bcher-kva.example"
