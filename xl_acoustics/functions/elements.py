"""Walls and slabs, in the laboratory and built in."""

from typing import Annotated, Any

import numpy as np

from xl_acoustics.calc import monolithic, paths, plates
from xl_acoustics.calc.bands import NO_CHANGE, THIRDS, Array, Values
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.models import NORDIC, Model
from xl_acoustics.calc.plates import Material, Plate
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.values import flat
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import (
    FLOOR,
    WALL,
    ImpactLevel,
    Mass,
    MaterialArg,
    ModelArg,
    OwnMass,
    Thickness,
    level_row,
)
from xl_acoustics.functions.registry import Arg, Example, Levels, at_500_hz, explain_with, warn_of, worksheet_function
from xl_acoustics.project.constructions import mass_of
from xl_acoustics.project.limits import plate_faults, plate_limits

_AS_R_MASS = citation(monolithic.reduction_index).source
_ANNEX_L_FLOOR = f'{{2200,3800,0.005}},220,5,4,{level_row(0.029)},"iso"'

Role = Annotated[bool, Arg("Its use, wall unless given", scalars.Choice({"wall": False, "slab": True}))]
Side = Annotated[float, Arg("One side of the element", scalars.LENGTH)]
Area = Annotated[float, Arg("Area of the element", scalars.AREA)]
CriticalFrequency = Annotated[float, Arg("Critical frequency", scalars.FREQUENCY)]
TotalLoss = Annotated[Array, Arg("Total loss factor in the building", spectra.LOSS)]
LaboratoryR = Annotated[Array, Arg("Laboratory R, dB", spectra.INSULATION)]
TsSitu = Annotated[Array, Arg("Structural reverberation time in the building, s", spectra.DECAY_TIME)]
TsLab = Annotated[Array, Arg("Structural reverberation time in the laboratory, s", spectra.DECAY_TIME)]


def _plate(material: Material, thickness_mm: float, mass: float | None, model: Model) -> Plate:
    plate = Plate.of(material, thickness_mm / 1000, mass_of(material, thickness_mm, mass))
    warn_of(plate_faults(plate, material), plate_limits(plate, model, material))
    return plate


def _noted(it: monolithic.Mounted) -> monolithic.Mounted:
    at = THIRDS.index(500)
    explain_with(
        lambda: (
            f"Model {it.model.name} ({it.model.source}); {it.length:g} × {it.width:g} m; "
            f"m = {it.plate.mass:.1f} kg/m²; fc = {it.fc:.1f} Hz; at 500 Hz, "
            f"σ = {np.broadcast_to(it.sigma, len(THIRDS))[at]:.3f} and η = {it.eta.flat[at]:.4f}"
        )
    )
    return it


@worksheet_function("Nominal centres for iso; 1000·10^(n/10) for the others", "ISO 266", at_500_hz("", "501.19"))
def frequencies(model: ModelArg = NORDIC) -> Array:
    """The 21 band frequencies that a model calculates with, Hz."""
    return model.frequencies.copy()


@worksheet_function("m = density × thickness, unless given", "NT TR 425 table 3.1", Example('"concrete",200', "460"))
def surface_mass(material: MaterialArg, thickness_mm: Thickness, mass: OwnMass = None) -> float:
    """Surface mass of a homogeneous element, kg/m²."""
    return mass_of(material, thickness_mm, mass)


@worksheet_function(*citation(plates.critical_frequency), Example('"concrete",200', "93.4"))
def critical_frequency(material: MaterialArg, thickness_mm: Thickness, model: ModelArg = NORDIC) -> Values:
    """Critical (coincidence) frequency of a homogeneous plate, Hz."""
    return plates.critical_frequency(material.cl, thickness_mm / 1000, model)


@worksheet_function(
    *citation(plates.free_radiation),
    at_500_hz('100,4,3,"iso"', "1.118"),
)
def radiation_factor(fc: CriticalFrequency, length: Side, width: Side, model: ModelArg = NORDIC) -> Array:
    """Radiation factor σ of free bending waves."""
    return plates.free_radiation(fc, length, width, model)


@worksheet_function(*citation(plates.forced_radiation), at_500_hz('3,3,"iso"', "1.745"))
def forced_radiation_factor(length: Side, width: Side, model: ModelArg = NORDIC) -> Array:
    """Radiation factor σf of forced waves."""
    return plates.forced_radiation(length, width, model)


@worksheet_function(*citation(monolithic.reduction_index), at_500_hz('"concrete",200', "55.7"))
def r_mass(
    material: MaterialArg, thickness_mm: Thickness, model: ModelArg = NORDIC, mass: OwnMass = None, role: Role = False
) -> Levels:
    """Laboratory sound reduction index R of a homogeneous wall or slab, dB."""
    mounted = _noted(monolithic.in_laboratory(_plate(material, thickness_mm, mass, model), model, role))
    return monolithic.reduction_index(mounted, role)


@worksheet_function(
    "As R_MASS without the forced term, and never below R_MASS", _AS_R_MASS, at_500_hz('"concrete",200', "55.7")
)
def r_mass_resonant(
    material: MaterialArg, thickness_mm: Thickness, model: ModelArg = NORDIC, mass: OwnMass = None, role: Role = False
) -> Levels:
    """Resonant-only R of a calculated leaf, for flanking paths, dB."""
    mounted = _noted(monolithic.in_laboratory(_plate(material, thickness_mm, mass, model), model, role))
    return monolithic.reduction_index(mounted, role, resonant_only=True)


