"""quick_estimate.xlsx: the single-number models of EN 12354 and DIN 4109."""
