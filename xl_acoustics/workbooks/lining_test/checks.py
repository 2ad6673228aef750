"""The Checks sheet: the conditions of ISO 140-16."""

from xl_acoustics.cells import scalars
from xl_acoustics.messages import Topic
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import Formula, check_of, filled_count, fx, named, total, when
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.lining_test.inputs import DATES, TEXTS
from xl_acoustics.workbooks.lining_test.summary import GRAPH_RANGE

NO_HIGHEST = scalars.DENSITY.highest
BASIC_LIMITS: dict[tuple[str, str, str], dict[str, tuple[float, float]]] = {
    ("Its mass, kg/m²", "basic_mass", "clause 5.3"): {
        "heavy wall": (300, 400),
        "heavy floor": (255, 345),
        "light wall": (59.5, 80.5),
    },
    ("Its density, kg/m³", "basic_density", "clause 5.3"): {"heavy wall": (1600, NO_HIGHEST), "light wall": (550, 650)},
    ("Its coincidence frequency, Hz", "basic_fc", "clauses 4 and 5.3"): {
        "heavy wall": (88, 177),
        "heavy floor": (88, 177),
        "light wall": (354, 707),
    },
}


def lay_out(template: Template) -> None:
    """Add the Checks sheet."""
    checks = Checks(template)
    is_started = fx.COUNTA(named.R_without, named.R_with, named.delta_L) > 0
    is_airborne = fx.COUNTA(named.R_without, named.R_with) > 0
    checks.add("R without the lining", when(is_airborne, check_of(fx.RW_717(named.R_without)), "ok"))
    checks.add("R with the lining", when(is_airborne, check_of(fx.RW_717(named.R_with)), "ok"))
    checks.add(
        "Improvement", when(fx.COUNT(named.result_dR) > 0, fx.SPECTRUM_CHECK(named.result_dR, "dR"), "ok"), lines=2
    )
    checks.add(
        "Its rating", when(fx.ISNUMBER(named.result_dRw), fx.VALUE_CHECK(named.result_dRw, "decibels", "dRw"), "ok")
    )
    worse_bands = fx.COUNTIF(named.result_dR, "<0")
    checks.warn_if(
        "Improvement",
        fx.IFERROR(fx.AND(3 * worse_bands > 2 * fx.COUNT(named.result_dR), fx.MIN(named.result_dR) < -5), False),
        "the lining is worse in most bands; are the two spectra swapped?",
    )
    checks.warn_if(
        "Basic element",
        named.is_other,
        "it is none of the basic elements of clause 5.3, so the results cannot be compared with tests on those",
    )
    checks.mark("Basic element", Topic.OTHER_BASIC_ELEMENT)
    for (label, name, clause), ranges in BASIC_LIMITS.items():
        for basic, (lowest, highest) in ranges.items():
            inside = fx.AND(fx.ISNUMBER(named[name]), named[name] >= lowest, named[name] <= highest)
            needs = f"at least {lowest:g}" if highest == NO_HIGHEST else f"{lowest:g} to {highest:g}"
            checks.add(
                label,
                when(
                    fx.AND(named.basic_read.equals(basic), fx.NOT(inside)),
                    f"Warning: a {basic} needs {needs} ({clause})",
                    "ok",
                ),
            )
            checks.mark(label, Topic(name))
    _curing(checks, is_started)
    is_over_a_tenth = fx.ISNUMBER(named.basic_mass), 10 * fx.N(named.lining_mass) > fx.N(named.basic_mass)
    heavy = fx.AND(fx.LEFT(named.basic_read, 5).equals("heavy"), *is_over_a_tenth)
    checks.warn_if(
        "Mass of the lining",
        heavy,
        "the lining has over a tenth of the basic element's mass, so the result may not carry over (clause 4)",
    )
    checks.mark("Mass of the lining", Topic.HEAVY_LINING)
    # The last date is that of issue, for which a report takes the project's date, or today's.
    blanks = total(
        fx.COUNTBLANK(template.inputs[names[0]].to(template.inputs[names[-1]]))
        for names in (list(DATES)[:-1], list(TEXTS))
    )
    checks.warn_if(
        "Items of the report",
        fx.AND(is_started, blanks > 0),
        "",
        blanks,
        " of the items that clause 10 asks for are blank",
    )
    checks.mark("Items of the report", Topic.REPORT_ITEMS)
    beyond = fx.OR(fx.MIN(named.result_dR) < GRAPH_RANGE[0], fx.MAX(named.result_dR) > GRAPH_RANGE[1])
    checks.warn_if("Graph", beyond, "ΔR runs off the graph, whose scale is fixed")
    checks.add(
        "Covering",
        when(
            fx.AND(filled_count(named.delta_L) > 0, fx.ISNA(named.result_dLw)),
            check_of(fx.DLW_717(named.delta_L)),
            "ok",
        ),
    )
    checks.requirement()
    checks.example_spectra("R_without", "R_with", "delta_L")
    for name, label in (DATES | TEXTS).items():
        checks.example_values(f"“{label}”", name)
    checks.close("dRw", "dLw")


def _curing(checks: Checks, is_started: Formula) -> None:
    tests = named.date_test_without, named.date_test_with
    cured, lag = checks.figure(fx.IFERROR(fx.MIN(*tests) - named.date_basic_built, "")), fx.ABS(tests[1] - tests[0])
    dated = fx.COUNT(named.date_basic_built, *tests).equals(3)
    checks.warn_if("Curing", fx.AND(is_started, fx.NOT(dated)), "cannot tell without the dates of building and testing")
    checks.mark("Curing", Topic.CURING_UNKNOWN)
    too_soon = fx.AND(dated, cured < 14, fx.OR(cured <= 0, 3 * lag > cured))
    checks.warn_if(
        "Curing", too_soon, "it needs 14 days of curing, or the two tests within a third of the curing time (clause 6)"
    )
    checks.mark("Curing", Topic.CURING)
