"""What is not known is not met: where a path or band that could decide is missing, no verdict is a plain met."""

import math

import din_jobs
import jobs
import pytest
from everyday import TABLES, pair, predicted

from xl_acoustics.project import catalogue

WALLS = ["floor-clt-140", "floor-clt-260"]


def is_plainly_met(prediction, rule):
    checks = prediction.checks("own", [rule])
    return prediction.verdict("own", [rule]) == "met" and not any(text.startswith("Warning") for text in checks)


def test_footsteps_through_a_floor_that_is_known_by_its_dn_f():
    floors = [entry.id for entry in catalogue.of_kind("flank") if entry.structure == "floor"]
    for seed in jobs.seeds(8):
        job, tables, _ = din_jobs.masonry(2 * seed + 1)
        found = din_jobs.predicted(job | {"flank1_Ff": floors[seed % len(floors)]}, tables)
        assert math.isnan(found.lnw) and found.verdict("own", [["own", None, None, "L'n,w", 80]]) == "cannot tell", seed


def test_the_screeds_edge_on_a_timber_floor():
    """By hand: K1 is 4 between bare timber walls, and K2 follows from 45 dB for a screed on wool."""
    for seed in jobs.seeds(6):
        dice = jobs.Dice(seed)
        floor = dice.choice(["floor-solid-timber-fill", "floor-solid-timber-pavers"])
        flanks = [(dice.choice(["clt_t", "clt_cross"]), dice.choice(WALLS)) for _ in jobs.FLANKS]
        found = predicted(pair("vertical", (dice.between(3, 6), dice.between(3, 5), 2.6, 2.6), floor, flanks))
        with_edge = {"floor-solid-timber-fill": 48, "floor-solid-timber-pavers": 50}[floor]
        assert not is_plainly_met(found, ["own", None, None, "L'n,w", with_edge - 1]), seed


@pytest.mark.parametrize(
    "change", [{"flank2_step": 1.5}, {"flank2_junction": "Flank on interlayers"}, {"flank2_Fd": "left out"}]
)
def test_a_pair_that_the_rules_own_method_does_not_cover(change):
    for seed in jobs.seeds(6):
        job, tables, _ = din_jobs.masonry(seed)
        if "flank2_junction" in job:
            found = din_jobs.predicted(job | change, tables)
            judged = max(found.rw, found.rating("Dn,w"))  # DIN judges Dn,w where the rooms share under 10 m²
            rule = ["own", "R'w", judged - 4, *[None] * 11, "DIN 4109-2"]
            assert not is_plainly_met(found, rule), seed


def test_a_band_that_the_rule_needs():
    for seed in jobs.seeds(12):
        dice = jobs.Dice(seed)
        spectrum = [40 + band for band in range(21)]
        term, band = dice.choice([("", dice.randint(3, 18)), ("+C50-3150", 0), ("+C100-5000", 20)])
        spectrum[band] = None
        job, tables, _ = din_jobs.masonry(seed)
        tables |= {"spectra": [*TABLES["spectra"], ["hatch", "R", *spectrum]]}
        found = din_jobs.predicted(job | {"opening2_data": "hatch", "opening2_area": 1}, tables)
        assert found.verdict("own", [["own", f"R'w{term}", 20]]) == "cannot tell", seed
