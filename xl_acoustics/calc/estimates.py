"""Spectra for products that are known by their ratings or octaves. No standard has these; each rates back."""

from collections.abc import Collection, Iterator
from functools import cache, lru_cache

import numpy as np

from xl_acoustics.calc import fast_ratings, ratings
from xl_acoustics.calc.bands import NOMINAL, THIRDS, Array, Values, decibels, energy, insulation_mean, level_sum, lg
from xl_acoustics.calc.layers import SCREED_SLOPES
from xl_acoustics.calc.naming import equation, name_step
from xl_acoustics.errors import InputError

_DECADES = lg(NOMINAL / 500)
_RATED = ratings.AIRBORNE.relative * 0  # 0 over 100-3150 Hz, and not measured outside
_SLOPES = np.arange(-40.0, 131)  # dB a decade
_DEEPEST_BOW = 40  # dB a decade squared
_DIPS = [THIRDS.index(band) for band in (250, 160, 400, 630)]  # where a resonance is tried, in this order
_TRAFFIC = ratings.AIRBORNE_TERMS["Ctr"]
_WITHIN_DECIBEL = 0.5  # a rating is rounded down, so the curve is set midway in its decibel
_MOST_NUDGE = 0.4  # dB; the curve then still lies within that decibel
_CTR_TOLERANCE = 0.02  # dB
_RESONANCES = np.geomspace(5, 10_000, 2000)  # Hz
_LOWEST_ASSUMED_CTR = -14  # dB
_MOST_CTR_OVER_C = 1  # dB; no real spectrum has more
ASSUMED_CI = 2  # dB
_IMPACT_SLOPE = 30  # dB a decade

# By how much a result that rests on an estimate can be too good, in dB. docs/method.md has the evidence.
RATING_DOUBT = 1.8
BAND_DOUBT = 5.0
# Where a data sheet's rating + term is summed as it stands, only its rounding is in doubt. The curve has its Ctr
# exactly, and its C to the nearest decibel.
ROUNDING_DOUBT = {"Ctr": 0.5, "C": 1.0}
FINISH_DOUBT, FINISH_DOUBT_ON_TIMBER = 1.8, 3.5
LINING_DOUBT = {"": RATING_DOUBT, "C": 4.0, "Ctr": 7.0}  # by the term that is judged
_WITHOUT_TERMS_DOUBT = {"": RATING_DOUBT, "C": 6.5, "Ctr": 9.5}
_WITHOUT_C_DOUBT = 2.5
IMPACT_DOUBT, COVERED_IMPACT_DOUBT, WITHOUT_CI_DOUBT = 0.8, 1.9, 3.0
OCTAVE_DOUBT, OCTAVE_IMPACT_DOUBT = 1.2, 1.0


def insulation_doubt(judged_term: str, known_terms: Collection[str]) -> float:
    """Return by how much a sum with an estimated R or Dn,e can be too good, dB. `judged_term` is C, Ctr or none."""
    if not known_terms:
        return _WITHOUT_TERMS_DOUBT[judged_term]
    return _WITHOUT_C_DOUBT if judged_term == "C" and "C" not in known_terms else RATING_DOUBT


def _rating_zero(shapes: Array) -> Array:
    return shapes - np.expand_dims(fast_ratings.rate(ratings.AIRBORNE, shapes, 0.01), -1) + _WITHIN_DECIBEL


def _unrounded_ctr(shapes: Array) -> Array:
    """Return Rw + Ctr without rounding, dB."""
    return -decibels(energy(-shapes[..., _TRAFFIC.bands]) @ _TRAFFIC.weights)


def _tilted(ctr: float, bow: float = 0) -> Array:
    """Return the contour that rates 0 dB, tilted until its unrounded Ctr is this, or as near as it comes."""
    bowed = ratings.AIRBORNE.relative + bow * _DECADES**2
    terms = _unrounded_ctr(_rating_zero(bowed + _SLOPES[:, None] * _DECADES))
    falling = slice(int(terms.argmax()), None)  # from there on, a steeper curve has a lower Ctr
    shape = _rating_zero(bowed + np.interp(-ctr, -terms[falling], _SLOPES[falling]) * _DECADES)
    return np.round(shape + np.clip(ctr - _unrounded_ctr(shape), -_MOST_NUDGE, _MOST_NUDGE), 2)


def _dipped(ctr: float, band: int, share: float) -> Array:
    """Return the tilted contour with a resonance dip, which lets this share of the traffic noise through."""
    shapes = ratings.AIRBORNE.relative + _SLOPES[:, None] * _DECADES
    shapes += ctr - decibels(1 - share) - _unrounded_ctr(shapes)[:, None]
    through_dip = share * energy(-ctr) / _TRAFFIC.weights[band - _TRAFFIC.bands.start]
    shapes[:, band] = -decibels(energy(-shapes[:, band]) + through_dip)
    rated = fast_ratings.rate(ratings.AIRBORNE, shapes, 0.01)
    rising = slice(int(rated.argmax()) + 1)  # so far, a steeper curve has a higher rating
    return np.round(shapes[abs(rated[rising] - _WITHIN_DECIBEL).argmin()], 2)


def _with_another_c(ctr: float, is_lower: bool) -> Iterator[Array]:
    """Yield curves that have this Ctr and differ in C, the mildest first."""
    for depth in range(1, _DEEPEST_BOW + 1):
        yield _tilted(ctr, bow=-depth if is_lower else depth)
    if is_lower:
        yield from (_dipped(ctr, band, share) for band in _DIPS for share in np.arange(1, 100) / 100)


