"""Reading posts, candidates and motions from text that was typed, or pasted from a notice of meeting."""
