"""Words for numbers, lists and the rounds of a count. English, unless `language` is told otherwise."""
