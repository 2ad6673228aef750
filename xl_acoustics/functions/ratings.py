"""Single-number ratings of spectra and of improvements."""

import math
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from xl_acoustics.calc import fast_ratings, ratings
from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.naming import named
from xl_acoustics.calc.ratings import (
    AIRBORNE_TERMS,
    BASIC_ELEMENTS,
    IMPACT_TERMS,
    REFERENCE_FLOORS,
    AdaptationTerm,
    Contour,
)
from xl_acoustics.calc.symbolic import Symbolic
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.scalars import Choice
from xl_acoustics.cells.values import flat
from xl_acoustics.errors import InputError, NotMeasuredError
from xl_acoustics.functions.arguments import SCREED_DL, WALL, Bands, level_row
from xl_acoustics.functions.registry import Arg, Example, at_500_hz, explain_with, warn_of, worksheet_function
from xl_acoustics.project.choices import AIRBORNE_TERM, IMPACT_TERM
from xl_acoustics.project.plausibility import misshapen

_ANNEX_C = "{20.4,16.3,17.7,22.6,22.4,22.7,24.8,26.6,28,30.5,31.8,32.5,33.4,33,31,25.5}"
_BARE_FLOOR = "{62.1,63.2,63.5,66.2,68.5,70,71.7,73.1,73.8,73.5,73.8,73.3,73.1,73,72.4,71.2}"


class _Terms:
    """Reads one adaptation term, or a row of them."""

    def __init__(self, choice: Choice[AdaptationTerm]) -> None:
        self.choice, self.accepts = choice, choice.accepts

    def __call__(self, value: Any) -> list[AdaptationTerm]:
        cells = [value] if isinstance(value, str) else flat(value)
        return [self.choice(cell) for cell in cells]


def _step(value: Any) -> float:
    step = scalars.Number(0.1, 1, "dB")(value)
    if step not in (1, 0.1):
        raise InputError(f"{step:g} is not a step of ISO 717; it takes 1 or 0.1")
    return step


Insulation = Annotated[Array, Arg("R, R′, Dn or DnT, dB; a block gives one result per row", spectra.ANY_INSULATION)]
Level = Annotated[Array, Arg("Ln, L′n or L′nT, dB; a block gives one result per row", spectra.ANY_LEVEL)]
Step = Annotated[float, Arg("Step of the shift: 1 dB unless 0.1 is given", _step)]
Kind = Annotated[
    Contour, Arg("airborne unless given", Choice({"airborne": ratings.AIRBORNE, "impact": ratings.IMPACT}))
]
WithTerm = Annotated[AdaptationTerm | None, Arg("For Δ(Rw + term) instead of ΔRw", AIRBORNE_TERM)]


def rated(result: Array, spectrum: Array, *needed: slice, whole: bool = True) -> Any:
    """Return a block's ratings as an array. One spectrum gives a number, or an error that names the missing bands."""
    if spectrum.ndim == 2 or isinstance(result, Symbolic):
        return result + 0.0
    value = float(result)
    if math.isnan(value):
        bands = slice(min(each.start for each in needed), max(each.stop for each in needed))
        centres = np.array(OCTAVES) if ratings.in_octaves(spectrum) else np.array(THIRDS)[bands]
        missing = centres[np.isnan(spectrum if ratings.in_octaves(spectrum) else spectrum[bands])]
        if not len(missing):
            raise NotMeasuredError("this term is not defined for octaves")
        raise NotMeasuredError(f"not measured at {spectra.band_list(missing)}, which this rating needs")
    return int(value) if whole else value


def by_contour(spectrum: Array, contour: Contour, step: float = 1) -> Any:
    """Return the rating as `rated` gives it, with a note of the deviations for EXPLAIN."""
    rating = fast_ratings.rate(contour, spectrum, step)
    result = rated(rating, spectrum, contour.bands, whole=step == 1)
    if spectrum.ndim == 1:
        explain_with(lambda: f"Unfavourable deviations sum to {contour.deviations(spectrum, rating):.1f} dB")
    return result


def _adaptation(spectrum: Array, contour: Contour, terms: list[AdaptationTerm]) -> Any:
    rating = fast_ratings.rate(contour, spectrum)
    if len(terms) == 1:
        return rated(fast_ratings.adapted(terms[0], spectrum) - rating, spectrum, terms[0].bands, contour.bands)
    values = np.stack([fast_ratings.adapted(term, spectrum) - rating for term in terms], axis=-1)
    return values if spectrum.ndim == 2 else values.tolist()


@worksheet_function(*citation(ratings.airborne_contour), Example(_ANNEX_C, "30"), is_rating=True)
def rw_717(spectrum: Insulation, bands: Bands = None, step: Step = 1) -> Any:
    """Weighted sound reduction index or level difference: Rw, R′w, Dn,w or DnT,w, dB."""
    return by_contour(spectrum, ratings.airborne_contour(spectrum), step)


@worksheet_function(*citation(ratings.impact_contour), Example(_BARE_FLOOR, "79"), is_rating=True)
def lnw_717(spectrum: Level, bands: Bands = None, step: Step = 1) -> Any:
    """Weighted impact sound pressure level: Ln,w, L′n,w or L′nT,w, dB."""
    return by_contour(spectrum, ratings.impact_contour(spectrum), step)


