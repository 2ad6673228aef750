"""Outdoor sound through a facade: EN 12354-3, and the OITC of ASTM E1332."""

import numpy as np

from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import (
    NOMINAL,
    NOT_MEASURED,
    OCTAVES,
    THIRDS,
    Array,
    Values,
    curve,
    decibels,
    insulation_mean,
    level_sum,
    span,
)
from xl_acoustics.calc.measurement import REFERENCE_TIME

REFLECTION = 3  # dB; the level 2 m before a facade, over that in a free field
OCTAVE_PLACES = np.array([THIRDS.index(band) for band in OCTAVES])
ALL_OCTAVES = (63, *OCTAVES, 4000)
OITC_BANDS = span(80, 4000)
_POLES = (20.6, 107.7, 737.9, 12194)  # Hz


def a_weighting(centres: Array) -> Array:
    """IEC 61672-1, as it is tabled: at the exact frequencies of these bands, to 0.1 dB."""
    f2 = 10 ** (np.round(decibels(centres)) / 5)
    low, first, second, high = (f2 + pole**2 for pole in _POLES)
    return np.round(2 * decibels(_POLES[-1] ** 2 * f2**2 / (low * np.sqrt(first * second) * high)) + 2, 1)


_OITC_SOURCE = (curve("OITC source") + a_weighting(NOMINAL))[OITC_BANDS]


def indoor_level(free_field: Values, difference: Values, time: Values) -> Array:
    return free_field + REFLECTION - difference + decibels(time / REFERENCE_TIME)


def outdoor_indoor_class(r: Array) -> Array:
    return np.floor(100.13 - level_sum(_OITC_SOURCE - r[..., OITC_BANDS], axis=-1) + 0.5)


def is_in_octaves(spectrum: Array) -> bool:
    """Whether only the octaves of the 21 bands have values."""
    return bool(
        (~np.isnan(spectrum[OCTAVE_PLACES])).any() and np.isnan(spectrum[~np.isin(THIRDS, tuple(ALL_OCTAVES))]).all()
    )


def in_octaves(spectrum: Array, is_level: bool) -> Array:
    """The five octaves, each in its place among the 21 bands."""
    octaves = spectrum[OCTAVE_PLACES]
    if not is_in_octaves(spectrum):
        thirds = spectrum[OCTAVE_PLACES + np.arange(-1, 2)[:, None]]
        octaves = level_sum(thirds) if is_level else insulation_mean(thirds)
    return np.stack([octaves[OCTAVES.index(band)] if band in OCTAVES else np.nan for band in THIRDS])


def standard_noise(term: str, by_octaves: bool) -> Array:
    """The A-weighted spectrum of ISO 717-1 for C or Ctr, which sums to 0 dB, among the 21 bands."""
    it, levels = ratings.AIRBORNE_TERMS[term], NOT_MEASURED.copy()
    if by_octaves:
        assert it.octave_weights is not None
        levels[OCTAVE_PLACES] = np.round(decibels(it.octave_weights))
    else:
        levels[it.bands] = np.round(decibels(it.weights))
    return levels


def drop(spectrum: Array, source: Array, bands: Array) -> Array:
    """By how much the A-weighted `source` levels fall, over these bands."""
    return -level_sum((source - spectrum)[bands], axis=-1)
