"""Linings, double walls, floating floors, products known by their ratings, and the catalogue."""

from typing import Annotated

from xl_acoustics.calc import estimates, layers
from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.models import NORDIC
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.errors import NotMeasuredError
from xl_acoustics.functions.arguments import SCREED_DL, Cavity, Mass, ModelArg, Screed, Stiffness
from xl_acoustics.functions.registry import Arg, Example, Levels, at_500_hz, note, warn_of, worksheet_function
from xl_acoustics.project import limits
from xl_acoustics.project.library import ADAPTATION_TERM, CATALOGUE, CATALOGUE_ID, CATALOGUE_ROWS, PRODUCT_RATINGS


@worksheet_function(
    *citation(layers.lining),
    at_500_hz("9,20", "16.1"),
)
def dr_lining(
    mass: Mass,
    cavity_mm: Cavity,
    rigid: Annotated[bool, Arg("Whether it stands on rigid studs, no unless given", scalars.FLAG)] = False,
    base_mass: Annotated[float | None, Arg("Mass of the element behind it, for a check", scalars.MASS)] = None,
) -> Array:
    """Improvement ΔR by a board lining with wool in the cavity, on a heavy element, dB."""
    note(lambda: f"f₀ = {layers.lining_resonance(mass, cavity_mm / 1000):.1f} Hz")
    warn_of(limits.lining_faults(mass, cavity_mm), limits.lining_limits(mass, base_mass))
    return layers.lining(mass, cavity_mm / 1000, rigid)


@worksheet_function(
    *citation(layers.double_wall),
    at_500_hz("200,40", "27.96"),
)
def dr_double(leaf_mass: Annotated[float, Arg("Surface mass of one leaf", scalars.MASS)], cavity_mm: Cavity) -> Array:
    """What a heavy double wall without ties gains over one of its leaves, the 6 dB for mass included, dB."""
    note(lambda: f"f₀ = {layers.double_wall_resonance(leaf_mass, cavity_mm / 1000):.1f} Hz")
    warn_of(limits.double_wall_faults(leaf_mass, cavity_mm))
    return layers.double_wall(leaf_mass, cavity_mm / 1000)


@worksheet_function(
    *citation(layers.floating_floor),
    at_500_hz("73.5,8", "29.3"),
)
def dl_floating(mass: Mass, stiffness: Stiffness, screed: Screed = "wet") -> Array:
    """Reduction ΔL of impact sound by a floating floor on a heavy slab, dB."""
    note(lambda: f"f₀ = {layers.floating_resonance(mass, stiffness):.1f} Hz")
    warn_of(limits.screed_faults(mass, stiffness, screed), limits.screed_limits(mass, stiffness))
    return layers.floating_floor(mass, stiffness, screed)


@worksheet_function(
    *citation(layers.screed_improvement),
    at_500_hz("73.5,8", "12.0"),
)
def dr_floating(mass: Mass, stiffness: Stiffness, screed: Screed = "wet", model: ModelArg = NORDIC) -> Array:
    """Improvement ΔR of airborne sound insulation by a floating floor on a heavy slab, dB."""
    warn_of(limits.screed_faults(mass, stiffness, screed), limits.screed_limits(mass, stiffness))
    return layers.screed_improvement(layers.floating_floor(mass, stiffness, screed), model)


@worksheet_function(
    *citation(layers.with_covering),
    at_500_hz(f'{SCREED_DL},CATALOGUE("covering-felt","dL")', "25"),
)
def dl_covered(
    floating: Annotated[Array, Arg("ΔL of the floating floor, dB", spectra.IMPROVEMENT)],
    covering: Annotated[Array, Arg("ΔL of the covering on it, dB", spectra.IMPROVEMENT)],
) -> Array:
    """ΔL of a floating floor with a covering, which does not add to it, dB."""
    return layers.with_covering(floating, covering)


@worksheet_function(
    *citation(estimates.insulation_shape),
    Example("52", "50.5", column=11),
)
def r_from_rating(
    rw: Annotated[float, Arg("Rw, or Dn,e,w", PRODUCT_RATINGS["R"])],
    ctr: Annotated[float | None, Arg("Its Ctr, if known", ADAPTATION_TERM)] = None,
    c: Annotated[float | None, Arg("Its C, if known", ADAPTATION_TERM)] = None,
) -> Levels:
    """An estimated R or Dn,e over 100-3150 Hz that rates back to its arguments; single bands can be far off, dB."""
    return rw + estimates.insulation_shape(*(None if term is None else float(term) for term in (ctr, c)))


@worksheet_function(*citation(estimates.impact_reduction), Example("0", "0", column=11))
def dl_from_rating(dlw: Annotated[float, Arg("ΔLw", PRODUCT_RATINGS["dL"])]) -> Array:
    """An estimated ΔL over 100-3150 Hz that rates back to ΔLw; for heavy floors only, dB."""
    return estimates.impact_reduction(float(dlw)).copy()


@worksheet_function("As printed, 100-3150 Hz", "NT TR 425 tables 5.8-5.15", at_500_hz('"wall-timber-145","R"', "44"))
def catalogue(
    id: Annotated[str, Arg("Catalogue id, such as wall-steel-122", CATALOGUE_ID.__call__)],
    quantity: Annotated[str, Arg("Quantity", scalars.one_of(("R", "Ln", "dR", "dL")))],
) -> Array:
    """A measured or estimated spectrum from the catalogue, dB."""
    if quantity not in CATALOGUE[id]:
        raise NotMeasuredError(f"quantity: {id} has no published {quantity}; it has {', '.join(CATALOGUE[id])}")
    note(lambda: "; ".join(f"{row['construction']} ({row['source']})" for row in CATALOGUE_ROWS if row["id"] == id))
    return CATALOGUE[id][quantity].copy()
