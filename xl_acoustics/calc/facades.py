"""Outdoor sound through a facade: EN 12354-3, and the OITC of ASTM E1332."""

import numpy as np

from xl_acoustics.calc import paths, ratings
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
from xl_acoustics.calc.naming import constant, equation, named

REFLECTION = constant(
    3,
    "ΔLrefl",
    "Level 2 m before a facade over that in a free field, dB",
    "EN 12354-3 (second-hand)",
    "facade_reflection",
)
OCTAVE_PLACES = np.array([THIRDS.index(band) for band in OCTAVES])
ALL_OCTAVES = (63, *OCTAVES, 4000)
NEEDED_THIRDS = span(125, 2000)  # without all of these, or of their octaves, there is no indoor level
OITC_BANDS = span(80, 4000)
_OITC_SOURCE_LEVEL = 100.13  # dB; the A-weighted sum of the source of ASTM E1332 (second-hand)
_POLES = (20.6, 107.7, 737.9, 12194)  # Hz; of the A-weighting, IEC 61672-1
_GAIN = 2  # dB; brings the A-weighting to 0 at 1000 Hz


def a_weighting(centres: Array) -> Array:
    """The A-weighting as it is tabled: at the exact frequencies of these bands, to 0.1 dB.

    A = 20 lg(f₄² f⁴ / ((f² + f₁²) √((f² + f₂²)(f² + f₃²)) (f² + f₄²))) + 2

    Source: IEC 61672-1
    """
    f2 = 10 ** (np.round(decibels(centres)) / 5)
    low, first, second, high = (f2 + pole**2 for pole in _POLES)
    return np.round(2 * decibels(_POLES[-1] ** 2 * f2**2 / (low * np.sqrt(first * second) * high)) + _GAIN, 1)


_OITC_SOURCE, _A_WEIGHTING = curve("OITC source")[OITC_BANDS], a_weighting(NOMINAL)[OITC_BANDS]


@equation()
def level_difference(r_prime: Values, area: Values, volume: Values, shape: Values) -> Array:
    """Standardised level difference of a facade, dB; `shape` is ΔLfs.

    D2m,nT = R′ + ΔLfs + 10 lg(0.32 V/S)

    Source: EN 12354-3 (second-hand)
    """
    return paths.standardised_difference(r_prime, area, volume) + shape


@equation()
def indoor_level(free_field: Values, difference: Values, time: Values) -> Array:
    """Level in the room behind a facade, dB, from the outdoor level L₁ in a free field.

    L₂ = L₁ + 3 − D2m,nT + 10 lg(T/0.5)

    Source: EN 12354-3 (second-hand)
    """
    return free_field + REFLECTION - difference + decibels(time / named(REFERENCE_TIME))


@equation()
def outdoor_indoor_class(r: Array) -> Array:
    """Outdoor-indoor transmission class, a whole number.

    OITC = 100.13 − 10 lg Σ 10^((source + A − R)/10), over 80-4000 Hz

    Source: ASTM E1332 (second-hand)
    """
    indoors = _OITC_SOURCE - r[..., OITC_BANDS] + _A_WEIGHTING
    return np.floor(_OITC_SOURCE_LEVEL - level_sum(indoors, axis=-1) + 0.5)


def is_in_octaves(spectrum: Array) -> bool:
    """Tell whether only the octaves of the 21 bands have values."""
    return bool(
        (~np.isnan(spectrum[OCTAVE_PLACES])).any() and np.isnan(spectrum[~np.isin(THIRDS, tuple(ALL_OCTAVES))]).all()
    )


@equation("Xoct", "Octaves, dB")
def in_octaves(spectrum: Array, is_level: bool, centres: tuple[int, ...] = OCTAVES) -> Array:
    """The octaves, each in its place among the 21 bands, dB.

    An octave is the energy mean of its thirds; of levels, their energy sum. Octaves stay as they are

    Source: A convention of this add-in
    """
    places = np.array([THIRDS.index(band) for band in centres])
    octaves = spectrum[places]
    if not is_in_octaves(spectrum):
        thirds = spectrum[places + np.arange(-1, 2)[:, None]]
        octaves = level_sum(thirds) if is_level else insulation_mean(thirds)
    return np.stack([octaves[centres.index(band)] if band in centres else np.nan for band in THIRDS])


def single_number(spectrum: Array) -> Array:
    """Return Rw or Dn,e,w of a part that is given in thirds, or by its octaves among the 21 bands, dB."""
    bands = spectrum[OCTAVE_PLACES] if is_in_octaves(spectrum) else spectrum
    return ratings.airborne_contour(bands).rate(bands)


def standard_noise(term: str, by_octaves: bool) -> Array:
    """Return the A-weighted spectrum of ISO 717-1 for C or Ctr, which sums to 0 dB, among the 21 bands."""
    noise, levels = ratings.AIRBORNE_TERMS[term], NOT_MEASURED.copy()
    if by_octaves:
        assert noise.octave_levels is not None
        levels[OCTAVE_PLACES] = noise.octave_levels
    else:
        levels[noise.bands] = noise.levels
    return levels


@equation("ΔLA", "Drop of the A-weighted level, dB")
def drop(spectrum: Array, source: Array, bands: Array) -> Array:
    """By how much the A-weighted `source` levels fall over these bands, dB.

    −10 lg Σ 10^((L − R)/10), with L the ISO 717 spectrum, or the A-weighted levels less their sum

    Source: ISO 717-1; EN 12354-3 (both second-hand)
    """
    return -level_sum((source - spectrum)[bands], axis=-1)
