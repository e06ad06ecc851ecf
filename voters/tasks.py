from celery import shared_task

from elections import locks
from elections.background import doorbell
from voters.mail import sending


@shared_task
def send_mail() -> None:
    """One worker sends at a time, so nothing goes twice and the rate holds for the whole installation."""
    with locks.alone("mail") as free:
        unfinished = free and sending.send_due()
    if unfinished:
        doorbell.ring(send_mail)
