"""The Checks sheet."""

from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.project import limits
from xl_acoustics.project.pair_checks import SIDEWAYS_IMPACT
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import fx, joined, named, when
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.quick_estimate.steps import flank, read
from xl_acoustics.workbooks.room_pair.inputs import ROOM_FIELDS

_SIDEWAYS_DOUBT = 5  # dB


def lay_out(template: Template) -> None:
    checks = Checks(template)
    for name in ROOM_FIELDS:
        is_height = named.horizontal if name == "sep_width" else named.vertical
        usual = "room side" if name == "sep_length" else fx.CHOOSE(1 + is_height, "room side", "room height")
        checks.add(name, fx.VALUE_CHECK(read[name], "length", usual))
    checks.add("Separating element", fx.FIT_CHECK("Rw and mass", read.sep_Rw, read.sep_mass))
    checks.add("Bare floor", fx.FIT_CHECK("Lnw and mass", read.floor_Lnw, named.m_floor))
    light = fx.AND(named.is_light_partition, fx.NOT(named.by_din), fx.OR(*(flank(n).solid for n in FLANKS)))
    checks.warn_if(
        "Separating element",
        light,
        "the simplified model of EN 12354 is for heavy elements; DIN 4109-2 has a rule for a light partition",
    )
    for n in FLANKS:
        checks.add(
            f"Flank {n}",
            when(
                flank(n).present,
                fx.FIT_CHECK("Rw and mass", read[f"flank{n}_Rw"], read[f"flank{n}_mass"]),
                f"Warning: {limits.ABSENT_FLANK}",
            ),
        )
        too_heavy = fx.AND(read[f"flank{n}_junction"].equals("light_facade"), fx.N(read[f"flank{n}_mass"]) > 150)
        checks.add(
            f"Flank {n}", when(too_heavy, "Warning: its junction is for a light facade, and the flank is heavy", "ok")
        )
    has_finish = fx.OR(named.floats, read.floor_dLw.given)
    checks.warn_if(
        "Floor",
        fx.AND(has_finish, fx.NOT(named.has_floor)),
        "a floor finish is given, but there is no heavy floor for it to lie on",
    )
    no_impact = fx.AND(named.vertical, fx.OR(*(flank(n).R_light.given for n in FLANKS)), fx.NOT(named.by_din))
    checks.add(
        "Impact", when(no_impact, "Note: a flank that is given by its Dn,f,w carries no impact sound here", "ok")
    )
    for n in INSERTS:
        half = read[f"opening{n}_Rw"].blank.differs(read[f"opening{n}_area"].blank)
        checks.add(f"Door or window {n}", when(half, "Error: it needs both its Rw and its area", "ok"))
        checks.add(
            f"Vent {n}",
            when(
                fx.AND(read[f"vent{n}_Dnew"].blank, read[f"vent{n}_count"].given),
                "Error: a number is given, and no Dn,e,w",
                "ok",
            ),
        )
    checks.add(
        "Doors and windows", when(named.area_net <= 0, "Error: they leave nothing of the separating element", "ok")
    )
    sideways = fx.AND(named.horizontal, named.has_floor)
    close = fx.IFERROR(fx.ABS(named.impact_margin - fx.N(named.safety_margin)) <= _SIDEWAYS_DOUBT, False)
    checks.add(
        "Direction", when(sideways, joined(fx.CHOOSE(1 + close, "Note", "Warning"), f": {SIDEWAYS_IMPACT}"), "ok")
    )
    checks.warn_if(
        "DIN 4109-2",
        fx.AND(named.by_din, named.horizontal),
        "its impact sound between rooms side by side is left out",
        level="Note",
    )
    checks.add("Requirement", verdicts.requirement_check(read.direction), lines=2)
    checks.example_spectra("kij_dv_ij", "kij_dv_ji", "kij_ts_i", "kij_ts_j")
    checks.example_values("the rooms' sizes", *ROOM_FIELDS)
    checks.close("Rw", "Lnw", "Rw_DIN")
