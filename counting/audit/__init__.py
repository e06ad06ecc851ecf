"""The audit bundle: a zip from which anyone can repeat an election's count."""
