"""Inputs for room_pair.xlsx: its example, and the reference cases."""

import numpy as np

from xl_acoustics.calc.bands import NOMINAL
from xl_acoustics.calc.junctions import frequency_trend
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.workbooks.kit.constructions import EXAMPLE_CONSTRUCTIONS
from xl_acoustics.workbooks.kit.examples import CROSS, NORDIC_VERTICAL, T, pair, published_rows
from xl_acoustics.workbooks.kit.verdicts import requirement_inputs

DIAGONAL = pair(
    "diagonal", (4, 5, 2.5, 2.5), "220 concrete slab", [(CROSS, "180 concrete wall")] + [("none", "none")] * 3
)

EXAMPLE = {
    **EXAMPLE_CONSTRUCTIONS,
    **requirement_inputs("Denmark BR18 (DS 490 class C)"),
    **NORDIC_VERTICAL,
    "sep_layer_source": "screed on wool",
    "project_name": "Example apartment block",
    "project_subject": "Living room above living room",
    "check_band": 500,
    "trial_extra_mm": 20,
    "trial_lining_mass": 18,
    "trial_lining_cavity_mm": 70,
    "trial_screed_mass": 100,
    "trial_screed_stiffness": 10,
    "trial_rank_by": "airborne",
}

_ISO_EDGES = [(0.0868, 0.4823, 0.1290)] * 2 + [(0.1017, 0.1541, 0.1450)] * 2
ISO_HEAVY = pair(
    "vertical",
    (4, 5, 2.75, 2.75),
    "floor",
    [(T, "external wall")] * 2 + [(CROSS, "internal wall")] * 2,
    model="iso",
    sep_layer_source="floating floor",
    project_name="ISO 12354-1 Annex L and -2 Annex G (second-hand)",
    project_subject="Heavy building: the standard gives R′w 57 and L′n,w 41",
    requirement="none",
    elements=[
        ["floor", "own", 220, *[None] * 5, 2200, 3800, 0.005],
        ["external wall", "own", 365, *[None] * 5, 600, 1900, 0.0125],
        ["internal wall", "own", 200, *[None] * 5, 1800, 2500, 0.01],
    ],
    layers=[["floating floor", "wet screed", 73.5, None, 8]],
    **{
        f"flank{n}_alpha_{edge}": alpha
        for n, alphas in zip(FLANKS, _ISO_EDGES, strict=True)
        for edge, alpha in zip(("far", "side1", "side2"), alphas, strict=True)
    },
)

_TIMBER = published_rows("iso_timber")
ISO_TIMBER = pair(
    "vertical",
    (4, 5, 2.75, 2.75),
    "floor",
    [("Light coupled", "wall")] + [("none", "none")] * 3,
    model="iso",
    sep_layer_source="floating floor",
    sep_layer_receiving="ceiling",
    sep_measured="timber floor",
    flank1_Ff="wall to wall",
    flank1_Fd="left out",
    flank1_Df="floor to wall",
    project_name="ISO 12354-1 Annex L and -2 Annex G (second-hand)",
    project_subject="Timber building: the standard gives R′w 63 and L′n,w 55",
    requirement="none",
    # The masses and the rooms' height are placeholders: with Dv,ij,n they drop out of R′ and L′n.
    elements=[
        ["floor", "timber floor", None, 50, "light with cavity", None, None, 2000],
        ["wall", "wall leaf", None, 20, "light leaf", None, None, 2500],
    ],
    layers=[],
    spectra=[
        ["timber floor", "R", *_TIMBER["R floor, whole"]],
        ["timber floor", "R flanking", *_TIMBER["R floor deck"]],
        ["timber floor", "Ln", *_TIMBER["Ln bare floor"]],
        ["wall leaf", "R", *_TIMBER["R wall leaf"]],
        ["floating floor", "dR", *_TIMBER["dR floating floor"]],
        ["floating floor", "dL", *_TIMBER["dL floating floor"]],
        ["ceiling", "dLd", *_TIMBER["dL ceiling"]],
        ["wall to wall", "Dv,ij,n", *(22 + frequency_trend(NOMINAL)).round(3).tolist()],
        ["floor to wall", "Dv,ij,n", *(18 + frequency_trend(NOMINAL)).round(3).tolist()],
    ],
)


def _made_up(at_500_hz: float, per_band: float, lowest: float, highest: float) -> list[float]:
    return (at_500_hz + per_band * np.arange(-10, 11)).clip(lowest, highest).round(1).tolist()


CLT_FLOOR = pair(
    "vertical",
    (4, 5, 2.6, 2.6),
    "160 CLT floor",
    [("CLT T (flank cut)", "100 CLT wall")] * 2 + [("CLT cross (flank cut)", "100 CLT wall")] * 2,
    sep_layer_source="screed on gravel",
    **{f"flank{n}_layer_{side}": "boards on a frame" for n in FLANKS for side in ("source", "receiving")},
    project_name="Example in cross-laminated timber",
    project_subject="Made-up spectra: paste your suppliers' tests",
    requirement="Austria OIB 5",
    elements=[
        ["160 CLT floor", "floor panel", None, 77, "cross-laminated timber"],
        ["100 CLT wall", "wall panel", None, 48, "cross-laminated timber"],
    ],
    layers=[],
    spectra=[
        ["floor panel", "R", *_made_up(36, 1.9, 27, 53)],
        ["floor panel", "Ln", *(88 - 0.22 * np.arange(-10, 11) ** 2).round(1).tolist()],
        ["wall panel", "R", *_made_up(31, 1.8, 24, 47)],
        ["screed on gravel", "dR", *_made_up(27, 1.8, 8, 32)],
        ["screed on gravel", "dL", *_made_up(43, 3, 12, 55)],
        ["boards on a frame", "dR", *_made_up(15, 1.5, -1, 19)],
    ],
)
