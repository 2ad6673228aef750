"""The example: the timber floor of ISO 12354-2, and made-up buildings."""

import numpy as np

from xl_acoustics.calc import residents
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.examples import published_rows

_TIMBER, _CONCRETE = (np.array(published_rows(case)["L'n"]) for case in ("iso_timber", "iso_heavy"))
_MADE_UP = (
    (_TIMBER + 6, 3.1),
    (_TIMBER, 4.3),
    (_TIMBER - 4, 4.9),
    (_CONCRETE + 12, 3.6),
    (_CONCRETE + 6, 4.8),
    (_CONCRETE, 6.1),
)
EXAMPLE = {
    **verdicts.requirement_inputs("Hagberg 2005, minimum"),
    "project_name": "Example",
    "project_subject": "The timber floor of ISO 12354-2 Annex G",
    "floor_Ln": _TIMBER.tolist(),
    "own_contour": residents.knee_contour(125, 3).relative.tolist(),
    "own_buildings": [
        [f"made-up example {n}", score, *levels.round(1).tolist()] for n, (levels, score) in enumerate(_MADE_UP, 1)
    ],
}
