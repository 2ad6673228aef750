"""Linings, double walls, floating floors and the catalogue."""

from typing import Annotated

from xl_acoustics.calc import layers
from xl_acoustics.calc.bands import Array
from xl_acoustics.cells import scalars
from xl_acoustics.errors import NotMeasuredError
from xl_acoustics.functions.arguments import Cavity, Mass, Screed, Stiffness
from xl_acoustics.functions.registry import Arg, at_500_hz, note, worksheet_function
from xl_acoustics.project.constructions import CATALOGUE, CATALOGUE_ROWS


@worksheet_function(
    "f₀ = 80/√(d m). ΔR = 20 lg(f² m d) − 77 from f₀ to 55/d, then 20 lg(f m) − 42; a 2 dB dip at f₀; at "
    "most 20 dB (rigid: 9)",
    "NT TR 425 eq. 3.3",
    at_500_hz("9,20", "16.1"),
)
def dr_lining(
    mass: Mass,
    cavity_mm: Cavity,
    rigid: Annotated[bool, Arg("Whether it stands on rigid studs, no unless given", scalars.FLAG)] = False,
) -> Array:
    """Improvement ΔR by a board lining with wool in the cavity, on a heavy element, dB."""
    note(lambda: f"f₀ = {layers.lining_resonance(mass, cavity_mm / 1000):.1f} Hz")
    return layers.lining(mass, cavity_mm / 1000, rigid)


@worksheet_function(
    "f₀ = 80√(2/(d m)). ΔR = 6 + 20 lg(f/f₀), with f held within f₀ to 55/d; a 6 dB dip at f₀",
    "NT TR 425 eq. 3.1",
    at_500_hz("200,40", "27.96"),
)
def dr_double(leaf_mass: Annotated[float, Arg("Surface mass of one leaf", scalars.MASS)], cavity_mm: Cavity) -> Array:
    """What a heavy double wall without ties gains over one of its leaves, the 6 dB for mass included, dB."""
    note(lambda: f"f₀ = {layers.double_wall_resonance(leaf_mass, cavity_mm / 1000):.1f} Hz")
    return layers.double_wall(leaf_mass, cavity_mm / 1000)


@worksheet_function(
    "f₀ = 160√(s/m). Above it ΔL = 30 lg(f/f₀) for a wet screed, 40 lg(f/f₀) for a dry one or asphalt",
    "ISO 12354-2 Annex C (second-hand)",
    at_500_hz("73.5,8", "29.3"),
)
def dl_floating(mass: Mass, stiffness: Stiffness, screed: Screed = "wet") -> Array:
    """Reduction ΔL of impact sound by a floating floor on a heavy slab, dB."""
    note(lambda: f"f₀ = {layers.floating_resonance(mass, stiffness):.1f} Hz")
    return layers.floating_floor(mass, stiffness, screed)


@worksheet_function("As printed, 100-3150 Hz", "NT TR 425 tables 5.8-5.15", at_500_hz('"wall-timber-145","R"', "44"))
def catalogue(
    id: Annotated[str, Arg("Catalogue id, such as wall-steel-122", scalars.one_of(CATALOGUE).__call__)],
    quantity: Annotated[str, Arg("Quantity", scalars.one_of(("R", "Ln", "dR", "dL")))],
) -> Array:
    """A measured or estimated spectrum from the catalogue, dB."""
    if quantity not in CATALOGUE[id]:
        raise NotMeasuredError(f"quantity: {id} has no published {quantity}; it has {', '.join(CATALOGUE[id])}")
    note(lambda: "; ".join(f"{row['construction']} ({row['source']})" for row in CATALOGUE_ROWS if row["id"] == id))
    return CATALOGUE[id][quantity].copy()
