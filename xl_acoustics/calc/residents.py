"""Impact sound as residents hear it: the contours and regression lines of Bodlund and Hagberg."""

from typing import NamedTuple

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc.bands import NOMINAL, THIRDS, Array
from xl_acoustics.calc.ratings import Contour

HIGHEST_TRUSTED_SCORE = 6.4
FEWEST_TRUSTED_BUILDINGS = 20
KNEES = (63, 80, 100, 125, 160, 200, 250, 315, 400, 500)
SLOPES = tuple(half / 2 for half in range(1, 21))


def knee_contour(knee: int, slope: float, highest: int = 3150, falling_above: int = 5000) -> Contour:
    """Rises by `slope` dB a band from 50 Hz to the knee, then is flat, or falls by 1 dB a band."""
    band = np.arange(len(THIRDS))
    shape = slope * np.minimum(band, THIRDS.index(knee)) - np.maximum(band - THIRDS.index(falling_above), 0)
    return Contour(np.where(highest >= NOMINAL, shape, np.nan), -1)


CONTOURS = {
    "bodlund": knee_contour(1000, 1, highest=1000),
    "hagberg01": knee_contour(125, 1),
    "hagberg03": knee_contour(100, 5.5),
    "hagberg04": knee_contour(100, 5.5, falling_above=315),
}


class ScoreLine(NamedTuple):
    """L = intercept − slope·S."""

    intercept: float
    slope: float

    def score(self, level: float) -> float:
        return (self.intercept - level) / self.slope


SCORE_LINES = {
    row["index"]: ScoreLine(float(row["intercept"]), float(row["slope"])) for row in data.table("impact_indices")
}


def rank_contours(spectra: Array, scores: Array) -> list[tuple[float, int, float]]:
    """(r, knee, slope) of every contour tried, best first. r is positive where higher levels go with lower scores."""
    ranked = []
    for knee in KNEES:
        for slope in SLOPES:
            indices = knee_contour(knee, slope).rate(spectra)
            if np.ptp(indices) > 0:
                ranked.append((-float(np.corrcoef(indices, scores)[0, 1]), knee, slope))
    return sorted(ranked, key=lambda found: -round(found[0], 12))
