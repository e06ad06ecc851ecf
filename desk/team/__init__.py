"""Pages for an election's team."""
