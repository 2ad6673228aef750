"""facade.xlsx: outdoor sound through a facade, to EN 12354-3."""
