"""Pages for paper ballots."""
