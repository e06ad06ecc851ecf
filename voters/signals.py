from django.dispatch import Signal

# Sent with `election` and `voters`, inside the transaction that added them.
voters_added = Signal()
# Sent with `election` and `voter`, inside the transaction that stored their ballot.
voter_voted = Signal()
# Sent with `election` and `voter`, inside the transaction that marked them as not having voted after all.
paper_taken_back = Signal()
# Sent with `election` and `voters`, inside the transaction that gave them a new address.
address_corrected = Signal()
# Sent with `election` and `voters`, the principals, inside the transaction that starts or ends their proxies.
# Each has its new `holder_id`. A receiver may raise Conflict. Voting for oneself online does not send it.
proxy_changed = Signal()
# Sent with `election`, inside the transaction that erases its voters' details.
voters_erased = Signal()
# Sent with `election` and `ids`, inside the transaction that corrected or removed those voters.
# A receiver may raise Conflict.
voters_changed = Signal()
# Sent with `election`, `voter` and `by`, under the roll's lock, just before that voter is removed.
# A receiver may raise Conflict.
removing_voter = Signal()
# Sent with `election`, under the roll's lock, just before everyone is removed.
# A receiver may raise Conflict.
emptying_roll = Signal()
