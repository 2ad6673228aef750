"""lining_test.xlsx: a laboratory report to ISO 140-16, and ΔLw of a covering."""
