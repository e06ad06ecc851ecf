"""Why a ballot would be invalid, said to the voter who can still put it right."""

from collections.abc import Mapping
from typing import Any

from counting.preparation import Reason


def explain(fault: Reason, options: Mapping[str, Any]) -> str:
    return fault.sentence
