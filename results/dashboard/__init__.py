"""The pages that explain a result."""
