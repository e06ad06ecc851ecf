"""Every page that a voter sees."""
