"""Saying more never surprises: a true term or spectrum worsens the result by no more than the doubt that was stated."""

import math
import random
import re

import jobs
import numpy as np
from outcomes import facade_in_python, in_python, in_template, messages_of_pair

import xl_acoustics as xa
from xl_acoustics.functions.room_pairs import FINDING_ROWS
from xl_acoustics.messages import Level, Topic
from xl_acoustics.project import catalogue

MEASURED = [entry.spectra["R"] for entry in catalogue.of_kind("wall") if not entry.figures["R"].basis]
FLOORS = [entry for entry in catalogue.of_kind("floor") if "Ln" in entry.figures and not entry.figures["Ln"].basis]


def stated_doubt(said, name):
    about = [text for text in said.split(" | ") if "Estimate" in text and f"'{name}'" in text]
    return max([0, *(float(size) for text in about for size in re.findall(r"up to ([\d.]+) dB too good", text))])


def doubt_in_pair(job, name):
    about = [each for each in messages_of_pair(job) if each.topic is Topic.ESTIMATE and name in each.constructions]
    return max([0, *(each.figures["size"] for each in about)])


def tellings(job, row, choose):
    """The job, with more and more said of a product whose true spectrum is a measured one."""
    name, quantity, rating = job["products"][row][:3]
    shifted = (each + rating - xa.rw_717(each) for each in MEASURED)
    true = choose.choice([each for each in shifted if np.nanmin(each) > 0])
    c, ctr = xa.c_717(true, "C"), xa.c_717(true, "Ctr")
    others = [each for each in job["products"] if each[0] != name]
    for terms in ((None, None), choose.choice([(c, None), (None, ctr)]), (c, ctr)):
        yield job | {"products": [*others, [name, quantity, rating, *terms]]}
    pasted = [name, quantity, *(None if math.isnan(level) else level for level in true.tolist())]
    elements = [[*each[:4], "light with cavity"] if each[1] == name else each for each in job["elements"]]
    yield job | {"products": others, "spectra": [*job["spectra"], pasted], "elements": elements}


def test_in_a_room_pair():
    for seed in jobs.seeds(25):
        choose = random.Random(seed)
        descriptor, row = choose.choice(["DnT,w", "DnT,w+C", "DnT,w+Ctr"]), choose.randrange(3)
        job = jobs.room_pair(seed) | {"requirement": "r", "requirements": [["r", descriptor, 40]]}
        name = job["products"][row][0]
        if job["direction"] != "diagonal":
            job |= [{"sep_measured": name}, {"opening1_data": name, "opening1_area": 1.8}, {"vent1_data": name}][row]
        told = list(tellings(job, row, choose))
        values = [in_python(each).rating(descriptor) for each in told]
        for at, each in enumerate(told[:-1]):
            doubt = doubt_in_pair(each, name)
            assert not values[at] - min(values[at:]) > math.ceil(doubt), (seed, at)


def test_a_true_spectrum_does_not_turn_a_green_verdict():
    turned = 0
    for seed in jobs.seeds(25):
        choose = random.Random(seed)
        descriptor, row = choose.choice(["DnT,w", "DnT,w+C", "DnT,w+Ctr"]), choose.randrange(3)
        job = jobs.room_pair(seed) | {"requirement": "r", "safety_margin": 0}
        name = job["products"][row][0]
        if job["direction"] != "diagonal":
            job |= [{"sep_measured": name}, {"opening1_data": name, "opening1_area": 1.8}, {"vent1_data": name}][row]
        rough, *_, true = tellings(job, row, choose)
        # The limit is just missed with the true spectrum. One decibel more is allowed, as both ratings are rounded.
        if (limit := in_python(true).rating(descriptor) + 2) <= in_python(rough).rating(descriptor):
            turned += 1
            said = messages_of_pair(rough | {"requirements": [["r", descriptor, limit]]})
            assert any(each.level is Level.WARNING and name in each.constructions for each in said), seed
    assert turned


def test_a_doubt_that_the_sheet_has_no_row_for_is_still_stated():
    job = next(job for job in map(jobs.room_pair, range(200)) if len(messages_of_pair(job)) > FINDING_ROWS + 3)
    said = in_template("room_pair", job)["said"]
    assert [each.text for each in messages_of_pair(job) if not each.counted and each.text not in said] == []