@worksheet_function(*citation(monolithic.resonant_from_measured), at_500_hz(f"{WALL},2500", "52"))
def r_resonant(r: LaboratoryR, fc: CriticalFrequency) -> Levels:
    """Resonant-only R of a measured single light leaf, for flanking paths, dB."""
    return monolithic.resonant_from_measured(r, fc)


@worksheet_function(*citation(monolithic.impact_level), at_500_hz('"concrete",200,"iso"', "62.1"))
def ln_slab(material: MaterialArg, thickness_mm: Thickness, model: ModelArg = NORDIC, mass: OwnMass = None) -> Levels:
    """Laboratory impact sound pressure level Ln of a bare homogeneous slab, dB."""
    plate = _plate(material, thickness_mm, mass, model)
    return monolithic.impact_level(_noted(monolithic.in_laboratory(plate, model, True, model.impact_sigma)))


@worksheet_function(
    *citation(monolithic.in_laboratory),
    at_500_hz('"concrete",200,"iso"', "0.0909"),
)
def ts_lab(
    material: MaterialArg, thickness_mm: Thickness, model: ModelArg = NORDIC, mass: OwnMass = None, role: Role = False
) -> Array:
    """Structural reverberation time in the laboratory, s."""
    mounted = _noted(monolithic.in_laboratory(_plate(material, thickness_mm, mass, model), model, role))
    return plates.reverberation_time(mounted.eta, model)


def _lengths(value: Any) -> list[float]:
    return [scalars.LENGTH(cell) for cell in flat(value)]


@worksheet_function(
    *citation(plates.loss_factor),
    at_500_hz(f'0.006,460,125,{level_row(1)},12,14,{level_row(0.2)},0,"iso"', "0.0388"),
)
def loss_factor(
    eta_internal: Annotated[float, Arg("Internal loss factor", scalars.INTERNAL_LOSS)],
    mass: Mass,
    fc: CriticalFrequency,
    sigma: Annotated[Array, Arg("Radiation factor", spectra.FACTOR)],
    area: Area,
    lengths: Annotated[list[float], Arg("Length of each edge, m", _lengths)],
    alphas: Annotated[list[Array | None], Arg("α of each edge", spectra.Rows(spectra.FACTOR))],
    other_edges: Annotated[float, Arg("Σ l·α of any further edges", scalars.Number(0, 10_000, "m"))] = 0,
    model: ModelArg = NORDIC,
) -> Array:
    """Total loss factor of an element in the building."""
    if len(lengths) != len(alphas):
        raise InputError(f"alphas: has {len(alphas)} rows for {len(lengths)} lengths")
    edges = sum(length * alpha for length, alpha in zip(lengths, alphas, strict=True) if alpha is not None)
    return plates.loss_factor(eta_internal, mass, fc, sigma, area, edges + other_edges, model)


@worksheet_function("As R_MASS, at this size and loss factor", _AS_R_MASS, at_500_hz(_ANNEX_L_FLOOR, "54.9"))
def r_own_size(
    material: MaterialArg,
    thickness_mm: Thickness,
    length: Side,
    width: Side,
    eta: TotalLoss,
    model: ModelArg = NORDIC,
    mass: OwnMass = None,
    role: Role = False,
) -> Levels:
    """R of a homogeneous element from its own size and loss factor, as the iso model takes it in a building, dB."""
    mounted = monolithic.in_building(_plate(material, thickness_mm, mass, model), model, length, width, eta)
    return monolithic.reduction_index(_noted(mounted), role)


@worksheet_function(*citation(monolithic.impact_level), at_500_hz(_ANNEX_L_FLOOR, "63.6"))
def ln_own_size(
    material: MaterialArg,
    thickness_mm: Thickness,
    length: Side,
    width: Side,
    eta: TotalLoss,
    model: ModelArg = NORDIC,
    mass: OwnMass = None,
) -> Levels:
    """Ln of a homogeneous slab from its own size and total loss factor, as the iso model takes it in a building, dB."""
    plate = _plate(material, thickness_mm, mass, model)
    return monolithic.impact_level(_noted(monolithic.in_building(plate, model, length, width, eta)))


@worksheet_function(
    *citation(paths.index_in_situ),
    at_500_hz(f"{WALL},{level_row(0.1)},{level_row(0.2)}", "47.01"),
)
def r_situ(r: LaboratoryR, ts_situ: TsSitu, ts_lab: TsLab) -> Levels:
    """R of a heavy element in the building, dB."""
    return paths.index_in_situ(r, ts_situ, ts_lab)


@worksheet_function(
    *citation(paths.level_in_situ),
    at_500_hz(f"{FLOOR},{level_row(0.1)},{level_row(0.2)}", "78.99"),
)
def ln_situ(ln: ImpactLevel, ts_situ: TsSitu, ts_lab: TsLab) -> Levels:
    """Ln of a heavy floor in the building, dB."""
    return paths.level_in_situ(ln, ts_situ, ts_lab)


@worksheet_function(
    *citation(plates.absorption_length),
    at_500_hz(f'10,{level_row(0.1)},"iso"', "9.03"),
)
def absorption_length(
    area: Area,
    ts: Annotated[
        Array | None, Arg("Structural reverberation time, s; blank for a light element", spectra.DECAY_TIME)
    ] = None,
    model: ModelArg = NORDIC,
) -> Array:
    """Equivalent absorption length of an element, m."""
    return area + NO_CHANGE if ts is None else plates.absorption_length(area, ts, model)
