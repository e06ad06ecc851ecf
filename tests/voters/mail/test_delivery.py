"""What happens when sending goes wrong, or is slow."""

import smtplib
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from tests import factories
from tests.smtp import Smtp, use
from voters import tasks
from voters.mail import outbox, outcomes, status
from voters.models import Mail

ONE, TWO, THREE = (f"voter{n}@example.org" for n in (1, 2, 3))


def states(election):
    return list(election.mail.order_by("turn").values_list("state", flat=True))


def test_a_refusal_is_final_a_deferral_is_retried_and_neither_holds_up_the_rest(owner, smtp, work, retry):
    smtp.refused.add(ONE)
    smtp.deferred[TWO] = 3
    election = factories.opened(owner)
    work()
    work()
    assert states(election) == ["failed", "waiting", "sent"]
    assert "550 5.1.1 No such user here" in election.mail.get(state="failed").problem
    assert smtp.tries[TWO] == 1
    first, second, third = retry(), retry(), retry()
    assert first < 13 < second < third
    assert states(election) == ["failed", "sent", "sent"]
    assert (smtp.tries[ONE], smtp.recipients) == (1, [THREE, TWO])
    assert election.mail.get(voter__email=TWO).problem == ""


def test_a_message_that_is_always_put_off_fails_in_the_end(owner, smtp, work, retry, monkeypatch):
    monkeypatch.setattr(outcomes, "AFTER_DEFERRAL", outcomes.AFTER_DEFERRAL[:2])
    smtp.on_message = lambda message: "452 4.2.2 Mailbox full"
    election = factories.opened(owner, voters=1)
    work()
    retry()
    assert states(election) == ["waiting"]
    retry()
    assert states(election) == ["failed"]
    assert "Mailbox full" in election.mail.get().problem


def test_while_the_server_is_down_everything_waits_and_says_why(owner, smtp, work, retry):
    smtp.stop()
    election = factories.opened(owner)
    work()
    assert states(election) == ["waiting"] * 3
    assert "cannot be reached" in status.outage(election)
    assert not status.due().exists()
    assert retry() < 13
    smtp.start()
    assert retry() > 13
    assert smtp.recipients == [ONE, TWO, THREE]
    assert status.outage(election) is None


def test_a_server_that_wants_a_password_fails_nobody(owner, settings, work):
    server = Smtp(auth_required=True)
    use(server, settings)
    election = factories.opened(owner)
    work()
    server.stop()
    assert states(election) == ["waiting"] * 3
    assert "wants TLS or a password" in status.outage(election)


def test_an_address_that_cannot_be_written_holds_up_nobody(owner, smtp, work):
    election = factories.opened(owner)
    election.voters.filter(email=ONE).update(email=f"ann@{'x' * 70}.org")
    work()
    assert states(election) == ["failed", "sent", "sent"]


def test_a_server_that_hangs_up_is_called_again(owner, settings, work):
    server = Smtp(command_call_limit={"MAIL": 2, "*": 100})
    use(server, settings)
    election = factories.opened(owner, voters=5)
    work()
    server.stop()
    assert states(election) == ["sent"] * 5
    assert (len(server.messages), server.connections) == (5, 3)


def test_a_worker_that_dies_in_mid_send_leaves_nobody_uninvited(owner, smtp, work, monkeypatch):
    factories.opened(owner)
    send = smtplib.SMTP.sendmail

    def die_on_the_second(self, sender, recipients, *args):
        if recipients == [TWO]:
            raise SystemExit
        return send(self, sender, recipients, *args)

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(smtplib.SMTP, "sendmail", die_on_the_second)
        tasks.send_mail()
    work()
    assert smtp.recipients == [ONE, TWO, THREE]


def test_two_workers_send_each_message_once_and_outside_any_transaction(
    transactional_db, owner, smtp, monkeypatch
):
    factories.opened(owner, voters=12)
    smtp.delay, in_transaction, send = 0.01, set(), smtplib.SMTP.send

    def watched(self, data):
        in_transaction.add(connection.in_atomic_block)
        send(self, data)

    def worker(_number):
        tasks.send_mail()
        connection.close()

    monkeypatch.setattr(smtplib.SMTP, "send", watched)
    with ThreadPoolExecutor(3) as workers:
        list(workers.map(worker, range(3)))
    assert len(smtp.recipients) == len(set(smtp.recipients)) == 12
    assert in_transaction == {False}


def test_a_lost_link_and_a_short_mailing_overtake_a_long_one(owner, smtp, work):
    small = factories.opened(owner, voters=1, title="Small")
    work()
    factories.opened(owner, voters=10, title="Large")
    factories.opened(owner, voters=1, title="Later")
    outbox.send_lost_link(small, ONE)
    work()
    subjects = [message["Subject"].partition(" - ")[2] for message in smtp.messages[1:4]]
    assert subjects == ["Your new voting link: Small", "Vote now: Large", "Vote now: Later"]


def test_the_rate_holds_within_a_stint(owner, smtp, settings, work):
    settings.EMAIL_RATE = 5
    factories.opened(owner, voters=4)
    started = time.monotonic()
    work()
    assert len(smtp.messages) == 4
    assert time.monotonic() - started >= 0.6


def test_a_slow_rate_holds_between_stints_without_keeping_a_worker(owner, smtp, settings, work):
    settings.EMAIL_RATE = 1 / 3600
    factories.opened(owner)
    work()
    work()
    assert smtp.recipients == [ONE]
    assert Mail.objects.filter(state="waiting").count() == 2
