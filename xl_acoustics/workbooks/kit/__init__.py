"""The layout and style that all templates share."""
