"""The organiser's pages and the REST API."""
