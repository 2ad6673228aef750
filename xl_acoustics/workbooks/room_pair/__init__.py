"""room_pair.xlsx: R′w and L′n,w between two rooms, one step a row."""

from xl_acoustics.workbooks.kit.closing import about_page
from xl_acoustics.workbooks.kit.constructions import construction_pages, lists_page
from xl_acoustics.workbooks.kit.summary import summary_page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.kit.verdicts import requirements_page
from xl_acoustics.workbooks.room_pair import checks, design, inputs, results
from xl_acoustics.workbooks.room_pair.cases import EXAMPLE
from xl_acoustics.workbooks.room_pair.in_situ import InSitu
from xl_acoustics.workbooks.room_pair.parts import Parts
from xl_acoustics.workbooks.room_pair.paths import Airborne, Impact

METHOD = (
    (
        "Paths",
        "The detailed model of EN 12354-1 and -2, as set out in NT Technical Report 425 (Nordtest, 1998), chapter 2.",
    ),
    (
        "nordic",
        "Elements to NT TR 425 chapter 3. Aerated concrete has cL = 1500 m/s, which fits its table 5.6; it "
        "prints 1400.",
    ),
    (
        "delta",
        "Concrete elements to DELTA's note K 870149 (2001). Its lower limit is taken as 20 lg m, as in its own table.",
    ),
    ("iso", "Elements to ISO 12354-1 and -2:2017, second-hand."),
    ("Junctions", "The empirical Kij of EN 12354-1 Annex E, second-hand. They can be 35 dB too low for wood frames."),
    (
        "Conventions",
        "Flanks 1 and 3 run along the length, 2 and 4 along the width; a flank's area is that times its "
        "room's depth. Where "
        "a flank's halves differ, straight-on paths take their mean mass. A light neighbour with no fc adds "
        "no edge absorption.",
    ),
    ("Ratings", "ISO 717-1 and -2, ASTM E413 and E989, all second-hand. The residents' score is from Hagberg (2005)."),
)


def build(values: Inputs) -> Template:
    template = Template("room_pair", {**EXAMPLE, **values})
    summary = summary_page(template, "Predicted sound insulation between two rooms")
    inputs.rooms_page(template)
    construction_pages(template)
    inputs.special_page(template)
    requirements_page(template)
    design_help = design.design_page(template)
    parts = Parts(template)
    situ = InSitu(template, parts)
    airborne, impact = Airborne(template, parts, situ), Impact(template, parts, situ)
    rated = results.Ratings(template, parts, airborne, impact)
    lists_page(template)
    findings = checks.checks_page(template, parts, situ, airborne, impact)
    about_page(template, METHOD)
    results.fill_summary(summary, parts, airborne, impact, rated, findings)
    design.fill_design(design_help, rated.least_thickness.column(1))
    return template
