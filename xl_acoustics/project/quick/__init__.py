"""A quick estimate, and what is said of it."""
