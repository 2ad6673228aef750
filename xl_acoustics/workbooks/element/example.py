"""The example: a concrete slab, beside that of ISO 12354."""

from xl_acoustics.project.requirement_table import OWN_LIMITS
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.examples import published_rows

_ANNEX_L = published_rows("iso_heavy")
EXAMPLE = {
    **verdicts.requirement_inputs(OWN_LIMITS, ("Rw", 55, None, None)),
    "project_name": "Example",
    "project_subject": "220 mm concrete slab",
    "material": "concrete",
    "thickness_mm": 220,
    "role": "slab",
    "model": "nordic",
    "measured_label": "example only: ISO 12354 Annex L, in situ",
    "measured_R": _ANNEX_L["R_situ floor"],
    "measured_Ln": _ANNEX_L["Ln_situ floor"],
    "catalogue_id": "wall-steel-122",
    "catalogue_quantity": "R",
}
