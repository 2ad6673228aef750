"""Runs the worksheet functions on symbols, and writes what they do as plain formulas."""
