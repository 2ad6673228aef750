"""What the user describes: constructions, room pairs and rules; their checks; and the Python interface."""
