"""What was voted: the ballot page, casting, the box and receipts."""
