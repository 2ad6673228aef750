"""Single formulas against values worked by hand."""

import numpy as np
import pytest

import xl_acoustics as xa
from xl_acoustics.calc.bands import THIRDS


def at(spectrum, frequency):
    return spectrum[THIRDS.index(frequency)]


@pytest.mark.parametrize(
    ("junction", "path", "m_i", "m_perp", "frequency", "expected"),
    [
        ("rigid_cross", "through", 100, 1000, 500, 31.5),
        ("rigid_cross", "corner", 1000, 100, 500, 14.4),
        ("rigid_t", "through", 1000, 100, 500, -2.7),
        ("rigid_t", "corner", 100, 100, 500, 5.7),
        ("flexible", "through", 100, 100, 1250, 25.7),
        ("flexible", "corner", 100, 100, 1250, 15.7),
        ("flexible", "corner", 100, 100, 100, 5.7),
        ("flexible", "across", 100, 100, 500, 0),
        ("flexible", "across", 1000, 100, 500, -4),
        ("light_facade", "through", 50, 500, 500, 15),
        ("light_facade", "through", 500, 50, 500, 5),
        ("light_facade", "corner", 500, 50, 500, 20),
        ("light_on_heavy", "through", 50, 500, 5000, 26.7),
        ("light_on_heavy", "corner", 50, 500, 5000, 23.3),
        ("light_on_heavy", "across", 500, 50, 500, -5.4),
        ("light_coupled", "through", 50, 50, 5000, 10),
        ("light_coupled", "corner", 50, 50, 50, 13.3),
        ("corner", "corner", 100, 1000, 500, 12),
        ("corner", "corner", 100, 100, 500, -2),
        ("thickness_change", "through", 100, 1000, 500, 0),
    ],
)
def test_kij(junction, path, m_i, m_perp, frequency, expected):
    assert xa.kij(junction, path, m_i, m_perp, frequency) == pytest.approx(expected)
    assert at(xa.kij(junction, path, m_i, m_perp), frequency) == pytest.approx(expected)


def test_a_lining():
    # m = 16, d = 0.04: f0 = 100 Hz, where 20 lg 6400 − 77 − 2 = −2.88; at 200 Hz, 20 lg(199.53² · 0.64) − 77 = 11.12
    lining = xa.dr_lining(16.001, 40)
    assert [at(lining, f) for f in (50, 80, 100, 200, 5000)] == pytest.approx([0, -1, -2.88, 11.12, 20], abs=0.01)
    assert xa.dr_lining(16, 40, rigid=True).max() == 9
    assert at(xa.dr_lining(1, 100), 1000) == pytest.approx(18)  # above 55/d: 20 lg 1000 − 42


def test_a_double_wall():
    # m = 32, d = 0.04: f0 = 100 Hz and f1 = 1375 Hz
    double = xa.dr_double(32, 40)
    assert [at(double, f) for f in (50, 80, 100, 1000, 5000)] == pytest.approx([6, 3, 0, 26, 28.77], abs=0.01)


def test_floating_floors():
    # m = 25.6, s = 10: f0 = 100 Hz
    assert [at(xa.dl_floating(25.6, 10, kind), 1000) for kind in ("wet", "dry", "asphalt")] == pytest.approx(
        [30, 40, 40]
    )
    assert at(xa.dl_floating(25.6, 10), 80) == 0
    assert xa.dlw_floating(20, 10, "dry") == pytest.approx(-9.65 + 9.2 + 23.8)


@pytest.mark.parametrize(
    ("f0", "expected"), [(100, 9.4), (160, 5.32), (200, -1), (315, -5), (500, -9), (1600, -10), (2000, -5)]
)
def test_a_linings_single_number(f0, expected):
    assert xa.drw_lining(f0, 50) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("layers", "expected"), [((10, 4), 12), ((-2, -6), -7), ((-4, 0), -4), ((6, -2), 5), ((0, 0), 0)]
)
def test_two_layers_on_a_path(layers, expected):
    assert xa.rw_direct(50, *layers) == 50 + expected


@pytest.mark.parametrize(
    ("background", "place", "expected", "limit"),
    [
        (30.1, "field", 40.1, 0),
        (30.1, "laboratory", 39.64, 0),
        (34.0, "field", 38.88, 0),
        (34.1, "field", 38.8, 1),
        (50, "field", 38.8, 1),
    ],
)
def test_background_margins(background, place, expected, limit):
    assert at(xa.level_corrected([40.1] * 21, [background] * 21, place), 500) == pytest.approx(expected, abs=0.005)
    assert at(xa.background_limit([40.1] * 21, [background] * 21), 500) == limit


