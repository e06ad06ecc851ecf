"""Pages that count an uploaded file of ballots."""
