"""All that is said of one construction in the laboratory, from its inputs and the figures that its workings gave."""

import math
from collections.abc import Iterator

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import MODELS, NORDIC, Model
from xl_acoustics.calc.plates import MATERIALS, Material, Plate
from xl_acoustics.calc.requirements import Assessment
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.messages import Message
from xl_acoustics.project import catalogue, choices, judging, limits, remarks
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.remarks import (
    AIRBORNE,
    IMPACT,
    RESULTS,
    Kind,
    Remark,
    faults,
    note,
    out_of_range,
    unused,
)

_RATINGS = {AIRBORNE: ("Rw", +1), IMPACT: ("Lnw", -1)}
WORKINGS = (
    "m_element",
    *(f"{result}_verdict" for result in RESULTS),
    *(f"{name}_{model}" for model in MODELS for name in ("Rw", "Lnw", "airborne_margin", "impact_margin")),
)
_OWN = ("own_density", "own_cl", "own_eta")


def element_messages(entered: Entered, table: NamedTable) -> list[Message]:
    """Return all that is said of one construction: faults, the doubts that could turn a verdict, and notes."""
    (rule, safety_margin), model = entered.rule(table), entered.readable("model", choices.MODEL) or NORDIC
    is_slab = entered.readable("role", choices.ROLE) == "slab"
    direction = rooms.VERTICAL if is_slab else rooms.HORIZONTAL

    def figure(name: str) -> float:
        return math.nan if (found := entered.number(name)) is None else found

    outcomes: dict[str, Assessment | None] = dict.fromkeys(RESULTS)
    for result in RESULTS:
        if verdict := entered.readable(f"{result}_verdict", read_name):
            outcomes[result] = Assessment(math.nan, figure(f"{result}_margin_{model.name}"), verdict)
    shares: dict[str, dict[str, float]] = {
        result: {} for result in RESULTS if is_slab or result == AIRBORNE or outcomes[result]
    }
    stakes = judging.stakes_of(rule, direction, outcomes, safety_margin, shares)
    goodness = {
        other: {
            result: _RATINGS[result][1] * figure(f"{_RATINGS[result][0]}_{other}")
            if stake.spare is None
            else figure(f"{result}_margin_{other}")
            for result, stake in stakes.items()
        }
        for other in MODELS
    }
    found = [
        *judging.rule_remarks(rule, direction, ("Rw", "Ln,w")),
        *_plate_remarks(entered, model, is_slab),
        *_addition_remarks(entered, is_slab),
        *remarks.model_doubts(model.name, goodness, stakes),
    ]
    if figure(f"Rw_{model.name}") > remarks.MOST_TRUSTED_RATING:
        text = f"Rw is over {remarks.MOST_TRUSTED_RATING} dB, where paths that are not modelled decide in any building"
        found.append(Remark(Kind.WARNING, text))
    return remarks.weigh(found, stakes)


def _plate_remarks(entered: Entered, model: Model, is_slab: bool) -> Iterator[Remark]:
    name = entered.readable("material", choices.BY_KIND["material"])
    material = MATERIALS.get(name or "")
    density, cl, eta = map(entered.number, _OWN)
    if material:
        yield from unused(entered.filled(*_OWN), "these count only when the material is 'own'", Kind.FAULT)
    elif cl and eta:
        material = Material(density, cl, eta)
    thickness, mass = entered.readable("thickness_mm", scalars.MILLIMETRES), entered.number("m_element")
    if material and thickness and mass:
        plate = Plate.of(material, thickness / 1000, mass)
        yield from faults("The element", limits.plate_faults(plate, material))
        yield from faults("The element", () if is_slab else limits.wall_mass_faults(plate, material))
        yield from out_of_range("The element", limits.plate_limits(plate, model, material))
        yield from limits.perforation_doubt(plate, material, [AIRBORNE])


def _addition_remarks(entered: Entered, is_slab: bool) -> Iterator[Remark]:
    mass = entered.number("m_element")
    if mass and (cavity := entered.readable("cavity_mm", scalars.MILLIMETRES)):
        yield from faults("Second leaf", limits.double_wall_faults(mass, cavity))
    boards, cavity = entered.readable("lining_mass", scalars.MASS), entered.number("lining_cavity_mm")
    if boards and cavity:
        yield from faults("Lining or ceiling", limits.lining_faults(boards, cavity))
        yield from out_of_range("Lining or ceiling", limits.lining_limits(boards, mass))
        if not entered.has("lining_rigid"):
            yield note("it is taken as free of the element. On rigid studs it gives at most 9 dB", "Lining or ceiling")
    else:
        yield from unused(entered.filled("lining_rigid"), "there is no lining")
    screed = entered.readable("screed_mass", scalars.MASS)
    if screed and (stiffness := entered.readable("screed_stiffness", catalogue.STIFFNESS)):
        kind = entered.readable("screed", choices.SCREED) or "wet"
        yield from faults("Floating floor", limits.screed_faults(screed, stiffness, kind))
        yield from out_of_range("Floating floor", limits.screed_limits(screed, stiffness))
        if not is_slab:
            yield Remark(Kind.FAULT, f"it {limits.FINISH_ON_WALL}: the role is wall", "Floating floor")
    else:
        yield from unused(entered.filled("screed"), "there is no floating floor")
