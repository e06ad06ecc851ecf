"""The manual in docs/, served at /help/, and the Help link on every page."""
