from results.models.afterwards import Succession, WhatIf
from results.models.official import Bundle, ContestResult, CountFailure, ElectionResult

__all__ = ["Bundle", "ContestResult", "CountFailure", "ElectionResult", "Succession", "WhatIf"]
