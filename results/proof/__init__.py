"""The pages that publish a result, prove it and give it out as files."""
