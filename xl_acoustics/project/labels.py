"""How a sheet words a message: in the labels that its user sees, where the terminal has defined names."""

import re
from functools import lru_cache

from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.calc.rooms import FLANKS, INSERTS, SIDES
from xl_acoustics.messages import Message
from xl_acoustics.project.pairs.inputs import FIELDS

_SHARED = {
    "requirement": "Rule",
    "requirements": "Table of rules",
    "safety_margin": "Safety margin",
    "project_name": "Project",
    "project_number": "Report number",
    "project_organisation": "Organisation",
    "project_client": "Client",
    "project_subject": "Subject",
    "project_date": "Date",
    "project_author": "Prepared by",
    "project_checker": "Checked by",
    "test_date": "Date of the test",
    "elements": "Table of elements",
    "layers": "Table of layers",
    "products": "Table of products",
    "spectra": "Table of spectra",
    "thickness_mm": "Thickness",
    "cavity_mm": "Cavity",
    "second_mass": "Second leaf",
    "airborne_min": "Airborne limit",
    "impact_max": "Impact limit",
    "screed_mass": "Mass of the floating floor",
    "screed_stiffness": "Stiffness under the floating floor",
    "screed": "Kind of screed",
    "lining_mass": "Mass of the lining",
}
_OF_PAIRS = {
    "pairs": "Table of pairs",
    "pair_columns": "Headings of the pairs",
    "check_band": "Band to work again",
    "trial_extra_mm": "Extra thickness to try",
    "trial_lining_mass": "Mass of the lining to try",
    "trial_lining_cavity_mm": "Cavity of the lining to try",
    "trial_screed_mass": "Mass of the screed to try",
    "trial_screed_stiffness": "Stiffness under the screed to try",
    "trial_rank_by": "Rank by",
}
_OF_QUICK_FLANK = {
    "mass": "mass",
    "Rw": "own Rw",
    "dRw_source": "ΔRw in the source room",
    "dRw_receiving": "ΔRw in the receiving room",
    "K_Ff": "own Kij for Ff",
    "K_Fd": "own Kij for Fd and Df",
    "Dnfw": "Dn,f,w",
    "material": "material",
    "RLw": "RL,w",
    "timber_floor": "passes a timber floor",
}
_OF_QUICK_ESTIMATE = {
    "sep_mass": "Mass of the separating element",
    "sep_Rw": "Own Rw of the separating element",
    "sep_dRw_source": "ΔRw on the source side",
    "sep_dRw_receiving": "ΔRw on the receiving side",
    "sep_material": "Material of the separating element",
    "sep_second_mass": "Mass of the second leaf",
    "twin_situation": "Where the rooms lie",
    "mass_2": "Second leaf",
    "flank_mass": "Mass of the flanks",
    "joint_mm": "Width of the joint",
    "floor_dLw": "Own ΔLw of the finish",
    "floor_dLw_of": "It is the ΔLw of a",
    "floor_Lnw": "Own Ln,eq,w of the bare floor",
    "floor_Lnw_without_ceiling": "Ln,w without its ceiling",
    "floor_mass": "Mass of the floor walked on",
    "suspended_ceiling": "Suspended ceiling",
    "impact_position": "Place of the receiving room",
    "kij_length": "Junction length",
    **{f"kij_area_{side}": f"Area of element {side}" for side in "ij"},
    **{f"kij_ts_{side}": f"Decay time of {side}" for side in "ij"},
    **{f"kij_dv_{way}": f"Level difference, {way[0]} excited" for way in ("ij", "ji")},
    **{f"flank{n}_{part}": f"Flank {n}, {words}" for n in FLANKS for part, words in _OF_QUICK_FLANK.items()},
    **{f"opening{n}_Rw": f"Door, window or other part {n}, Rw" for n in INSERTS},
    **{f"vent{n}_Dnew": f"Vent {n}, Dn,e,w" for n in INSERTS},
}
_OF_LABORATORY = {
    "own_density": "Own density",
    "own_cl": "Own cL",
    "own_eta": "Own η",
    "lining_cavity_mm": "Cavity of the lining",
    "lining_rigid": "It stands on rigid studs",
    "measured_label": "What was measured",
    "measured_R": "Measured R",
    "measured_Ln": "Measured Ln",
    "catalogue_id": "Entry of the catalogue",
    "catalogue_quantity": "Quantity of the entry",
    "basic": "Basic element",
    "basic_mass": "Mass of the basic element",
    "basic_density": "Density of the basic element",
    "basic_fc": "Coincidence frequency",
    "R_without": "R without the lining",
    "R_with": "R with the lining",
    "total_loss": "Total loss factor",
    "delta_L": "Reduction of impact sound",
}
_SOURCES = {"air": "Loudspeaker", "impact": "Tapping machine"}
_OF_SITE = {
    "sep_area": "Area of the separating element",
    "source_volume": "Volume of the source room",
    "decays_averaged": "Decays are averaged",
    "reverberation": "Reverberation time",
    "background": "Background noise",
    "predicted_R": "Predicted R′",
    "predicted_Ln": "Predicted L′n",
    "floor_Ln": "L′n of the floor",
    "own_contour": "Your contour",
    "own_buildings": "Table of your buildings",
    **{
        f"{kind}{n}_{side}{ending}": f"{source} {n}, {side} room{words}"
        for kind, source in _SOURCES.items()
        for n in range(1, 10)
        for side in SIDES
        for ending, words in (("", ""), ("_corners", ", corners"))
    },
}
_OF_FACADE = {
    "facade_parts": "Table of parts",
    "facade_area": "Area of the facade",
    "facade_shape": "Shape term",
    "room_time": "Reverberation time",
    "outdoor_LA": "Outdoor LA",
    "noise_indicator": "What LA stands for",
    "outdoor_spectrum": "Outdoor spectrum",
    "indoor_limit": "Indoor LA, at most",
    "din_La": "Decisive outdoor level La",
    "room_use": "The room's use",
    "floor_area": "Floor area",
}
_LABELS = {name: spec.label for name, spec in FIELDS.items()}
_LABELS |= _SHARED | _OF_PAIRS | _OF_QUICK_ESTIMATE | _OF_LABORATORY | _OF_SITE | _OF_FACADE
_CODES = {name: junction.words for name, junction in ROOM_JUNCTIONS.items()}
# What the user typed stands in single quotes, and is passed over. Other names are known by their underscore.
_NAME = re.compile(r"(?<!\w)'[^']*'| \((?P<bracketed>\w+)\)|\b(?P<name>\w+_\w+)\b")
_CELL = re.compile(r"(?:^|(?<=: ))cells?: ")


def label_of(name: str) -> str:
    """Return the label of the input with this defined name. A name that is plain words already is its own label."""
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def _labelled(found: re.Match[str]) -> str:
    before, name = found.string[: found.start()], found["bracketed"] or found["name"]
    if name not in _LABELS:
        return found[0].replace(name, _CODES[name]) if name in _CODES else found[0]
    if found["bracketed"]:
        return "" if before.endswith(_LABELS[name]) else f" ({_LABELS[name]})"
    is_a_place = not before or before.endswith((": ", ", "))
    return _LABELS[name] if is_a_place else f"“{_LABELS[name]}”"


@lru_cache(maxsize=4096)  # a building says the same of many pairs
def in_labels(words: str) -> str:
    """Return a message's words with each defined name, and each junction's code, replaced by its label."""
    # A function that reads one typed cell calls it "cell", and the sheet has that cell's label beside it.
    return _NAME.sub(_labelled, _CELL.sub("", words))


def sheet_text(message: Message) -> str:
    """Return the text of a cell that holds this message."""
    return message.level.tag + in_labels(message.words)
