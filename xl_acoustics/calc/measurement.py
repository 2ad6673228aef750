"""From measured levels to field quantities (ISO 16283-1 and -2), and a lining's octaves (ISO 140-16)."""

import numpy as np

from xl_acoustics.calc.bands import NOMINAL, Array, Values, decibels, energy, insulation_mean, span
from xl_acoustics.calc.paths import REFERENCE_AREA

CLEAR_MARGINS = {"field": 10, "laboratory": 15}
SMALL_ROOM_VOLUME = 24.5  # under 25 m³, to the nearest m³
REFERENCE_TIME = 0.5
_LIMIT_MARGIN = 6


def _margin(level: Array, background: Array) -> Array:
    return np.round(level - background, 6)  # 40.1 − 34.1 must count as 6, not as just over


def is_limit(level: Array, background: Array) -> Array:
    return _margin(level, background) <= _LIMIT_MARGIN


def without_background(level: Array, background: Array, clear_margin: float) -> Array:
    margin = _margin(level, background)
    subtracted = decibels(1 - energy(-np.maximum(margin, _LIMIT_MARGIN)))
    return level + np.select([margin >= clear_margin, is_limit(level, background)], [0, -1.3], subtracted)


def with_corners(level: Array, loudest_corner: Array, volume: float) -> Array:
    combined = decibels((energy(loudest_corner) + 2 * energy(level)) / 3)
    return np.where((volume < SMALL_ROOM_VOLUME) & (NOMINAL <= 80), combined, level)


def absorption_area(time: Array, volume: Values) -> Array:
    return 0.16 * volume / time


def standardised_difference(source: Array, receiving: Array, time: Array) -> Array:
    return source - receiving + decibels(time / REFERENCE_TIME)


def apparent_index(source: Array, receiving: Array, time: Array, area: float, volume: float) -> Array:
    return source - receiving + decibels(area / absorption_area(time, volume))


def normalised_level(level: Array, time: Array, volume: float) -> Array:
    return level + decibels(absorption_area(time, volume) / REFERENCE_AREA)


def standardised_level(level: Array, time: Array) -> Array:
    return level - decibels(time / REFERENCE_TIME)


def distances_from_median(positions: Array) -> Array:
    """Each position minus the median of all, over 100-3150 Hz; below that, rooms differ by much as a rule."""
    rated = positions[:, span(100, 3150)]
    return rated - np.median(rated, axis=0)


def improvement_in_octaves(delta_r: Array) -> Array:
    """ISO 140-16 eq. 6, for the seven octaves 63-4000 Hz."""
    return insulation_mean(delta_r.reshape(*delta_r.shape[:-1], -1, 3), axis=-1)
