"""R and Ln of a homogeneous wall or slab, in the laboratory or at its own size."""

from typing import NamedTuple

import numpy as np

from xl_acoustics.calc import junctions, plates
from xl_acoustics.calc.bands import REFERENCE_FREQUENCY, THIRDS, Array, Values, decibels, lg
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.naming import constant, equation, name_step, named
from xl_acoustics.calc.plates import MATERIALS, Plate

_CLAUSE_3_9, _TABLE_3_1 = "NT TR 425 clause 3.9", "NT TR 425 table 3.1"
_ISO_ANNEX_B = "ISO 12354-1 Annex B (second-hand)"
_CONCRETE = MATERIALS["concrete"]
_FRAME_T = constant(0.4, "t_frame", "Thickness of the laboratory's concrete frame, m", _CLAUSE_3_9, "t_lab_frame")
_FRAME_MASS = constant(920, "m′_frame", "Surface mass of the laboratory's frame, kg/m²", _CLAUSE_3_9, "m_lab_frame")
_FRAME_CL = constant(
    _CONCRETE.cl, "cL_frame", "Longitudinal wave speed in the laboratory's frame, m/s", _TABLE_3_1, "cL_lab_frame"
)
_MASS_TERM_PIVOT = 200  # kg/m²; NT TR 425 clause 3.1
_IMPACT_SLOPE_PIVOT = constant(
    250, "fs", "Frequency at which the slope leaves Ln as it is, Hz", "NT TR 425 clause 3.4", "slope_pivot"
)
_PLATEAU_LOSS = constant(0.02, "ηref", "Reference loss factor of a thick plate's plateau", _ISO_ANNEX_B, "plateau_loss")
_FORCED_LOSS = 8  # dB that a light leaf loses by forced transmission; the same annex


class Mounted(NamedTuple):
    """A plate with the size and the losses that its surroundings give it."""

    plate: Plate
    model: Model
    length: Values
    width: Values
    fc: Values
    sigma: Values
    eta: Array


@equation()
def _loss_in_concrete_frame(
    plate: Plate, model: Model, fc: Values, sigma: Values, size: tuple[Values, Values]
) -> Array:
    """Total loss factor in the laboratory of `nordic` and `delta`.

    The whole perimeter is a rigid T into 400 mm concrete, so α has two equal terms

    Source: EN 12354-1 Annex C; NT TR 425 clause 3.9
    """
    kij = junctions.kij("rigid_t", "corner", plate.mass, named(_FRAME_MASS))
    frame_fc = plates.critical_frequency(named(_FRAME_CL), _FRAME_T, model)
    alpha = 2 * plates.edge_absorption(kij, frame_fc)
    length, width = size
    name_step(frame_fc, "fc_frame", "Critical frequency of the laboratory's frame, Hz")
    name_step(alpha, "α", "Absorption coefficient of the edges", _CLAUSE_3_9)
    return plates.loss_factor(plate.eta, plate.mass, fc, sigma, length * width, 2 * (length + width) * alpha, model)


@equation("η", "Total loss factor in the laboratory")
def _loss_from_mass(plate: Plate, model: Model, *_: object) -> Array:
    """Total loss factor in the laboratory of `iso`.

    η = η_int + m/(485√f)

    Source: ISO 12354-1 Annex C (second-hand)
    """
    return plate.eta + plate.mass / (485 * np.sqrt(model.frequencies))


@equation()
def in_laboratory(plate: Plate, model: Model, slab: Array | bool, sigma: Values | None = None) -> Mounted:
    """A plate in the model's laboratory opening, whose losses give its Ts,lab in s.

    Ts = 2.2/(f η), with η of a rigid T into 400 mm concrete; iso: η = η_int + m/(485√f)

    Source: EN 12354-1 Annex C; NT TR 425 clause 3.9
    """
    length, width = (np.where(slab, *sides) for sides in zip(model.slab_opening, model.wall_opening, strict=True))
    fc = plates.critical_frequency(plate.cl, plate.thickness, model)
    if sigma is None:
        sigma = plates.free_radiation(fc, length, width, model)
    loss = _loss_in_concrete_frame if model.family == "nordic" else _loss_from_mass
    return Mounted(plate, model, length, width, fc, sigma, loss(plate, model, fc, sigma, (length, width)))


def in_building(plate: Plate, model: Model, length: Values, width: Values, eta: Array) -> Mounted:
    """Return a plate at its own size, with the total loss factor that it has in the building."""
    fc = plates.critical_frequency(plate.cl, plate.thickness, model)
    return Mounted(plate, model, length, width, fc, plates.free_radiation(fc, length, width, model), eta)


@equation()
def _mass_law(it: Mounted) -> Array:
    """Transmission factor of a limp mass.

    τm = (2ρ₀c₀/(2πf m))²

    Source: EN 12354-1 Annex B
    """
    return (2 * it.model.rho0 * it.model.c0 / (2 * np.pi * it.model.frequencies * it.plate.mass)) ** 2


