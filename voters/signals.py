from django.dispatch import Signal

# Sent with `election` and `voters`, inside the transaction that added them.
voters_added = Signal()
# Sent with `election` and `voter`, inside the transaction that stored their ballot.
voter_voted = Signal()
# Sent with `election` and `voters`, inside the transaction that gave them a new address.
address_corrected = Signal()
