"""What a cell may hold, and how it is read: numbers, names, spectra and tables."""