def assumed_ctr(c: float) -> float:
    """A cautious Ctr for a data sheet that gives C alone, dB. C cannot give the tilt: two far apart share one C.

    Ctr = max(2C − 4, −14), and never above C

    Source: A convention of this add-in
    """
    return max(2 * c - 4, min(_LOWEST_ASSUMED_CTR, c))


@lru_cache(maxsize=256)
def insulation_shape(ctr: float | None, c: float | None) -> Array:
    """An R that rates 0 dB, with this Ctr, and with this C or the nearest that a curve can have, dB.

    The ISO 717-1 curve + b lg(f/500) + a, with a and b solved for Rw and Ctr, and bent as far as C needs. With C alone,
    Ctr = max(2C − 4, −14)

    Source: A convention of this add-in
    """
    if c is None:
        return np.round(_rating_zero(ratings.AIRBORNE.relative), 1) if ctr is None else _tilted(ctr)
    if ctr is None:
        ctr = assumed_ctr(c)
    if ctr > c + _MOST_CTR_OVER_C:
        raise InputError(f"no product has C = {c:g} with Ctr = {ctr:g}. Are they swapped?")
    nearest = _tilted(ctr)
    own_c = float(ratings.AIRBORNE_TERMS["C"].adapted(nearest))
    least_miss = abs(own_c - c)
    for shape in _with_another_c(ctr, is_lower=c < own_c):
        if least_miss == 0:
            break
        has_ctr = ratings.AIRBORNE.rate(shape) == 0 and abs(_unrounded_ctr(shape) - ctr) < _CTR_TOLERANCE
        if has_ctr and (miss := abs(float(ratings.AIRBORNE_TERMS["C"].adapted(shape)) - c)) < least_miss:
            nearest, least_miss = shape, miss
    return nearest


@cache
def _impact_shapes() -> Array:
    """Return curves that rate 0 dB, by rising CI: those that rise, have a knee, or have a peak at 100 Hz."""
    rising = np.linspace(40, 0, 160, endpoint=False)[:, None] * _DECADES
    falling = -_IMPACT_SLOPE * lg(np.maximum(NOMINAL / np.geomspace(3150, 100, 300)[:, None], 1))
    peaked = falling[-1] + np.linspace(0.1, 30, 300)[:, None] * (NOMINAL == 100)
    shapes = np.concatenate([rising, falling, peaked]) + _RATED
    return shapes - np.expand_dims(fast_ratings.rate(ratings.IMPACT, shapes, 0.01), -1) - _WITHIN_DECIBEL


@lru_cache(maxsize=256)
def impact_shape(ci: float | None) -> Array:
    """An Ln that rates 0 dB and has this CI, dB.

    Ln = a − 30 lg max(f/f_k, 1), with f_k solved for CI and a for Ln,w. Beyond CI = +2 the 100 Hz band alone is raised,
    and under −9 the curve rises. Without CI, +2

    Source: A convention of this add-in
    """
    shapes = _impact_shapes()
    term = ratings.IMPACT_TERMS["CI"]
    terms = level_sum(shapes[:, term.bands] + term.levels, axis=-1)
    return np.round(shapes[abs(terms - (ASSUMED_CI if ci is None else ci)).argmin()], 2)


@equation("X⅓", "Thirds that make their octaves again, dB")
def in_thirds(octaves: Array, is_level: bool) -> Array:
    """Thirds over 100-3150 Hz from the octaves 125-2000 Hz, dB.

    Interpolated in lg f, with the end slopes carried on; each three are shifted until they make their octave again
    (R: mean τ; Ln: energy sum). 3150 Hz repeats 2500 Hz

    Source: A convention of this add-in
    """
    steps, last = (octaves[1:] - octaves[:-1]) / 3, len(octaves) - 2
    thirds = []
    for at in range(len(octaves)):
        three = np.stack([octaves[at] - steps[max(at - 1, 0)], octaves[at], octaves[at] + steps[min(at, last)]])
        shifted = three + (octaves[at] - (level_sum if is_level else insulation_mean)(three, -1))
        thirds += [shifted[0], shifted[1], shifted[2]]
    name_step(steps, "Δ⅓", "Change from one third to the next, between each two octaves, dB")
    return np.stack([*[np.nan] * THIRDS.index(100), *thirds, thirds[-1], np.nan, np.nan])


@cache
def _impact_reductions() -> tuple[Array, Array]:
    """Return a spectrum for each resonance, and its ΔLw."""
    spectra = np.round(SCREED_SLOPES["wet"] * lg(np.maximum(NOMINAL / _RESONANCES[:, None], 1)), 1) + _RATED
    return spectra, ratings.covering_rating(spectra, ratings.REFERENCE_FLOORS["heavy"])


@lru_cache(maxsize=256)
def impact_reduction(dlw: float) -> Array:
    """ΔL, with f₀ midway among those that give this ΔLw on the heavy reference floor, dB.

    ΔL = 30 lg(f/f₀), not below 0, with f₀ solved for ΔLw

    Source: A convention of this add-in
    """
    spectra, rated = _impact_reductions()
    found = np.flatnonzero(rated == dlw)
    return spectra[found[len(found) // 2]] if dlw else _RATED


@equation()
def improvement(drw: Values) -> Array:
    """ΔR of a lining that is known by its ΔRw, dB.

    ΔR = ΔRw in every band

    Source: A convention of this add-in
    """
    return drw + _RATED
