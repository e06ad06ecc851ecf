"""How this app tells the apps above it. Each is sent with `election`, inside the change's transaction."""

from django.dispatch import Signal

# With `by` and `at`, before the checks. Receivers may change the election, which is saved afterwards.
election_opening = Signal()
election_opened = Signal()
candidate_withdrawn = Signal()  # with `contest` too
deadline_brought_forward = Signal()
election_closed = Signal()
election_cancelled = Signal()
result_published = Signal()

# Receivers return a list of sentences: the reasons why the election cannot open.
checking_readiness = Signal()
# With `closes_at`. Likewise: the reasons why some voters would not hear of that deadline in good time.
checking_notice = Signal()

# Sent with no election, every few seconds. Receivers queue whatever work of theirs is waiting.
sweeping = Signal()
