"""The acoustics: numpy in, numpy out, bands on the last axis, NaN for a band that was not measured.

Units are SI, and m is a mass per area in kg/m². A source is "second-hand" where the standard itself was not at hand.
"""
