"""The Checks sheet."""

from xl_acoustics.calc.rooms import INSERTS
from xl_acoustics.workbooks.kit.checks import WHOLE_JOB, Checks
from xl_acoustics.workbooks.kit.formulas import fx, named, when
from xl_acoustics.workbooks.kit.rooms import ROOM_FIELDS
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.quick_estimate.steps import read


def lay_out(template: Template) -> None:
    """Lay out the sheet Checks."""
    checks = Checks(template)
    checks.add_list(fx.QUICK_FINDINGS(*WHOLE_JOB, named.requirements))
    for n in INSERTS:
        half = read[f"opening{n}_Rw"].blank.differs(read[f"opening{n}_area"].blank)
        checks.add(f"Door or window {n}", when(half, "Still missing: it needs both its Rw and its area", "ok"))
        no_rating = fx.AND(read[f"vent{n}_Dnew"].blank, read[f"vent{n}_count"].given)
        checks.add(f"Vent {n}", when(no_rating, "Still missing: its Dn,e,w, since a number of vents is given", "ok"))
    checks.add(
        "Doors and windows", when(named.area_net <= 0, "Error: they leave nothing of the separating element", "ok")
    )
    checks.requirement(None)
    checks.no_requirement()
    checks.example_aside("the measurement of Kij", "kij_dv_ij", "kij_dv_ji", "kij_ts_i", "kij_ts_j")
    checks.example_values("the rooms' sizes", *ROOM_FIELDS)
    checks.close("Rw", "Lnw", "Rw_DIN")
