import numpy as np
import pytest
from host_cases import BANDS, WALL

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


@pytest.mark.parametrize(
    "spectrum",
    [
        WALL,
        [[value] for value in WALL],
        [*WALL, 60, 60],
        [None] * 3 + WALL,
        ["n/a"] * 3 + WALL + [0, 0],
        tuple(map(str, WALL)),
        np.array(WALL),
    ],
)
def test_accepted_shapes(spectrum):
    assert (xa.rw_717(spectrum), *xa.c_717(spectrum, ["C", "Ctr"])) == (59, -1, -4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: xa.rw_717(WALL[:-1]), "got 15 values.*21 bands"),
        (lambda: xa.rw_717([-value for value in WALL]), "negative"),
        (lambda: xa.lnw_717([*WALL[:8], 0, *WALL[9:]]), "630 Hz is missing: it is 0"),
        (lambda: xa.rw_717(BANDS), "outside"),
        (lambda: xa.rw_717([True, *WALL[1:]]), "not a number"),
        (lambda: xa.rw_717([float("inf"), *WALL[1:]]), "outside"),
        (lambda: xa.rw_717([WALL, WALL[1:]]), "differ in length"),
        (lambda: xa.rw_717([]), "spectrum"),
        (lambda: xa.rw_717(WALL, [100, *BANDS[:-1]]), "100 Hz is given twice"),
        (lambda: xa.rw_717(WALL, step=0.5), "1 or 0.1"),
        (lambda: xa.rw_717([*WALL[:8], None, *WALL[9:]]), "not measured at 630 Hz"),
        (lambda: xa.c_717([0, 0, 0, *WALL], "C50-3150"), "not measured at 50, 63, 80 Hz"),
        (lambda: xa.r_mass("concrete", 0.2), "thickness_mm.*metres"),
        (lambda: xa.r_mass("concrete", "20 cm"), "not a number"),
        (lambda: xa.r_mass("concrete", 200, mass="1,250"), "1.25 or 1250"),
        (lambda: xa.r_mass("conrete", 200), "Did you mean 'concrete'"),
        (lambda: xa.r_mass("hollow concrete", 200), "mass"),
        (lambda: xa.kij("rigid_t", "across", 100, 100), "no across path"),
        (lambda: xa.r_apparent(WALL, [50] * 5), "mixed"),
        (lambda: xa.r_apparent([None] * 21), "blank"),
        (lambda: xa.catalogue("floor-timber-floating", "Ln"), "no published Ln"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(xa.InputError, match=words):
        call()


def test_an_unmeasured_band_stays_so_through_a_sum():
    total = xa.r_apparent([[50] * 21, [None] * 21], xa.catalogue("Wall Steel 122", "r"))
    assert np.isnan(total).tolist() == [True] * 3 + [False] * 16 + [True] * 2
    assert np.isnan(xa.r_apparent([50] * 21, ["n/a"] * 21)).all()


def test_zero_is_a_value_in_an_improvement():
    assert xa.drw_717([0] * 16) == 0
    assert xa.catalogue("covering-pvc", "dR").tolist() == [0] * 21


def test_a_result_can_be_changed_without_harm():
    xa.catalogue("covering-pvc", "dR")[:] = 5
    assert xa.r_direct([50] * 21)[0] == 50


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


def test_the_latest_spectrum_is_not_taken_for_the_next():
    spectrum = list(WALL)
    xa.spectrum_read(spectrum)[:] = 0
    assert xa.spectrum_read(spectrum)[3] == 40.8 and xa.rw_717(spectrum) == 59
    spectrum[:] = [value + 3 for value in WALL]
    assert xa.rw_717(spectrum) == 62
    xa.rw_717([1, *WALL[1:]])
    with pytest.raises(xa.InputError, match="not a number"):
        xa.rw_717([True, *WALL[1:]])
