"""Pages for the roll and for reaching voters."""
