"""The Checks sheet."""

from xl_acoustics.calc.models import MODELS
from xl_acoustics.project import limits
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import Names, fx, named
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    checks = Checks(template)
    unused = fx.AND(fx.COUNTA(named.own_material) > 0, named.material.differs("own"))
    checks.warn_if("Own material", unused, "own material data are filled in, but count only when the material is own")
    checks.warn_if(
        "Floating floor",
        fx.AND(named.has_screed, named.role_read.equals("wall")),
        f"it {limits.FINISH_ON_WALL}: the role is wall",
    )
    for name in MODELS:
        other = Names(name).both_verdict
        checks.warn_if(
            "Element model",
            other.differs(named.both_verdict),
            f"the verdict depends on the element model: in {name} it is ",
            other,
        )
    checks.add("Requirement", verdicts.requirement_check(named.direction_of_role), lines=2)
    checks.example_spectra("measured_R", "measured_Ln")
    checks.close("Rw", "Lnw")
