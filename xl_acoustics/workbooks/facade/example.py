"""Inputs for facade.xlsx: its example, and the published case."""

from typing import Any

from xl_acoustics import data
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.workbooks.kit import verdicts

EXAMPLE: dict[str, Any] = {
    **verdicts.requirement_inputs("none", ("D2m,nT,w+Ctr", 30, None, None)),
    "project_name": "Example apartment block",
    "project_subject": "Living room to the street",
    "receiving_volume": 50,
    "outdoor_LA": 63,
    "noise": "traffic",
    "indoor_limit": 33,
    "model": "nordic",
    "elements": [["230 brick wall", "brick", 230]],
    "products": [["triple glazing", "R", 38, -2, -5], ["acoustic vent", "Dn,e", 44, -1, -3]],
    "facade_parts": [
        ["Wall", "230 brick wall", 7, "wall"],
        ["Window", "triple glazing", 4, "window"],
        ["Vents", "acoustic vent", 2, "vent"],
    ],
}
PUBLISHED = {row["row"]: row for row in data.table("published/facade")}
_PARTS = {name: row for name, row in PUBLISHED.items() if row["size"]}
_KINDS = {"wall": "wall", "window": "window", "small window": "window", "air inlet": "vent"}
ANNEX_F: dict[str, Any] = {
    "project_name": "EN 12354-3:2000 Annex F (second-hand)",
    "project_subject": "The standard gives R′w 31, Ctr −3 and D2m,nT,w 33",
    "facade_area": 11.3,
    "outdoor_LA": None,
    "indoor_limit": None,
    "elements": [],
    "products": [],
    "spectra": [
        [name, "Dn" if _KINDS[name] == "vent" else "R", *(data.figure(row.get(str(band), "")) for band in THIRDS)]
        for name, row in _PARTS.items()
    ],
    "facade_parts": [[name, name, float(row["size"]), _KINDS[name]] for name, row in _PARTS.items()],
}
