"""Who may vote: the roll, voting keys and email."""
