"""`Contour.rate` and `AdaptationTerm.adapted` of `ratings`, in fewer and cheaper steps. A test holds them equal."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.ratings import FLOAT_NOISE, HALF_UP, TENTHS, AdaptationTerm, Contour, in_octaves
from xl_acoustics.calc.symbolic import Symbolic

_ROWS_IN_CACHE = 2048
_EXPONENT_PER_TENTH = math.log(10) / 100


class _Tables(NamedTuple):
    curve: Array  # in the contour's steps
    mean_of_worst: Array  # a matrix: from sorted steps above the curve to the mean margin of the k worst bands, dB
    allowance: Array  # for each k, dB


@lru_cache(maxsize=16)
def _tables(contour: Contour) -> _Tables:
    curve = contour.relative[contour.bands] * contour.resolution
    count = np.arange(1, len(curve) + 1)
    mean_of_lowest = (count[:, None] <= count) / (count * contour.resolution)
    mean_of_worst = mean_of_lowest if contour.sign > 0 else -mean_of_lowest[::-1]
    allowance = contour.allowed_sum / count
    if contour.allowed_in_band is not None:
        allowance[0] = contour.allowed_in_band
    return _Tables(curve, mean_of_worst, allowance + FLOAT_NOISE)


def _in_chunks(rating: Callable[[Array], Array], spectra: Array) -> Array:
    """Rate a large block in parts, which is several times faster as they stay in the processor's cache."""
    return np.concatenate([rating(spectra[at : at + _ROWS_IN_CACHE]) for at in range(0, len(spectra), _ROWS_IN_CACHE)])


def _in_steps(levels: Array, steps_per_db: float) -> Array:
    """Round to steps, halves up. Arrays are changed in place, since new ones cost more than the arithmetic."""
    steps = levels * steps_per_db
    steps += HALF_UP
    return np.floor(steps, out=steps)


def rate(contour: Contour, spectra: Array, step: float = 1) -> Array:
    """Return what `contour.rate` does, but faster. Symbols are handed on to that."""
    if isinstance(spectra, Symbolic):
        return contour.rate(spectra, step)
    if spectra.ndim == 1:
        return _rate_one(contour, np.asarray(spectra, float).tobytes(), step)
    if len(spectra) > _ROWS_IN_CACHE:
        return _in_chunks(partial(_rate, contour, step=step), spectra)
    return _rate(contour, spectra, step)


@lru_cache(maxsize=8)
def _rate_one(contour: Contour, spectrum: bytes, step: float) -> Array:
    """Rate one spectrum and remember it, since each adaptation term asks for the rating again."""
    return _rate(contour, np.frombuffer(spectrum), step)


def _rate(contour: Contour, spectra: Array, step: float) -> Array:
    tables = _tables(contour)
    above_curve = _in_steps(spectra[..., contour.bands], float(contour.resolution))
    above_curve -= tables.curve
    above_curve.sort()
    shifts = above_curve.dot(tables.mean_of_worst)
    shifts += tables.allowance
    least = np.minimum.reduce(shifts, -1)
    steps_per_db = round(1 / step)
    return np.floor(least * steps_per_db) / (contour.sign * steps_per_db) + contour.offset


def adapted(term: AdaptationTerm, spectra: Array) -> Array:
    """Return what `term.adapted` does, but faster. Symbols and octaves are handed on to that."""
    if isinstance(spectra, Symbolic) or in_octaves(spectra):
        return term.adapted(spectra)
    if len(spectra) > _ROWS_IN_CACHE:
        return _in_chunks(partial(adapted, term), spectra)
    exponents = _in_steps(spectra[..., term.bands], float(TENTHS))
    exponents *= -term.sign * _EXPONENT_PER_TENTH
    total = np.exp(exponents, out=exponents).dot(term.weights)
    return np.floor(np.log10(total) * (-10 * term.sign) + HALF_UP)
