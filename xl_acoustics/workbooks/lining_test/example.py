"""The example: a made-up lining on the heavy basic wall."""

from xl_acoustics import data
from xl_acoustics.calc.ratings import BASIC_ELEMENTS
from xl_acoustics.project.requirement_table import OWN_LIMITS
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.lining_test.inputs import DATES

_CASES = {row["case"]: data.band_values(row) for row in data.table("published/ratings")}
_WALL = BASIC_ELEMENTS["heavy wall"]
EXAMPLE = {
    **verdicts.requirement_inputs(OWN_LIMITS, ("dRw", 5, None, None)),
    "project_name": "Example with made-up figures",
    "project_subject": "Plasterboard lining on a heavy wall",
    **dict.fromkeys(("laboratory", "ordered_by", "sampling", "installed_by"), "(example: name and address)"),
    "product": "Example lining system",
    "basic_description": "175 mm calcium silicate blocks, 10 mm gypsum plaster, 4.0 × 2.7 m, mortared into the opening",
    "lining_description": "12.5 mm plasterboard on free-standing studs, 25 mm cavity with mineral wool, sealed edges",
    "facility": "Rooms of 55 and 62 m³ on separate foundations; opening 10.8 m²",
    "climate": "20 °C, 50 %",
    "equipment": "ISO 140-3; pink noise, rotating microphones, class 1 analyser",
    **dict(zip(DATES, (46082, 46054, 46084, 46083, 46085, 46091), strict=True)),
    **{"basic": "heavy wall", "basic_mass": 330, "basic_density": 1750, "basic_fc": 150, "lining_mass": 10},
    "lining_name": "tested lining",
    "R_without": _WALL.tolist(),
    "R_with": (_WALL + _CASES["sloped lining on the heavy wall"]).round(1).tolist(),
    "delta_L": _CASES["ISO 717-2 Annex C, covering"],
}
