"""Room pairs and buildings: reading them, and what is said of them."""
