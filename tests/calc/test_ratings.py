import numpy as np
import pytest

import xl_acoustics as xa

AIRBORNE = [33, 36, 39, 42, 45, 48, 51, 52, 53, 54, 55, 56, 56, 56, 56, 56]
IMPACT = [62, 62, 62, 62, 62, 62, 61, 60, 59, 58, 57, 54, 51, 48, 45, 42]
SPECTRA = np.random.default_rng(717).uniform(25, 75, (300, 16)).round(1)


def by_trial(spectrum, reference, sign):
    """The standard's own procedure, in whole tenths."""
    tenths = [round(value * 10) for value in spectrum]
    fitting = [
        shift
        for shift in range(-60, 60)
        if sum(max(sign * (10 * (curve + shift) - value), 0) for curve, value in zip(reference, tenths, strict=True))
        <= 320
    ]
    return reference[7] + (max(fitting) if sign > 0 else min(fitting))


def test_the_closed_form_equals_shifting_by_trial():
    assert xa.rw_717(SPECTRA).tolist() == [by_trial(row, AIRBORNE, 1) for row in SPECTRA]
    assert xa.lnw_717(SPECTRA).tolist() == [by_trial(row, IMPACT, -1) for row in SPECTRA]


@pytest.mark.parametrize("n", [-11, 1, 17])
def test_adding_n_db_adds_n_to_the_rating(n):
    for rate in (xa.rw_717, xa.lnw_717, xa.stc):
        assert (rate(SPECTRA + n) == rate(SPECTRA) + n).all()
    assert (xa.iic(SPECTRA + n) == xa.iic(SPECTRA) - n).all()
    assert (xa.c_717(SPECTRA + n, "Ctr") == xa.c_717(SPECTRA, "Ctr")).all()


def test_a_large_block_equals_its_rows():
    block = np.tile(SPECTRA, (20, 1))
    assert xa.rw_717(block).tolist() == [xa.rw_717(row.tolist()) for row in SPECTRA] * 20
    assert xa.c_717(block).tolist() == [xa.c_717(row.tolist()) for row in SPECTRA] * 20


def test_bands_round_halves_up():
    exactly_32 = [value - 2.0 for value in AIRBORNE]
    assert xa.rw_717([30.95, *exactly_32[1:]]) == 52
    assert xa.rw_717([30.94, *exactly_32[1:]]) == 51


def test_airborne_octaves_allow_10_db():
    assert xa.rw_717([34, 43, 50, 53, 54]) == 52
    assert xa.rw_717([33.9, 43, 50, 53, 54]) == 51
    assert xa.rw_717([99, 34, 43, 50, 53, 54, 1], bands=[63, 125, 250, 500, "1k", "2k", "4k"]) == 52
    # Flat 50 dB: −10 lg(10^−2.1 + 10^−1.4 + 10^−0.8 + 10^−0.5 + 10^−0.4) = 0.36, and Rw = 50 by 3 + 4 = 7 dB, 51 by 10
    assert (xa.rw_717([50] * 5), xa.c_717([50] * 5)) == (51, -1)


def test_one_spectrum_rates_as_it_does_in_a_block():
    block = np.random.default_rng(2).uniform(20, 80, (500, 21)).round(2)
    for rate in (
        xa.rw_717,
        xa.lnw_717,
        xa.stc,
        xa.iic,
        xa.c_717,
        xa.ci_717,
        lambda spectra: xa.rw_717(spectra, step=0.1),
    ):
        assert [rate(row) for row in block] == rate(block).tolist()