@worksheet_function(*citation(ratings.airborne_term), Example(f'{_ANNEX_C},"Ctr"', "-3"), is_rating=True)
def c_717(
    spectrum: Insulation,
    term: Annotated[
        list[AdaptationTerm] | None, Arg("C unless given; a row of terms gives a row", _Terms(AIRBORNE_TERM))
    ] = None,
    bands: Bands = None,
) -> Any:
    """Spectrum adaptation term for airborne sound, dB."""
    return _adaptation(spectrum, ratings.airborne_contour(spectrum), term or [AIRBORNE_TERMS["C"]])


@worksheet_function(*citation(ratings.impact_term), Example(_BARE_FLOOR, "-11"), is_rating=True)
def ci_717(
    spectrum: Level,
    term: Annotated[
        list[AdaptationTerm] | None, Arg("CI unless given; a row of terms gives a row", _Terms(IMPACT_TERM))
    ] = None,
    bands: Bands = None,
) -> Any:
    """Spectrum adaptation term for impact sound, dB."""
    return _adaptation(spectrum, ratings.impact_contour(spectrum), term or [IMPACT_TERMS["CI"]])


@worksheet_function(*citation(Contour.shifted), at_500_hz("55", "55"))
def curve_717(
    rating: Annotated[float, Arg("Rw or Ln,w from third-octaves", scalars.DECIBELS)],
    kind: Kind = ratings.AIRBORNE,
) -> Array:
    """The shifted reference curve, for charts, dB."""
    return kind.shifted(rating)


@worksheet_function(
    *citation(Contour.band_deviations),
    Example(f"{_ANNEX_C},30", "3.4", row=2, column=11),
)
def shift_717(
    spectrum: Annotated[Array, Arg("The rated spectrum, dB", replace(spectra.PATH_LEVEL, block=False))],
    rating: Annotated[float, Arg("Its rating", scalars.DECIBELS)],
    kind: Kind = ratings.AIRBORNE,
) -> Array:
    """A rating's work in three rows: the shifted curve, each band's deviation, and those at the next shift, dB."""
    contour = (ratings.airborne_contour if kind.sign > 0 else ratings.impact_contour)(spectrum)
    shifts = (rating, rating + contour.sign)
    return np.stack([contour.shifted(rating), *(contour.band_deviations(spectrum, shift) for shift in shifts)])


@worksheet_function(*citation(ratings.sound_transmission_class), Example(level_row(50), "50"), is_rating=True)
def stc(
    spectrum: Annotated[
        Array, Arg("R or R′, dB; 16 values are 125-4000 Hz", replace(spectra.INSULATION, first_of_16=125))
    ],
    bands: Bands = None,
) -> Any:
    """Sound transmission class; of R′, the apparent STC."""
    return by_contour(spectrum, ratings.STC)


@worksheet_function(
    *citation(ratings.impact_insulation_class),
    Example(_BARE_FLOOR, "29"),
    is_rating=True,
)
def iic(spectrum: Annotated[Array, Arg("Ln or L′n, dB", spectra.LEVEL)], bands: Bands = None) -> Any:
    """Impact insulation class; of L′n, the apparent IIC."""
    return rated(ratings.impact_insulation_class(spectrum), spectrum, ratings.IIC.bands)


@worksheet_function(*citation(ratings.lining_rating), Example(level_row(7), "7"), is_rating=True)
def drw_717(
    delta_r: Annotated[Array, Arg("Improvement ΔR, dB", spectra.IMPROVEMENT)],
    basic: Annotated[str, Arg("Basic element, heavy wall unless given", scalars.one_of(BASIC_ELEMENTS))] = "heavy wall",
    term: WithTerm = None,
) -> Any:
    """Weighted improvement ΔRw of a lining on a standard basic element, dB."""
    warn_of(misshapen("dR", delta_r))
    rating = ratings.lining_rating(delta_r, named(BASIC_ELEMENTS[basic]), term)
    return rated(rating, delta_r, (term or ratings.AIRBORNE).bands)


@worksheet_function(
    *citation(ratings.rating_difference),
    Example(f'CATALOGUE("wall-steel-122","R"),{WALL}', "5"),
    is_rating=True,
)
def drw_direct(
    r_with: Annotated[Array, Arg("R with the lining, dB", spectra.INSULATION)],
    r_without: Annotated[Array, Arg("R without it, dB", spectra.INSULATION)],
    term: WithTerm = None,
) -> Any:
    """Direct difference of the ratings, for a lining on any other wall, dB."""
    warn_of(misshapen("R", r_with), misshapen("R", r_without))
    return rated(
        ratings.rating_difference(r_with, r_without, term), r_with - r_without, (term or ratings.AIRBORNE).bands
    )


@worksheet_function(*citation(ratings.covering_rating), Example(SCREED_DL, "28"), is_rating=True)
def dlw_717(
    delta_l: Annotated[Array, Arg("Reduction ΔL, dB", spectra.IMPROVEMENT)],
    floor: Annotated[str, Arg("Reference floor, heavy unless given", scalars.one_of(REFERENCE_FLOORS))] = "heavy",
) -> Any:
    """Weighted reduction ΔLw of impact sound by a covering or floating floor, dB."""
    warn_of(misshapen("dL", delta_l))
    return rated(ratings.covering_rating(delta_l, named(REFERENCE_FLOORS[floor])), delta_l, ratings.IMPACT.bands)
