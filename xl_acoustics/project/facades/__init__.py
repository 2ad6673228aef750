"""A facade: reading it, its design help, and what is said of it."""
