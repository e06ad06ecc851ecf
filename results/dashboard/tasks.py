"""Answers what-if questions in the background."""

from typing import Any

from celery import shared_task
from django.db.models.signals import post_save
from django.dispatch import receiver

from elections import locks, signals
from elections.background import doorbell
from results import what_ifs
from results.models import ElectionResult, WhatIf


@shared_task
def answer_what_ifs() -> None:
    # One at a time in the whole installation, so that readers' questions never occupy every worker.
    with locks.alone("what-ifs") as free:
        if free and (question := what_ifs.waiting().first()):
            what_ifs.answer(question)
    if free:
        queue_waiting()


@receiver(signals.sweeping)
def queue_waiting(**kwargs: Any) -> None:
    if what_ifs.waiting().exists():
        doorbell.ring(answer_what_ifs)


@receiver(post_save, sender=ElectionResult)
def ask_for_comparisons(instance: ElectionResult, created: bool, raw: bool, **kwargs: Any) -> None:
    if created and not raw:
        contests = instance.election.contests.all()
        WhatIf.objects.bulk_create(WhatIf(contest=each, kind=WhatIf.Kind.COMPARISONS) for each in contests)
        queue_waiting()
