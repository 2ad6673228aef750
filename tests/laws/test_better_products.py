"""A better product never reads worse, nor does a quieter street."""

import random
import re

import jobs
import pytest
from outcomes import facade_in_python, in_python, in_template, with_cell

import xl_acoustics as xa

RATING, C, CTR = 2, 3, 4  # columns of a product
TENTH = 0.1  # dB; what a Summary shows


def is_worse(before, after, sign=1, by=1e-9):
    return isinstance(before, float) and isinstance(after, float) and sign * (before - after) > by


def worsened(before, after, airborne=(), impact=(), by=1e-9):
    changed = [(name, sign) for names, sign in ((airborne, 1), (impact, -1)) for name in names]
    return [name for name, sign in changed if is_worse(before[name], after[name], sign, by)]


def better_by(product, decibels):
    return product[RATING] + (-decibels if product[1].startswith("Ln") else decibels)


def with_better_rating(job, choose):
    row = choose.randrange(len(job["products"]))
    return with_cell(job, "products", row, RATING, better_by(job["products"][row], choose.randint(1, 4)))


def test_a_higher_rating_in_a_room_pair():
    airborne, impact = ("Dn,w", "DnT,w+C", "DnT,w+Ctr", "NNIC", "AIIC"), ("L'n,w", "L'nT,w+CI")
    for seed in jobs.seeds(60):
        job = jobs.room_pair(seed)
        better = with_better_rating(job, random.Random(seed))
        both = map(in_python, (job, better))
        before, after = ({name: each.rating(name) for name in airborne + impact} for each in both)
        # At one Ln, EN 12354-2 has a floor with a higher R send more along the flanks.
        is_the_floors_r = any(row[1] == "R flanking" and row not in job["products"] for row in better["products"])
        assert worsened(before, after, *((airborne[:-1], ()) if is_the_floors_r else (airborne, impact))) == [], seed


def test_a_higher_rating_in_a_building():
    for seed in jobs.seeds(1):
        job = jobs.building(seed)
        better = job | {"products": [[*row[:RATING], better_by(row, 2), *row[C:]] for row in job["products"]]}
        for before, after in zip(*(in_template("building", each)["table"] for each in (job, better)), strict=True):
            assert worsened(before, after, airborne=(1, 5, 10, 11), impact=(6, 9)) == [], seed


@pytest.mark.parametrize("noise", ["C", "Ctr"])
def test_a_better_term_never_lets_more_noise_through(noise):
    def drop(c, ctr):
        return xa.drop_a(xa.r_from_rating(40, ctr, c), noise)

    for c in range(-8, 0):
        assert not is_worse(drop(c, None), drop(c + 1, None), by=TENTH), c
        for ctr in range(c - 8, c + 1):
            assert not is_worse(drop(c, ctr), drop(c + 1, ctr), by=TENTH), (c, ctr)
            assert not is_worse(drop(c, ctr), drop(c, ctr + 1), by=TENTH), (c, ctr)


def test_a_better_part_or_a_quieter_street_in_a_facade():
    for seed in jobs.seeds(6):
        job, choose = jobs.facade(seed), random.Random(seed)
        less = choose.choice([0.5, 1, 6])
        if job["outdoor_spectrum"]:
            quieter = {
                "outdoor_spectrum": [level and level - less * choose.random() for level in job["outdoor_spectrum"]]
            }
        else:
            quieter = {"outdoor_LA": job["outdoor_LA"] - less}
        before = facade_in_python(job)
        for better in (with_better_rating(job, choose), job | quieter):
            after = facade_in_python(better)
            assert worsened(before, after, ("Rw", "D2mnTw"), ("indoor_LA",)) == [], seed
            assert (before["verdict"], after["verdict"]) != ("met", "not met"), seed


def test_a_better_figure_in_a_quick_estimate():
    for seed in jobs.seeds(3):
        job, choose = jobs.quick_estimate(seed), random.Random(seed)
        ratings = [
            name for name in job if re.search("_(d?Rw|Dnfw|Dnew|dLw)", name) and isinstance(job[name], float | int)
        ]
        raised = choose.sample(ratings, (len(ratings) + 1) // 2)
        better = job | {name: job[name] + choose.choice([0.5, 2, 5]) for name in raised}
        # At one Ln, EN 12354-2 has a floor with a higher Rw send more along the flanks.
        impact = () if {"sep_Rw", "flank1_Rw"} & set(raised) else ("Lnw", "Lnw_DIN2018")
        airborne = ("Rw", "DnTw", "Rw_DIN", "Rw_DIN2018")
        # DIN's K takes the mean mass of the unlined flanks, which falls when the heaviest gets a lining.
        if any(job[name] <= 0 < better[name] for name in raised if re.fullmatch(r"flank\d_dRw_receiving", name)):
            impact = impact[:1] if better["method"] == "EN 12354" else ()
            airborne = () if job["sep_second_mass"] else airborne  # a twin wall has such a K too
        before, after = (in_template("quick_estimate", each) for each in (job, better))
        assert worsened(before, after, airborne, impact) == [], seed


def test_a_softer_layer_under_an_elements_screed():
    for seed in jobs.seeds(1):
        job = jobs.one_element(seed) | {"screed_mass": 90, "screed_stiffness": 8 + seed % 40}
        before, after = (in_template("element", each) for each in (job, job | {"screed_stiffness": 7}))
        assert worsened(before, after, ("Rw",), ("Lnw",)) == [], seed
