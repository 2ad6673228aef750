"""The fast ratings equal their definition."""

import numpy as np
import pytest

from xl_acoustics.calc import fast_ratings, ratings, residents

_CHOOSE = np.random.default_rng(717)
# More rows than one chunk. Twentieths of a decibel hit the halves in rounding, and whole decibels the allowed sum.
THIRDS = np.concatenate(
    [
        _CHOOSE.uniform(-20, 110, (1000, 21)),
        _CHOOSE.integers(-200, 1600, (1000, 21)) / 20,
        np.round(np.linspace(30, 60, 21) + _CHOOSE.normal(0, 3, (1000, 21))),
    ]
)
THIRDS[_CHOOSE.random(THIRDS.shape) < 0.005] = np.nan
OCTAVES = THIRDS[:, 4:17:3]
OF_THIRDS = (ratings.AIRBORNE, ratings.IMPACT, ratings.STC, ratings.IIC, *residents.CONTOURS.values())
CASES = [
    *((contour, THIRDS) for contour in OF_THIRDS),
    (ratings.airborne_contour(OCTAVES), OCTAVES),
    (ratings.impact_contour(OCTAVES), OCTAVES),
]


@pytest.mark.parametrize("step", [1, 0.1, 0.01])
def test_ratings(step):
    for contour, spectra in CASES:
        expected = contour.rate(spectra, step)
        assert 0 < np.isnan(expected).sum() < len(spectra) / 5
        np.testing.assert_array_equal(fast_ratings.rate(contour, spectra, step), expected)
        np.testing.assert_array_equal([fast_ratings.rate(contour, row, step) for row in spectra[::20]], expected[::20])


@pytest.mark.parametrize("spectra", [THIRDS, OCTAVES])
def test_adaptation_terms(spectra):
    for term in (ratings.AIRBORNE_TERMS | ratings.IMPACT_TERMS).values():
        expected = term.adapted(spectra)
        np.testing.assert_array_equal(fast_ratings.adapted(term, spectra), expected)
        np.testing.assert_array_equal([fast_ratings.adapted(term, row) for row in spectra[::20]], expected[::20])
