"""The example: the heavy building of ISO 12354-1 Annex L."""

from typing import Any

from xl_acoustics.calc.bands import NOMINAL
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.workbooks.kit import verdicts

EXAMPLE: dict[str, Any] = {
    **verdicts.requirement_inputs("Germany DIN 4109-1:2018, floor"),
    "project_name": "Example",
    "project_subject": "The heavy building of ISO 12354-1 Annex L",
    **{"direction": "vertical", "sep_length": 4, "sep_width": 5, "source_depth": 2.75, "receiving_depth": 2.75},
    **{"sep_mass": 484, "screed_mass": 73.5, "screed_stiffness": 8, "screed": "wet"},
    **{f"flank{n}_junction": "Rigid T" if n < 3 else "Rigid cross" for n in FLANKS},
    **{f"flank{n}_mass": 219 if n < 3 else 360 for n in FLANKS},
    **{"kij_length": 4, "kij_area_i": 20, "kij_area_j": 11},
    "kij_dv_ij": [11 + band % 3 * 0.5 for band in range(21)],
    "kij_dv_ji": [12 - band % 4 * 0.4 for band in range(21)],
    "kij_ts_i": (2.2 / (0.6 * NOMINAL**0.5)).round(3).tolist(),
    "kij_ts_j": (2.2 / (0.8 * NOMINAL**0.5)).round(3).tolist(),
}
