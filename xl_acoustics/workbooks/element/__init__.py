"""element.xlsx: one construction in all three models, beside a measurement and the catalogue."""
