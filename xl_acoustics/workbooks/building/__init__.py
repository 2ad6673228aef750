"""building.xlsx: one row per room pair, all calculated in one call."""
