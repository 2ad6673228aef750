"""Everyday jobs as consultants enter them."""

from support import outcome

import xl_acoustics as xa
from xl_acoustics.operations.create import blank_inputs
from xl_acoustics.project.requirement_table import PUBLISHED_REQUIREMENTS

T, CROSS, STUD_FLANK, STUD_WALL = "Rigid T", "Rigid cross", "Light flank on heavy", "Light separating on heavy"
DENMARK, SWEDEN, AUSTRIA = "Denmark BR18 (DS 490 class C)", "Sweden BBR minimum", "Austria OIB 5"
ENGLAND, FRANCE = "England and Wales Part E, new build", "France order of 30 June 1999"
DIN_WALL, DIN_FLOOR = (f"Germany DIN 4109-1:2018, {kind}" for kind in ("wall", "floor"))
TABLES = {
    "elements": [
        *([f"concrete {mm}", "concrete", mm] for mm in (150, 160, 180, 200, 220, 250, 280)),
        *([f"lime {mm}", "sand-lime brick", mm] for mm in (100, 115, 175, 240, 300)),
        ["hollow", "hollow concrete", 265, 380],
        ["aerated 100", "aerated concrete", 100],
        ["aerated 365", "aerated concrete", 365, 146],
        ["stud", "wall-steel-100", None, 25],
        ["twin stud", "wall-twin-steel-235", None, 45],
        ["twin lime", "sand-lime brick", 175, None, "untied leaves", None, 50],
        ["joists", "floor-timber", None, 50],
        ["CLT", "panel", None, 60, "cross-laminated timber"],
        ["thick CLT", "panel", None, 140, "cross-laminated timber"],
    ],
    "layers": [
        ["screed", "wet screed", 110, None, 15],
        ["soft screed", "wet screed", 130, None, 8],
        ["lining", "lining", 20, 70],
        ["ceiling", "ceiling", 20, 200],
        ["tested screed", "floating floor", None, None, None, "system 30"],
    ],
    "spectra": [["panel", "R", *range(24, 45)], ["panel", "Ln", *range(88, 67, -1)]],
    "products": [["door 37", "R", 37, -1, -4], ["carpet", "dL", 34], ["system 30", "dL", 30], ["parquet", "dL", 18]],
}


def pair(direction, sizes, separating, flanks, **more):
    found = dict(zip(("sep_length", "sep_width", "source_depth", "receiving_depth"), sizes, strict=True))
    for n, (junction, element) in enumerate(flanks, 1):
        found |= {f"flank{n}_junction": junction, f"flank{n}_source": element, f"flank{n}_receiving": element}
    return found | {"direction": direction, "sep_element": separating} | more


MASONRY = [(T, "lime 175"), (CROSS, "lime 240"), (CROSS, "lime 115"), (STUD_FLANK, "stud")]
CONCRETE = [(T, "concrete 150"), (CROSS, "concrete 200"), (CROSS, "concrete 180"), (CROSS, "aerated 100")]
FLOOR = pair("vertical", (4.5, 4, 2.6, 2.6), "concrete 200", MASONRY, sep_layer_source="screed")


def wall(separating, sizes=(4.5, 2.6, 4, 3.5), slab="concrete 220", sides=("lime 175", "lime 175"), **more):
    flanks = [(CROSS, slab), (T, sides[0]), (CROSS, slab), (CROSS, sides[1])]
    screeds = {"flank1_layer_source": "screed", "flank1_layer_receiving": "screed"}
    return pair("horizontal", sizes, separating, flanks, **screeds) | more


def predicted(room, **tables):
    return xa.predict_room_pair(room, **TABLES | tables)


def said(room, rule="", **tables):
    return predicted(room, **tables).checks(rule)


def in_template(template, **inputs):
    return outcome(template, **blank_inputs(template) | {"requirements": PUBLISHED_REQUIREMENTS} | inputs)


FACADE = {
    "elements": [["brick", "brick", 230]],
    "products": [["Type 200", "R", 38, -2, -5], ["inlet", "Dn,e", 42, -1, -3]],
    "facade_parts": [
        ["Wall", "brick", 7.4],
        ["W1", "Type 200", 2.1, "yes"],
        ["W2", "Type 200", 1.5, "yes"],
        ["V", "inlet", 2],
    ],
    "receiving_volume": 40,
    "outdoor_LA": 68,
    "indoor_limit": 35,
}


def quick(direction, sizes, mass, flanks, **more):
    found = dict(zip(("sep_length", "sep_width", "source_depth", "receiving_depth"), sizes, strict=True))
    for n, (junction, flank_mass) in enumerate(flanks, 1):
        found |= {f"flank{n}_junction": junction, f"flank{n}_mass": flank_mass}
    return found | {"direction": direction, "sep_mass": mass} | more


_SCREED = {"screed_mass": 110, "screed_stiffness": 15}
QUICK_FLOOR = quick(
    "vertical", (4.5, 4, 2.6, 2.6), 476, [(T, 330), (CROSS, 450), (CROSS, 220), (CROSS, 220)], **_SCREED
)
QUICK_WALL = quick("horizontal", (4.5, 2.6, 4, 4), 480, [(CROSS, 500), (T, 330), (CROSS, 500), (CROSS, 220)], **_SCREED)
