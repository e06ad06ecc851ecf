from desk.models.example import ExampleVoter
from desk.models.uploads import PendingContest, PendingUpload

__all__ = ["ExampleVoter", "PendingContest", "PendingUpload"]
