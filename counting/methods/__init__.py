"""One module per counting method, each with `run`, `table` and `story`."""
