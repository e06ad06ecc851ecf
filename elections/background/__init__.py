"""How work that waits in the database comes to be done."""
