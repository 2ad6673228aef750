"""Linings, double walls and floating floors."""

from typing import Annotated

from xl_acoustics.calc import layers
from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.models import NORDIC
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.functions.arguments import SCREED_DL, Cavity, Mass, ModelArg, Screed, Stiffness
from xl_acoustics.functions.registry import Arg, at_500_hz, explain_with, warn_of, worksheet_function
from xl_acoustics.project import limits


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
    explain_with(lambda: f"f₀ = {layers.lining_resonance(mass, cavity_mm / 1000):.1f} Hz")
    warn_of(limits.lining_faults(mass, cavity_mm), limits.lining_limits(mass, base_mass))
    return layers.lining(mass, cavity_mm / 1000, rigid)


@worksheet_function(
    *citation(layers.double_wall),
    at_500_hz("200,40", "27.96"),
)
def dr_double(leaf_mass: Annotated[float, Arg("Surface mass of one leaf", scalars.MASS)], cavity_mm: Cavity) -> Array:
    """What a heavy double wall without ties gains over one of its leaves, the 6 dB for mass included, dB."""
    explain_with(lambda: f"f₀ = {layers.double_wall_resonance(leaf_mass, cavity_mm / 1000):.1f} Hz")
    warn_of(limits.double_wall_faults(leaf_mass, cavity_mm))
    return layers.double_wall(leaf_mass, cavity_mm / 1000)


@worksheet_function(
    *citation(layers.floating_floor),
    at_500_hz("73.5,8", "29.3"),
)
def dl_floating(mass: Mass, stiffness: Stiffness, screed: Screed = "wet") -> Array:
    """Reduction ΔL of impact sound by a floating floor on a heavy slab, dB."""
    explain_with(lambda: f"f₀ = {layers.floating_resonance(mass, stiffness):.1f} Hz")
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