@equation("R₀", "R before the model's corrections, dB")
def _nordic_index(it: Mounted, forced: Values) -> Array:
    """R of `nordic` and `delta` before their corrections, dB. `forced` is σf.

    Below fc, τ = τm (2σf + (l₁ + l₂)²/(l₁² + l₂²) · √(fc,eff/f) · σ²/η); for a third of an octave from fc, τm πσ²/(2η);
    above, that times fc,eff/f. fc,eff = fc (b + √(1 + b²)), b = 4.05 t f/cL

    Source: EN 12354-1 Annex B, with the model's rules (NT TR 425 clause 3.1)
    """
    f, fc, resonant = it.model.frequencies, it.fc, it.sigma**2 / it.eta
    thick = 4.05 * it.plate.thickness * f / it.plate.cl
    fe = fc * (thick + np.sqrt(1 + thick**2))
    below = 2 * forced + (it.length + it.width) ** 2 / (it.length**2 + it.width**2) * np.sqrt(fe / f) * resonant
    above = np.pi / 2 * resonant * np.where(f <= fc * 10**0.1, 1, fe / f)
    name_step(thick, "b", "Thick-plate term", "EN 12354-1 eq. B4, as NT TR 425 clause 3.1 uses it")
    name_step(fe, "fc,eff", "Effective critical frequency, Hz", "EN 12354-1 eq. B4, as NT TR 425 clause 3.1 uses it")
    name_step(below, "τbelow", "Transmission below fc, over τm")
    name_step(above, "τabove", "Transmission from fc up, over τm")
    return -decibels(_mass_law(it) * np.where(f < fc, below, above))


@equation("R", "Sound reduction index, dB")
def _iso_index(it: Mounted, forced: Values) -> Array:
    """R of `iso`, dB. `forced` is σf.

    In the band of fc, τ = τm πσ²/(2η); elsewhere that times fc/f, and below fc also τm · 2σf/(1 − f²/fc²)². τ is at
    least (4ρ₀c₀/(1.1 ρ cL))² · 0.02/η

    Source: ISO 12354-1 Annex B (second-hand)
    """
    f, fc, model = it.model.frequencies, it.fc, it.model
    coincident = (f * 2 ** (-1 / 6) <= fc) & (fc < f * 2 ** (1 / 6))
    resonant = np.pi * it.sigma**2 / (2 * it.eta) * np.where(coincident, 1, fc / f)
    below = (f < fc) & ~coincident
    tau = _mass_law(it) * (resonant + below * 2 * forced / np.where(below, 1 - (f / fc) ** 2, 1) ** 2)
    plateau = (4 * model.rho0 * model.c0 / (1.1 * it.plate.density * it.plate.cl)) ** 2 * _PLATEAU_LOSS / it.eta
    name_step(coincident, "at_fc", "Whether the band holds fc")
    name_step(resonant, "τres", "Resonant transmission, over τm")
    name_step(below, "below_fc", "Whether the band lies below that of fc")
    name_step(tau, "τ", "Transmission factor")
    name_step(plateau, "τplateau", "Least transmission factor of a thick plate")
    return -decibels(np.maximum(tau, plateau))


@equation()
def reduction_index(it: Mounted, slab: Array | bool, resonant_only: bool = False) -> Array:
    """Sound reduction index, dB. `nordic` and `delta` never let it fall with frequency and add 5 lg(m/200), and `delta`
    has a least value; see `Model`. `resonant_only` leaves out the forced term.

    R = −10 lg τ, forced and resonant, with the model's corrections

    Source: EN 12354-1 Annex B, with the model's rules (NT TR 425 clause 3.1)
    """
    model, mass = it.model, it.plate.mass
    index = _nordic_index if model.family == "nordic" else _iso_index
    r = index(it, plates.forced_radiation(it.length, it.width, model))
    if model.family == "nordic":
        r = np.maximum.accumulate(r, axis=-1)
        name_step(r, "R₁", "R₀ that does not fall with frequency, dB", "NT TR 425 clause 3.1")
    if resonant_only:
        # No running maximum here: it would carry the high values of the lowest bands through coincidence.
        r = np.maximum(r, index(it, 0))
    least = 20 * lg(mass) + np.where(slab, model.least_slab_offset, model.least_wall_offset)
    mass_term = 5 * lg(np.clip(mass, *model.mass_term_range) / _MASS_TERM_PIVOT)
    name_step(mass_term, "ΔRm", "Mass term, dB", "NT TR 425 clause 3.1")
    name_step(least, "Rmin", "Least R, dB", "DELTA note K 870149 (2001)")
    return np.maximum(r + mass_term, least)


@equation()
def impact_level(it: Mounted) -> Array:
    """Normalised impact level of a bare slab, dB.

    Ln = 155 − 30 lg m + 10 lg Ts + 10 lg σ + 10 lg(f/1000), and the model's slope

    Source: EN 12354-2 Annex B; NT TR 425 eq. 3.2
    """
    model, f = it.model, it.model.frequencies
    slope = np.where(it.plate.hollow, model.hollow_impact_slope, model.solid_impact_slope)
    radiated = decibels(plates.reverberation_time(it.eta, model) * it.sigma * f / REFERENCE_FREQUENCY)
    level = 155 - 30 * lg(it.plate.mass) + radiated + slope * lg(f / _IMPACT_SLOPE_PIVOT)
    return level[..., np.minimum(np.arange(len(THIRDS)), THIRDS.index(model.impact_flat_above))]


def laboratory_impact_level(plate: Plate, model: Model) -> Array:
    """Return `impact_level` of a slab in the model's laboratory, dB."""
    return impact_level(in_laboratory(plate, model, slab=True, sigma=model.impact_sigma))


@equation()
def resonant_from_measured(r: Array, fc: Values) -> Array:
    """R of a measured single light leaf, without its forced transmission, dB.

    R* = R + 8 dB below fc

    Source: ISO 12354-1 Annex B (second-hand)
    """
    return r + np.where(np.array(THIRDS) < fc, _FORCED_LOSS, 0)
