"""Impact sound as residents hear it."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from xl_acoustics.calc import ratings, residents
from xl_acoustics.calc.bands import THIRDS, Array, span
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.ratings import Contour
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.values import flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Bands, level_row
from xl_acoustics.functions.ratings import by_contour
from xl_acoustics.functions.registry import Arg, Example, explain_with, warn, worksheet_function

_HAGBERG = citation(residents.knee_contour).source
_SCORE = citation(residents.ScoreLine.score)
_NAMED_CONTOUR = scalars.Choice({**residents.CONTOURS, "ISO 717-2": ratings.IMPACT})
_FEWEST_BUILDINGS = 4
_LOUDER_FLOORS = "{" + ";".join(level_row(level, 19)[1:-1] for level in (45, 50, 55, 60)) + "}"


def _contour(value: Any) -> Contour:
    if len(flat(value)) == 1:
        return _NAMED_CONTOUR(value)
    shape = replace(spectra.IMPROVEMENT, block=False)(value)
    if np.isnan(shape[THIRDS.index(500)]):
        raise InputError("has no value at 500 Hz, where the index is read")
    contour = Contour(shape, -1)
    if (gaps := np.isnan(shape[contour.bands])).any():
        raise InputError(f"has a gap at {spectra.band_list(np.array(THIRDS)[contour.bands][gaps])}")
    return contour


Curve = Annotated[Contour, Arg(f"{_NAMED_CONTOUR.accepts}, or your own contour as a spectrum", _contour)]


@worksheet_function(
    "The shifting rule of ISO 717-2 with another contour, read at 500 Hz",
    _HAGBERG,
    Example(f'{level_row(50, 19)},"hagberg03"', "51"),
    is_rating=True,
)
def impact_index(spectrum: Annotated[Array, Arg("L′n, dB", spectra.LEVEL)], curve: Curve, bands: Bands = None) -> Any:
    """An impact rating with a contour that weighs low frequencies as residents do, dB."""
    return by_contour(spectrum, curve)


@worksheet_function("The contour through the index at 500 Hz", _HAGBERG, Example('"hagberg03",60', "43.5"))
def impact_contour(
    curve: Curve, index: Annotated[float, Arg("Its value at 500 Hz, 0 unless given", scalars.DECIBELS)] = 0
) -> Array:
    """A shifted impact contour, for charts, dB."""
    return curve.shifted(index)


@worksheet_function(f"{_SCORE.equation}, held within 1 to 7", _SCORE.source, Example('61,"hagberg03"', "4.47"))
def impact_score(
    level: Annotated[float, Arg("The index's value", scalars.RATING)],
    index: Annotated[residents.ScoreLine, Arg("Which index it is", scalars.Choice(residents.SCORE_LINES))],
) -> float:
    """The mean score from 1 to 7 that residents below a floor would be expected to give; 4.4 is just acceptable,
    and the lines do not hold above 6.4."""
    score = index.score(level)
    explain_with(lambda: f"The regression lines do not hold above a score of {residents.HIGHEST_TRUSTED_SCORE}")
    return np.clip(score, 1.0, 7.0)


def _scores(value: Any) -> list[float | None]:
    return [None if is_blank(cell) else scalars.SCORE(cell) for cell in flat(value)]


@worksheet_function(
    *citation(residents.rank_contours),
    Example(f"{_LOUDER_FLOORS},{{6;5;4;3}}", "1.000", column=3),
)
def contour_search(
    levels: Annotated[list[Array | None], Arg("L′n of the buildings, dB", spectra.Rows(spectra.LEVEL))],
    scores: Annotated[list[float | None], Arg("Their mean scores, 1 to 7", _scores)],
) -> list[Any]:
    """The contour that best predicts the scores: knee in Hz, slope in dB a band, r, buildings used, and a comment."""
    if len(levels) != len(scores):
        raise InputError(f"scores: has {len(scores)} cells for {len(levels)} rows of levels")
    given = [(row, score) for row, score in zip(levels, scores, strict=True) if row is not None or score]
    usable = [
        (row, score) for row, score in given if row is not None and score and not np.isnan(row[span(50, 3150)]).any()
    ]
    if len(usable) < _FEWEST_BUILDINGS:
        raise InputError(f"levels: {len(usable)} buildings have a score and all of 50-3150 Hz; it takes at least 4")
    block, marks = (np.array(column) for column in zip(*usable, strict=True))
    ranked = residents.rank_contours(block, marks) if np.ptp(marks) else []
    if not ranked:
        raise InputError("scores: the buildings do not differ, so nothing can be correlated")
    r, knee, slope = ranked[0]
    comment = f"{sum(other.r > r - 0.01 for other in ranked)} of {len(ranked)} contours come within 0.01 of this r."
    if len(usable) < len(given):
        comment += f" {len(given) - len(usable)} left out for a missing score or band."
    if len(usable) < residents.FEWEST_TRUSTED_BUILDINGS:
        too_few = f"Too few buildings to trust it: {len(usable)}, where 20 or more are needed."
        warn(too_few)
        comment = f"{too_few} {comment}"
    return [knee, slope, r, len(usable), comment]
