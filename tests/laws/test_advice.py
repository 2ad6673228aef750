"""Advice is true: the least window, vent or thickness passes, and one step less does not."""

import math

import jobs
import pytest
from outcomes import facade_in_python, in_cells, in_python, rule_of

import xl_acoustics as xa


def with_all_at(job, kind, least):
    """Each window, or each vent, replaced by a product with the same terms and this rating + Ctr."""
    products, spectra, parts = list(job["products"]), list(job["spectra"]), []
    for number, (name, construction, size, *more) in enumerate(job["facade_parts"]):
        product = next((row for row in job["products"] if row[0] == construction), None)
        if more[0] == "yes" if kind == "window" else product and product[1] == "Dn,e":
            if product:
                _, quantity, rating, c, ctr = product
                assumed = xa.c_717(xa.r_from_rating(rating, ctr, c), "Ctr")
                products.append([f"trial {number}", quantity, least - assumed, c, ctr])
            else:
                pasted = next(row[2:] for row in job["spectra"] if row[0] == construction)
                more_db = least - round(xa.drop_a(pasted, "Ctr"))
                spectra.append([f"trial {number}", "R", *(level and level + more_db for level in pasted)])
            construction = f"trial {number}"
        parts.append([name, construction, size, *more])
    return job | {"products": products, "spectra": spectra, "facade_parts": parts}


@pytest.mark.parametrize("kind", ["window", "vent"])
def test_the_least_part_of_a_facade(kind):
    advised = 0
    for seed in jobs.seeds(5):
        job = jobs.facade(seed)
        least = facade_in_python(job)[f"least_{kind}"]
        if least == "none would do":
            assert facade_in_python(with_all_at(job, kind, 70))["verdict"] == "not met", seed
        elif isinstance(least, float):
            verdicts = [facade_in_python(with_all_at(job, kind, each))["verdict"] for each in (least, least - 1)]
            assert verdicts == ["met", "not met"], seed
            advised += 1
    assert advised


def with_thickness(job, mm):
    """The separating element in a row of its own, so that the flanks stay as they are."""
    name, material, thickness, mass, *more = next(row for row in job["elements"] if row[0] == job["sep_element"])
    if name == job["sep_element"] and mass:
        mass *= mm / thickness
    return job | {"elements": [*job["elements"], ["trial", material, mm, mass, *more]], "sep_element": "trial"}


def test_the_least_thickness():
    advised = 0
    for seed in jobs.seeds(40):
        job = jobs.room_pair(seed)
        if job["direction"] != "diagonal":
            limit = in_python(job).rating("DnT,w") + seed % 3 - 1
            job |= {"requirement": "r", "requirements": [["r", "DnT,w", 50 if math.isnan(limit) else limit]]}
        least, words = in_cells(xa.least_thickness, job, **rule_of(job))
        if not math.isnan(least):
            rule = job["requirement"], job["requirements"], job["safety_margin"] or 0
            assert in_python(with_thickness(job, least)).verdict(*rule) == "met", seed
            assert "thinnest" in words or in_python(with_thickness(job, least - 5)).verdict(*rule) != "met", seed
            advised += 1
    assert advised
