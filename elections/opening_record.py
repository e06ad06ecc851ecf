"""The contests as voting opened on them. The hash is announced then, and the text goes in the bundle."""

import hashlib
import json

from elections import documents, rules
from elections.models import Contest, Document, Election, OpeningRecord

RECORD_FORMAT = 1


def store(election: Election) -> str:
    """Return the record's SHA-256. The text is kept, because a later release might word it differently."""
    attached = documents.listed(election)
    record = {
        "format": RECORD_FORMAT,
        "id": str(election.pk),
        "title": election.title,
        "description": election.description,
        **_document(attached.get(None)),
        "electorate": election.electorate,
        **_quorum(election),
        "quorum_by_weight": election.quorum_by_weight,
        "proxies_in_quorum": election.proxies_in_quorum,
        "contests": [
            _contest(each) | _document(attached.get(each.pk)) for each in rules.full_contests(election)
        ],
    }
    if facts := election.meeting_facts:
        record["meeting"] = {"title": facts["title"], "attendance": facts["attendance"]}
    text = json.dumps(record, ensure_ascii=False, indent=1)
    OpeningRecord.objects.update_or_create(election=election, defaults={"text": text})
    return hashlib.sha256(text.encode()).hexdigest()


def text_of(election: Election) -> str | None:
    """None for a counted file, and where release 1.0.0 opened the voting."""
    return OpeningRecord.objects.filter(election=election).values_list("text", flat=True).first()


def _contest(contest: Contest) -> dict[str, object]:
    return {
        "id": str(contest.pk),
        "title": contest.title,
        "description": contest.description,
        "lot_names": [each.lot_name for each in contest.candidates.all()],
        "options": rules.counting_options(contest),
        "exclude_winners": contest.exclude_winners,
        "if_unopposed": contest.if_unopposed,
        "on_tie": contest.on_tie,
        **({"sections": contest.sections, **_quorum(contest)} if contest.sections else {}),
    }


def _document(document: Document | None) -> dict[str, object]:
    return {"document": documents.fingerprint(document)} if document else {}


def _quorum(where: Election | Contest) -> dict[str, object]:
    return dict(zip(("quorum_percent", "quorum_voters"), rules.quorum_asked(where), strict=True))
