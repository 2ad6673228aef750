"""The Checks sheet."""

from xl_acoustics.calc.estimates import HOW_FAR_OFF
from xl_acoustics.calc.requirements import CANNOT_TELL
from xl_acoustics.workbooks.facade.workings import parts, read
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import fx, named, when
from xl_acoustics.workbooks.kit.tables import check_rows
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    checks, areas = Checks(template), fx.SUM(named.part_areas)
    checks.add("Parts", when(areas > 0, "ok", "Error: no part has an area"))
    checks.same_rows("facade_parts", named.part_kinds)
    checks.warn_if(
        "Area of the facade", named.area_s < areas - 0.005, "it is less than its parts' ", areas, " m²", level="Error"
    )
    checks.warn_if(
        "Area of the facade",
        named.area_s > 1.1 * areas,
        "the parts cover only ",
        areas,
        " m² of it; the rest lets nothing through",
    )
    checks.add(
        "Area and volume", when(areas > 0, fx.FIT_CHECK("area and volume", named.area_s, read.receiving_volume), "ok")
    )
    checks.warn_if(
        "The noise",
        fx.AND(named.has_spectrum, read.outdoor_LA.given),
        "the outdoor LA is not used, as there is an outdoor spectrum",
    )
    no_noise = fx.AND(named.has_limit, fx.NOT(named.has_spectrum), read.outdoor_LA.blank)
    checks.warn_if("The noise", no_noise, "there is an indoor limit, and no outdoor level")
    lost = fx.COUNT(named.L_outdoor_read) - fx.COUNT(named.L_indoor) * fx.CHOOSE(
        1 + fx.AND(named.by_octaves, fx.COUNT(named.L_outdoor_read) > 7), 1, 3
    )
    lost = checks.figure(lost)
    checks.warn_if(
        "The noise",
        fx.AND(named.has_spectrum, lost > 0),
        "",
        lost,
        " of its bands are not in the indoor level, as some part has no data there",
    )
    for n, it in enumerate(parts(template), 1):
        quantity = fx.CHOOSE(1 + it.kind.equals("window") + 2 * it.kind.equals("vent"), "R", "door", "Dn")
        checks.add(f"Part {n}", when(it.data_row.blank, "ok", fx.SPECTRUM_CHECK(it.R_data, quantity)))
    estimated = fx.COUNTIF(named.part_origins, "estimate")
    checks.warn_if(
        "Estimates",
        estimated > 0,
        "",
        estimated,
        f" of the parts are estimated from their ratings, for 100-3150 Hz only; {HOW_FAR_OFF['R']}",
        level="Note",
    )
    checks.add_list(fx.TABLE_FINDINGS(named.elements, "", named.spectra, named.products))
    check_rows(checks)
    checks.add("Requirement", verdicts.requirement_check("facade"), lines=2)
    checks.warn_if(
        "Requirement",
        fx.AND(named.airborne_verdict.equals(CANNOT_TELL), fx.ISNUMBER(named.result_Rw)),
        "the rule's descriptor is not one that this facade has a value for",
    )
    checks.example_values("the room and its noise", "receiving_volume", "outdoor_LA", "indoor_limit")
    checks.close("Rw", "D2mnTw", "indoor_LA")
