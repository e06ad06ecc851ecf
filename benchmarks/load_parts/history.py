"""Fills an election with voters who have voted, quickly. Run it in the server's environment."""

import json
import secrets
import sys
from uuid import uuid4

from hustings.cli.startup import load_django
from tests.over_http import RANKINGS


def fill(election_id: str, voters: int) -> None:
    from django.db import transaction

    from ballots.answers import content
    from elections import bulk
    from elections.models import Contest
    from voters import roll

    contest = Contest.objects.get(election=election_id)
    election = contest.election_id.hex

    def ids() -> list[str]:
        return sorted(uuid4().hex for _ in range(voters))

    marks = [json.dumps(content(list(each))) for each in RANKINGS]
    with transaction.atomic():
        people = (
            (each, election, 0, "", "", 1.0, True, False, "", None, False, True, None) for each in ids()
        )
        bulk.insert("voters_voter", roll.COLUMNS, people)
        receipts = ((each, election, secrets.token_hex(9)) for each in ids())
        bulk.insert("ballots_receipt", ["id", "election_id", "code"], receipts)
        ballots = ((each, contest.pk.hex, marks[n % len(marks)], 1.0) for n, each in enumerate(ids()))
        bulk.insert("ballots_ballot", ["id", "contest_id", "content", "weight"], ballots)


if __name__ == "__main__":
    load_django()
    fill(sys.argv[1], int(sys.argv[2]))
