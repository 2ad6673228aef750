"""field_test.xlsx: sound insulation measured in a building, on a one-page certificate."""
