"""What cells may hold, and what is said of the rest."""

import numpy as np
import pytest
from host_cases import BANDS, WALL

import xl_acoustics as xa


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


def test_the_latest_spectrum_is_not_taken_for_the_next():
    spectrum = list(WALL)
    xa.spectrum_read(spectrum)[:] = 0
    assert xa.spectrum_read(spectrum)[3] == 40.8 and xa.rw_717(spectrum) == 59
    spectrum[:] = [value + 3 for value in WALL]
    assert xa.rw_717(spectrum) == 62
    xa.rw_717([1, *WALL[1:]])
    with pytest.raises(xa.InputError, match="not a number"):
        xa.rw_717([True, *WALL[1:]])
