"""Spectra for products that are known by their ratings alone. No standard has these; each rates back to its rating."""

from functools import lru_cache

import numpy as np

from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import NOMINAL, Array, Values, lg
from xl_acoustics.errors import InputError

_DECADES = lg(NOMINAL / 500)
_RATED = ratings.AIRBORNE.relative * 0  # 0 over 100-3150 Hz, and not measured outside
_SLOPES = np.arange(-400, 1001) / 10  # dB a decade
_BOWS = (0, *(sign * bow for bow in range(1, 61) for sign in (1, -1)))
_WITHIN_DECIBEL = 0.5  # a rating is rounded down, so the curve is set midway in its decibel
_RESONANCES = np.geomspace(5, 10_000, 2000)
HOW_FAR_OFF = {
    "R": (
        "ratings of sums came within 1.8 dB on 15 measured curves, single bands within 20 dB; without Ctr, traffic "
        "noise within 6 dB"
    ),
    "dL": "it is for heavy floors, and was up to 3.5 dB off on timber",
    "dR": "it is taken as the same in every band",
}


def _shapes(slopes: Array, bow: float) -> Array:
    """Curves that rate 0 dB."""
    shapes = ratings.AIRBORNE.relative + slopes[:, None] * _DECADES + bow * _DECADES**2
    return np.round(shapes - ratings.AIRBORNE.rate(shapes, 0.01)[:, None] + _WITHIN_DECIBEL, 1)


@lru_cache(maxsize=256)
def insulation_shape(ctr: float | None, c: float | None) -> Array:
    """The ISO 717 contour, tilted until it has these terms. It is also bowed, but only if no tilt gives both."""
    if ctr is None and c is None:
        return _shapes(np.zeros(1), 0)[0]
    for bow in _BOWS if ctr is not None and c is not None else (0,):
        shapes = _shapes(_SLOPES, bow)
        fits = ratings.AIRBORNE.rate(shapes) == 0
        for term, wanted in (("Ctr", ctr), ("C", c)):
            if wanted is not None:
                fits &= ratings.AIRBORNE_TERMS[term].adapted(shapes) == wanted
        if fits.any():
            found = np.flatnonzero(fits)
            return shapes[found[len(found) // 2]]
    terms = " and ".join(f"{name} = {value:g}" for name, value in (("C", c), ("Ctr", ctr)) if value is not None)
    swapped = ". Are C and Ctr swapped?" if c is not None and ctr is not None and c < ctr else ""
    raise InputError(
        f"no smooth curve has {terms}; check the data sheet, leave C blank, or paste its spectrum{swapped}"
    )


def _impact_reductions(f0: Values) -> Array:
    return np.round(30 * lg(np.maximum(NOMINAL / f0, 1)), 1) + _RATED


@lru_cache(maxsize=256)
def impact_reduction(dlw: float) -> Array:
    """30 lg(f/f₀), with f₀ midway among those that give this ΔLw on the heavy reference floor."""
    spectra = _impact_reductions(_RESONANCES[:, None])
    found = np.flatnonzero(ratings.covering_rating(spectra, ratings.REFERENCE_FLOORS["heavy"]) == dlw)
    return spectra[found[len(found) // 2]] if dlw else _RATED


def improvement(drw: Values) -> Array:
    return drw + _RATED
