"""Pages for the contests of an election, and their candidates."""
