"""R and Ln of a homogeneous wall or slab, in the laboratory or at its own size."""

from typing import NamedTuple

import numpy as np

from xl_acoustics.calc import junctions, plates
from xl_acoustics.calc.bands import THIRDS, Array, Values, decibels, lg
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import MATERIALS, Plate

_LABORATORY_FRAME = Plate.of(MATERIALS["concrete"], thickness=0.4, mass=920)  # NT TR 425 clause 3.9


class Mounted(NamedTuple):
    """A plate with the size and the losses that its surroundings give it."""

    plate: Plate
    model: Model
    length: Values
    width: Values
    fc: Values
    sigma: Values
    eta: Array


def _loss_in_concrete_frame(
    plate: Plate, model: Model, fc: Values, sigma: Values, size: tuple[Values, Values]
) -> Array:
    frame = _LABORATORY_FRAME
    kij = junctions.kij("rigid_t", "corner", plate.mass, frame.mass)
    alpha = 2 * plates.edge_absorption(kij, plates.critical_frequency(frame.cl, frame.thickness, model))
    length, width = size
    return plates.loss_factor(plate.eta, plate.mass, fc, sigma, length * width, 2 * (length + width) * alpha, model)


def _loss_from_mass(plate: Plate, model: Model, *_: object) -> Array:
    return plate.eta + plate.mass / (485 * np.sqrt(model.frequencies))


def in_laboratory(plate: Plate, model: Model, slab: Array | bool, sigma: Values | None = None) -> Mounted:
    length, width = (np.where(slab, *sides) for sides in zip(model.slab_opening, model.wall_opening, strict=True))
    fc = plates.critical_frequency(plate.cl, plate.thickness, model)
    if sigma is None:
        sigma = plates.free_radiation(fc, length, width, model)
    loss = _loss_in_concrete_frame if model.family == "nordic" else _loss_from_mass
    return Mounted(plate, model, length, width, fc, sigma, loss(plate, model, fc, sigma, (length, width)))


def in_building(plate: Plate, model: Model, length: Values, width: Values, eta: Array) -> Mounted:
    fc = plates.critical_frequency(plate.cl, plate.thickness, model)
    return Mounted(plate, model, length, width, fc, plates.free_radiation(fc, length, width, model), eta)


def _mass_law(it: Mounted) -> Array:
    return (2 * it.model.rho0 * it.model.c0 / (2 * np.pi * it.model.frequencies * it.plate.mass)) ** 2


def _nordic_index(it: Mounted, forced: Values) -> Array:
    f, fc, resonant = it.model.frequencies, it.fc, it.sigma**2 / it.eta
    thick = 4.05 * it.plate.thickness * f / it.plate.cl
    fe = fc * (thick + np.sqrt(1 + thick**2))
    below = 2 * forced + (it.length + it.width) ** 2 / (it.length**2 + it.width**2) * np.sqrt(fe / f) * resonant
    above = np.pi / 2 * resonant * np.where(f <= fc * 10**0.1, 1, fe / f)
    return -decibels(_mass_law(it) * np.where(f < fc, below, above))


def _iso_index(it: Mounted, forced: Values) -> Array:
    f, fc, model = it.model.frequencies, it.fc, it.model
    coincident = (f * 2 ** (-1 / 6) <= fc) & (fc < f * 2 ** (1 / 6))
    resonant = np.pi * it.sigma**2 / (2 * it.eta) * np.where(coincident, 1, fc / f)
    below = (f < fc) & ~coincident
    tau = _mass_law(it) * (resonant + below * 2 * forced / np.where(below, 1 - (f / fc) ** 2, 1) ** 2)
    plateau = (4 * model.rho0 * model.c0 / (1.1 * it.plate.density * it.plate.cl)) ** 2 * 0.02 / it.eta
    return -decibels(np.maximum(tau, plateau))


def reduction_index(it: Mounted, slab: Array | bool, resonant_only: bool = False) -> Array:
    model, mass = it.model, it.plate.mass
    index = _nordic_index if model.family == "nordic" else _iso_index
    r = index(it, plates.forced_radiation(it.length, it.width, model))
    if model.family == "nordic":
        r = np.maximum.accumulate(r, axis=-1)
    if resonant_only:
        # No running maximum here: it would carry the high values of the lowest bands through coincidence.
        r = np.maximum(r, index(it, 0))
    least = 20 * lg(mass) + np.where(slab, model.least_r_offsets[1], model.least_r_offsets[0])
    return np.maximum(r + 5 * lg(np.clip(mass, *model.mass_term_range) / 200), least)


def impact_level(it: Mounted) -> Array:
    model, f = it.model, it.model.frequencies
    slope = np.where(it.plate.hollow, model.impact_slopes[1], model.impact_slopes[0])
    radiated = decibels(plates.reverberation_time(it.eta, model) * it.sigma * f / 1000)
    level = 155 - 30 * lg(it.plate.mass) + radiated + slope * lg(f / 250)
    return level[..., np.minimum(np.arange(len(THIRDS)), THIRDS.index(model.impact_flat_above))]


def laboratory_impact_level(plate: Plate, model: Model) -> Array:
    return impact_level(in_laboratory(plate, model, slab=True, sigma=model.impact_sigma))


def resonant_from_measured(r: Array, fc: Values) -> Array:
    """A measured single light leaf, without its forced transmission."""
    return r + 8 * (np.array(THIRDS) < fc)
