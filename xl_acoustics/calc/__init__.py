"""The acoustics: numpy in, numpy out, bands on the last axis, NaN for a band that was not measured."""
