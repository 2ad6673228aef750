"""The Checks sheet."""

from xl_acoustics.workbooks.facade.parts import read
from xl_acoustics.workbooks.facade.workings import CALCULATED_TWICE, WHOLE_FACADE
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import fx, named, when
from xl_acoustics.workbooks.kit.tables import check_rows
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    """Add the Checks sheet."""
    checks, areas = Checks(template), fx.ROUND(fx.SUM(named.part_areas), 3)
    checks.same_rows("facade_parts", named.part_kinds)
    checks.warn_if(
        "Area of the facade", named.area_s < areas - 0.005, "it is less than its parts' ", areas, " m²", level="Error"
    )
    checks.warn_if(
        "Area of the facade",
        named.area_s > 1.1 * areas,
        "the parts cover only ",
        areas,
        " m² of it; the rest is taken to let no sound through",
    )
    checks.add(
        "Area and volume", when(areas > 0, fx.FIT_CHECK("area and volume", named.area_s, read.receiving_volume), "ok")
    )
    checks.add_list(fx.FACADE_FINDINGS(*WHOLE_FACADE))
    checks.no_requirement(named.has_limit, named.has_din)
    checks.calculated_twice(*((named[f"result_{name}"], named[f"{name}_again"]) for name in CALCULATED_TWICE))
    check_rows(checks)
    checks.example_values("the room and its noise", "receiving_volume", "outdoor_LA", "indoor_limit")
    checks.close("Rw", "D2mnTw", "indoor_LA", "Rw_required_DIN")