def test_corners_count_in_small_rooms_at_low_bands_only():
    assert xa.level_with_corners([49.5] * 21, [54.6] * 21, 24.4)[2:4] == pytest.approx([51.9, 49.5], abs=0.05)
    assert xa.level_with_corners([49.5] * 21, [54.6] * 21, 24.6)[0] == 49.5  # 25 m³, to the nearest m³
    with pytest.warns(xa.ValidityWarning, match="corner"):
        assert np.isnan(xa.level_with_corners([49.5] * 21, [None] * 21, 20)[:3]).all()


def test_dv_is_bounded():
    k, a = [-5] * 21, [2] * 21
    assert at(xa.dv_situ(k, 4, a, a), 500) == 0
    assert at(xa.dv_situ(k, 4, [10] * 21, [10] * 21, "light", 10, 10), 500) == pytest.approx(3.01, abs=0.005)
    assert at(xa.dv_situ([20] * 21, 1, a, a, "normalised", 10, 10), 500) == pytest.approx(30)


def test_resonant_transmission():
    assert list(xa.r_resonant([20] * 21, 2500)[16:18]) == [28, 20]
    with pytest.warns(xa.ValidityWarning):
        gain = xa.r_mass_resonant([800, 1800, 0.02], 13, "iso") - xa.r_mass([800, 1800, 0.02], 13, "iso")
    assert (gain[:15] > 1).all() and (gain[-2:] == 0).all()  # fc = 2745 Hz


def test_the_impact_contours():
    assert list(xa.impact_contour("bodlund")[[0, 10, 13]]) == [-10, 0, 3]
    assert list(xa.impact_contour("hagberg01")[[0, 4, 18]]) == [-4, 0, 0]
    assert list(xa.impact_contour("hagberg04")[[0, 3, 8, 10, 18]]) == [-14.5, 2, 2, 0, -8]


def test_the_search_recovers_a_planted_contour():
    random = np.random.default_rng(5)
    levels = random.normal(55, 2, (60, 1)) + random.normal(0, 5, (60, 19)) + np.linspace(2, -10, 19)
    planted = [4 * min(band, 5) for band in range(19)]  # 4 dB a band up to 160 Hz
    scores = 4 - (xa.impact_index(levels, planted) - 68) / 8 + random.normal(0, 0.02, 60)
    knee, slope, r, count, comment = xa.contour_search(levels, scores)
    assert (knee, slope, count) == (160, 4, 60) and r > 0.99 and "Too few" not in comment
    with pytest.warns(xa.ValidityWarning, match="Too few buildings"):
        xa.contour_search(levels[:8], scores[:8])
    with pytest.raises(xa.InputError, match="at least 4"):
        xa.contour_search(levels[:3], scores[:3])


RULE = [["own", "R'w+C50-3150", 53, "L'n,w+CI50-2500", 56, "yes", "yes"]]


@pytest.mark.parametrize(
    ("airborne", "impact", "direction", "margin", "expected"),
    [
        ((55, -2), (54, 2), "vertical", 0, ["met", "met", "met"]),
        ((55, -2), (50, 2), "vertical", 1, ["not met", "met", "not met"]),
        ((55, "n/a"), (50, 2), "vertical", 0, ["cannot tell", "met", "cannot tell"]),
        ((55, -2), (57, -3), "vertical", 0, ["met", "not met", "not met"]),
        ((55, -2), (57, "n/a"), "vertical", 0, ["met", "not met", "not met"]),
        ((55, -2), (50, "n/a"), "vertical", 0, ["met", "cannot tell", "cannot tell"]),
        ((55, -2), (80, 2), "horizontal", 0, ["met", None, "met"]),
    ],
)
def test_verdicts(airborne, impact, direction, margin, expected):
    grid = [["", "", "C50-3150", "CI50-2500"], ["R′w", *airborne, None], ["L'n,w", impact[0], None, impact[1]]]
    assert [row[4] for row in xa.assess("own", RULE, grid, direction, margin)] == expected


def test_the_chance_of_passing():
    # Φ((2 + 0.5 − 0.4)/2.6) = Φ(0.808) and Φ((−1 + 0.5 − 0.5)/3.1) = Φ(−0.323)
    grid, scatter = [["", ""], ["R'w", 57], ["L'n,w", 54]], xa.scatter("nordic", "vertical", "heavy")
    rows = xa.assess("own", [["own", "R'w", 55, "L'n,w", 53]], grid, scatter=scatter)
    assert [rows[0][5], rows[1][5]] == pytest.approx([0.790, 0.373], abs=0.001)
    assert xa.scatter("nordic", "horizontal", "heavy")[1][1] is None
