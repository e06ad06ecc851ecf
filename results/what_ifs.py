"""Questions that need the ballots counted again. Each is answered once, in the background, and kept."""

import logging
import time
from collections.abc import Mapping

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ballots import box
from counting.analysis.recounts import comparisons_of
from counting.engine import count_checked
from counting.wording.language import english
from elections.background import limited
from elections.exceptions import Conflict
from elections.models import Contest
from results import succession
from results.models import ANSWER_FORMAT, WhatIf
from results.preference_tables import joint_grid

logger = logging.getLogger(__name__)

# How many answers a contest may hold before only its team can ask for more.
PUBLIC_LIMIT = 50
# A recount that takes its worker down with it is not begun for ever.
MOST_ATTEMPTS = 3


def ask(contest: Contest, kind: str, subject: str = "", *, team: bool) -> WhatIf:
    """Note the question, unless it has been asked before. Only the team can repeat one that failed."""
    question = contest.what_ifs.defer("answer").filter(kind=kind, subject=subject).first()
    if question is None:
        if not team and contest.what_ifs.count() >= PUBLIC_LIMIT:
            refusal = _("Readers can ask for %d recounts of a contest. Its organisers can ask for more.")
            raise Conflict(refusal % PUBLIC_LIMIT)
        return contest.what_ifs.get_or_create(kind=kind, subject=subject)[0]
    if team and question.status == WhatIf.Status.FAILED:
        question.status, question.attempts = WhatIf.Status.WAITING, 0
        question.save(update_fields=["status", "attempts"])
    return question


def waiting() -> QuerySet[WhatIf]:
    return WhatIf.objects.filter(status=WhatIf.Status.WAITING).order_by("pk")


def answer_within_limits() -> None:
    try:
        limited.run(answer_some, seconds=settings.COUNT_SECONDS)
    except limited.Stopped as stop:
        logger.error("A recount was stopped. %s", str(stop))
        if isinstance(stop, limited.OutOfTime | limited.OutOfMemory):
            waiting().filter(attempts__gt=0).update(status=WhatIf.Status.FAILED)


def answer_some() -> None:
    """Several quick ones share the cost of starting a process. A slow one still gets nearly all its time."""
    until = time.monotonic() + 3
    while time.monotonic() < until and (question := waiting().first()):
        answer(question)


def answer(question: WhatIf) -> None:
    # By `update`, which does nothing if the election has been deleted meanwhile.
    row = WhatIf.objects.filter(pk=question.pk)
    if question.attempts >= MOST_ATTEMPTS:
        row.update(status=WhatIf.Status.FAILED)
        return
    row.update(attempts=question.attempts + 1)
    try:
        found = _work_out(question)
    except (OperationalError, InterfaceError):
        raise  # The database is away or full; the sweep will try again.
    except Exception as error:
        # The error's own message might quote a ballot.
        logger.error("A recount of contest %s failed: %s", question.contest_id, type(error).__name__)
        row.update(status=WhatIf.Status.FAILED)
    else:
        row.update(status=WhatIf.Status.ANSWERED, answer={**found, "format": ANSWER_FORMAT})


@english()
def _work_out(question: WhatIf) -> Mapping[str, object]:
    contest = question.contest
    if question.kind == WhatIf.Kind.RESIGNATION:
        return succession.recount(contest, question.subject)
    ballots, result = box.ballots_of(contest), contest.result.outcome["result"]
    if question.kind == WhatIf.Kind.COMPARISONS:
        return comparisons_of(ballots, result)
    first, second = map(int, question.subject.split())
    recount = count_checked(ballots, result["options"])
    return {"grid": joint_grid(recount, result["candidates"], (first, second))}
