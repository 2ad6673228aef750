"""Transmission along one path, and the field quantities: EN 12354-1 and -2, as in NT TR 425 chapter 2."""

import numpy as np

from xl_acoustics.calc.bands import Array, Values, decibels
from xl_acoustics.calc.junctions import coupling, kij_minimum

REFERENCE_AREA = 10.0


def situ_correction(ts_situ: Array, ts_lab: Array) -> Array:
    """Subtracted from R and added to Ln."""
    return decibels(ts_situ / ts_lab)


def velocity_difference(kij: Array, length: Values, a_i: Values, a_j: Values) -> Array:
    return np.maximum(kij - coupling(length, a_i, a_j), 0)


def at_least_minimum(kij: Values, length: Values, area_i: Values, area_j: Values) -> Array:
    return np.maximum(kij, kij_minimum(length, area_i, area_j))


def velocity_difference_from_normalised(dv_n: Values, length: Values, area_i: Values, area_j: Values) -> Array:
    """With this Dv the ordinary path equations become those of ISO 12354 for framed buildings."""
    return dv_n - coupling(length, area_i, area_j)


def flanking_index(
    r_i: Values, r_j: Values, improvement: Values, dv: Values, area_s: Values, area_i: Values, area_j: Values
) -> Array:
    return (r_i + r_j) / 2 + improvement + dv + decibels(area_s / np.sqrt(area_i * area_j))


def index_from_flanking_test(dn_f: Values, area_s: Values, length: Values, laboratory_length: Values) -> Array:
    return dn_f + decibels(area_s * laboratory_length / (REFERENCE_AREA * length))


def index_of_part(r: Values, area_part: Values, area_s: Values) -> Array:
    return r + decibels(area_s / area_part)


def index_of_small_element(dn: Values, area_s: Values, count: Values) -> Array:
    return index_of_part(dn, REFERENCE_AREA * count, area_s)


def flanking_level(
    ln: Values, r_i: Values, r_j: Values, improvement: Values, dv: Values, area_i: Values, area_j: Values
) -> Array:
    return ln - improvement + (r_i - r_j) / 2 - dv - decibels(area_i / area_j) / 2


def normalised_difference(r_prime: Values, area_s: Values) -> Array:
    return r_prime + decibels(REFERENCE_AREA / area_s)


def standardised_difference(r_prime: Values, area_s: Values, volume: Values) -> Array:
    return r_prime + decibels(0.32 * volume / area_s)


def standardised_level(ln_prime: Values, volume: Values) -> Array:
    return ln_prime - decibels(0.032 * volume)