def test_the_true_spectrum_of_a_floor():
    for seed in jobs.seeds(12):
        choose = random.Random(seed)
        true, descriptor = choose.choice(FLOORS).spectra["Ln"], choose.choice(["L'n,w", "L'n,w+CI"])
        job = jobs.room_pair(seed) | {"requirement": "r", "requirements": [["r", None, None, descriptor, 53]]}
        job |= {
            "direction": "vertical",
            "sep_element": "floor",
            "elements": [*job["elements"], ["floor", "sheet", None, 90, "CLT"]],
        }
        lnw, ci = xa.lnw_717(true), xa.ci_717(true)
        told = [
            job | {"products": [*job["products"], ["sheet", "R", 40], ["sheet", "Ln", lnw, each]]}
            for each in (None, ci)
        ]
        same_r = xa.r_from_rating(40)
        rows = [
            ["sheet", quantity, *(None if math.isnan(x) else x for x in each)]
            for quantity, each in (("R", same_r), ("Ln", true))
        ]
        told.append(job | {"spectra": [*job["spectra"], *rows]})
        values = [in_python(each).rating(descriptor) for each in told]
        for at, each in enumerate(told[:-1]):
            assert not max(values[at:]) - values[at] > math.ceil(doubt_in_pair(each, "sheet")), (seed, at)


def test_true_low_bands_never_read_worse_than_their_safe_estimate():
    walls, floors = (
        [e for e in catalogue.of_kind(kind) if not math.isnan(e.spectra["R"][0])] for kind in ("wall", "floor")
    )
    assert len(walls) + len(floors) > 10
    for entry in (*walls, *floors):
        for quantity in entry.figures:
            true = entry.spectra[quantity]
            estimate = xa.down_to_50_hz([None] * 3 + true[3:].tolist(), quantity)
            if quantity == "R":
                assert xa.c_717(estimate, "C50-3150") <= xa.c_717(true, "C50-3150"), entry.id
            else:
                assert xa.ci_717(estimate, "CI50-2500") >= xa.ci_717(true, "CI50-2500"), entry.id


def test_the_safe_estimate_changes_no_rating_and_no_sure_verdict():
    bounded = 0
    for seed in jobs.seeds(30):
        job = jobs.room_pair(seed)
        plain, safe = (in_python(job | {"low_bands": each}) for each in (None, "safe estimate"))
        for descriptor in ("DnT,w", "DnT,w+Ctr", "DnT,w+C50-3150", "L'n,w+CI", "L'n,w+CI50-2500"):
            before, after = plain.rating(descriptor), safe.rating(descriptor)
            is_bound = math.isnan(before) and not math.isnan(after)
            assert (safe.sign(descriptor) != "=") == is_bound and (math.isnan(before) or before == after), seed
            bounded += is_bound
        assert plain.verdict("Sweden BBR minimum") in (safe.verdict("Sweden BBR minimum"), "cannot tell"), seed
        assert safe.verdict("Sweden BBR minimum") != "not met" or plain.verdict("Sweden BBR minimum") == "not met", seed
    assert bounded


def test_in_a_facade():
    for seed in jobs.seeds(4):
        job, choose = jobs.facade(seed), random.Random(seed)
        row = choose.choice([n for n, each in enumerate(job["products"]) if each[0] in str(job["facade_parts"])] or [0])
        found = [facade_in_python(each) for each in tellings(job, row, choose)]
        levels = [each["indoor_LA"] for each in found]
        for at, each in enumerate(found[:-1]):
            assert max(levels[at:]) - levels[at] <= stated_doubt(each["said"], job["products"][row][0]), (seed, at)


def test_a_true_term_does_not_make_a_product_much_better():
    for true in MEASURED:
        rw, c = xa.rw_717(true), xa.c_717(true, "C")
        assert xa.drop_a(xa.r_from_rating(rw, c=c), "Ctr") <= xa.drop_a(true, "Ctr") + 1.8


def test_a_covering_beside_a_screed_in_a_quick_estimate():
    for seed in jobs.seeds(1):
        job = jobs.quick_estimate(seed) | {"direction": "vertical", "screed_mass": 90, "screed_stiffness": 15}
        job = {name: None if name.startswith("floor_dLw") else value for name, value in job.items()}
        bare, covered = (in_template("quick_estimate", each) for each in (job, job | {"floor_dLw": 10 + seed % 25}))
        assert covered["Lnw"] == bare["Lnw"] or covered["Lnw"] < bare["Lnw"], seed  # both may have no result


def test_a_measurement_beside_an_element():
    for seed in jobs.seeds(1):
        job = jobs.one_element(seed)
        alone, beside = (in_template("element", job | {"measured_R": each}) for each in (None, [50.0] * 21))
        assert (alone["R"], alone["verdict"]) == (beside["R"], beside["verdict"]), seed
