"""room_pair.xlsx: R′w and L′n,w between two rooms, one step a row."""
