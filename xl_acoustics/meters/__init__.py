"""Spectra from meter files and office tables, with what each is."""
