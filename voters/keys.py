"""Voting keys, and the three values that come from one. A key is never stored, logged or queued."""

import base64
import hmac
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from accounts.throttling import Throttle
from elections import locks
from elections.configuration import OPEN_CODE_LENGTH, TYPABLE
from elections.models import Election
from voters import holders
from voters.models import Voter, VotingKey

KEY_LENGTH = 20  # 5 bits each
SIGNATURE_LENGTH = 16
OPEN_KEY_LENGTH = KEY_LENGTH + OPEN_CODE_LENGTH + SIGNATURE_LENGTH
RECEIPT_LENGTH = 16
# Asked only once a key has proved wrong, so a meeting behind one address cannot be locked out.
WRONG_KEYS = Throttle("wrong-keys", limit=20, seconds=60)


_TO_TYPABLE = bytes.maketrans(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", TYPABLE.encode())
_LOOK_ALIKES = str.maketrans("OILU", "011V")


def _typable(data: bytes, length: int) -> str:
    return base64.b32encode(data).translate(_TO_TYPABLE).decode()[:length]


def as_meant(typed: str) -> str:
    """A key or a receipt without its spaces and dashes, in capitals, with look-alike letters put right."""
    return "".join(letter for letter in typed[:200].upper() if letter.isalnum()).translate(_LOOK_ALIKES)


def in_groups(code: str) -> str:
    return "-".join(code[start : start + 4] for start in range(0, len(code), 4))


@dataclass(frozen=True)
class Key:
    text: str = field(repr=False)

    @classmethod
    def typed(cls, typed: str) -> "Key":
        return cls(as_meant(typed))

    @classmethod
    def pasted(cls, pasted: str) -> "Key":
        """From a box that asks for a key, into which people paste the whole link too."""
        path = re.split("[?#]", pasted.strip())[0].rstrip("/")
        _site, found, rest = path.rpartition("/v/")
        return cls.typed(rest.partition("/")[0] if found else path.rpartition("/")[2])

    @classmethod
    def random(cls) -> "Key":
        return cls(_typable(secrets.token_bytes(KEY_LENGTH), KEY_LENGTH))

    @property
    def printed(self) -> str:
        return in_groups(self.text)

    @property
    def url(self) -> str:
        return f"{settings.SITE_URL}/v/{self.text}"

    def derive(self, label: str) -> bytes:
        """A value that only the key's holder can work out. SECRET_KEY plays no part, so it may change."""
        # `hmac.digest` gives up the GIL, and in a rush getting it back costs more than the hash.
        return hmac.new(self.text.encode(), f"hustings {label}".encode(), "sha256").digest()

    def for_principal(self, voter_id: UUID) -> "Key":
        """Gives the slot and receipt of a ballot that this key's owner casts as a proxy."""
        return Key(self.derive(f"principal {voter_id}").hex())

    def for_vote(self, vote_id: UUID) -> "Key":
        """Gives the slot and receipt in one vote of a meeting, so that receipts cannot be linked."""
        return Key(self.derive(f"vote {vote_id}").hex())

    @cached_property
    def lookup(self) -> str:
        """Stored with the voter."""
        return self.derive("lookup").hex()

    @property
    def slot(self) -> str:
        """Stored with the ballot, only where a vote can be changed, and only until sealing."""
        return self.derive("slot").hex()

    @cached_property
    def receipt(self) -> str:
        """Stored apart from both."""
        return in_groups(_typable(self.derive("receipt"), RECEIPT_LENGTH))


@transaction.atomic
def mint(election: Election, voter_ids: Iterable[UUID] | None = None) -> list[tuple[Voter, Key]]:
    """A new key for each of these voters, or for the whole roll, except those who have no use for one."""
    locks.share(election)
    has_use = Q(voted=False) | Q(holders.holds_unused()) | Q(holders.is_asked())
    voters = election.voters.filter(has_use).select_for_update()
    if voter_ids is not None:
        voters = voters.filter(pk__in=list(voter_ids))
    minted = [(voter, Key.random()) for voter in voters]
    VotingKey.objects.bulk_create((VotingKey(lookup=key.lookup, voter=voter) for voter, key in minted), 2000)
    return minted


def _signed(election: Election, body: str) -> str:
    signature = hmac.digest(election.open_secret.encode(), body.encode(), "sha256")
    return body + _typable(signature, SIGNATURE_LENGTH)


def open_link(election: Election) -> str:
    return f"{settings.SITE_URL}/o/{election.open_code}"


def open_key(election: Election) -> Key:
    """A key for one visitor to the open link. Nothing is stored until they cast."""
    return Key(_signed(election, Key.random().text + election.open_code))


def open_election(key: Key) -> Election | None:
    """The election whose open link handed out this key, if one did."""
    if len(key.text) != OPEN_KEY_LENGTH or not key.text.isascii():
        return None
    body = key.text[:-SIGNATURE_LENGTH]
    election = Election.objects.filter(open_code=body[KEY_LENGTH:]).first()
    return election if election and hmac.compare_digest(_signed(election, body), key.text) else None


def enrol(election: Election, key: Key) -> None:
    """Give an open link's key its nameless voter. The id comes from the key, so two tabs make one voter."""
    voter = Voter(id=UUID(bytes=key.derive("lookup")[:16], version=4), election=election)
    Voter.objects.bulk_create([voter], ignore_conflicts=True)
    VotingKey.objects.bulk_create([VotingKey(lookup=key.lookup, voter=voter)], ignore_conflicts=True)
