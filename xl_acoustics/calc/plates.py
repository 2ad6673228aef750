"""How a homogeneous plate radiates and loses energy: EN 12354-1 Annexes B and C."""

from dataclasses import dataclass

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc.bands import Array, Values, energy
from xl_acoustics.calc.models import Model


@dataclass(frozen=True)
class Material:
    density: float | None  # None where each product has its own
    cl: float
    eta: float
    hollow: bool = False
    name: str = ""  # of the published material that it is, or was changed from


MATERIALS = {
    row["material"]: Material(
        data.figure(row["density"]), float(row["cl"]), float(row["eta"]), bool(row["hollow"]), row["material"]
    )
    for row in data.table("materials")
}


@dataclass(frozen=True)
class Plate:
    """One plate, or many when the fields are columns. SI units; mass is per m²."""

    density: Values
    cl: Values
    eta: Values
    thickness: Values
    mass: Values
    hollow: Array | bool = False

    @classmethod
    def of(cls, material: Material, thickness: float, mass: float) -> "Plate":
        return cls(material.density or mass / thickness, material.cl, material.eta, thickness, mass, material.hollow)


def critical_frequency(cl: Values, thickness: Values, model: Model) -> Values:
    return model.c0**2 / (1.8 * cl * thickness)


def forced_radiation(length: Values, width: Values, model: Model) -> Array:
    l1, l2 = np.maximum(length, width), np.minimum(length, width)
    k = 2 * np.pi * model.frequencies / model.c0
    shape = -0.964 - (0.5 + l2 / (np.pi * l1)) * np.log(l2 / l1) + 5 * l2 / (2 * np.pi * l1)
    shape = shape - 1 / (4 * np.pi * l1 * l2 * k**2)
    return np.clip(0.5 * (np.log(k * np.sqrt(l1 * l2)) - shape), 0, model.sigma_max)


def free_radiation(fc: Values, length: Values, width: Values, model: Model) -> Array:
    f, c0 = model.frequencies, model.c0
    area, half_perimeter = length * width, length + width
    f11 = c0**2 / (4 * fc) * (1 / length**2 + 1 / width**2)
    below = f < fc
    # Each branch is evaluated in every band, and is meaningless in those where it is not chosen.
    with np.errstate(divide="ignore", invalid="ignore"):
        sigma1 = 1 / np.sqrt(1 - fc / f)
        sigma2 = 4 * area * (f / c0) ** 2
        sigma3 = np.sqrt(2 * np.pi * f * half_perimeter / (16 * c0))
        lam, rest = np.sqrt(f / fc), 1 - f / fc
        root = np.sqrt(rest)
        delta1 = (rest * np.log((1 + lam) / (1 - lam)) + 2 * lam) / (4 * np.pi**2 * rest * root)
        delta2 = np.where(f <= fc / 2, 8 * c0**2 / (fc**2 * np.pi**4 * area) * (2 * rest - 1) / (lam * root), 0)
        edges_and_corners = 2 * half_perimeter / area * c0 / fc * delta1 + delta2
    edges_and_corners = np.where(f < f11, np.minimum(edges_and_corners, sigma2), edges_and_corners)
    large_plate = np.where(below, edges_and_corners, sigma1)
    small_plate = np.minimum(np.where(below, sigma2, sigma1), sigma3)
    return np.minimum(np.where(f11 <= fc / 2, large_plate, small_plate), model.sigma_max)


def edge_absorption(kij: Values, fc: Values) -> Array:
    """One neighbour's term of α; fc is the neighbour's."""
    return np.sqrt(fc / 1000) * energy(-kij)


def loss_factor(
    eta: Values, mass: Values, fc: Values, sigma: Values, area: Values, edges: Values, model: Model
) -> Array:
    """Total loss factor; `edges` is Σ l·α around the perimeter."""
    f = model.frequencies
    radiated = 2 * model.rho0 * model.c0 * sigma / (2 * np.pi * f * mass)
    return eta + radiated + model.c0 * edges / (np.pi**2 * area * np.sqrt(f * fc))


def reverberation_time(eta: Array, model: Model) -> Array:
    return 2.2 / (model.frequencies * eta)


def absorption_length(area: Values, ts: Array, model: Model) -> Array:
    return 2.2 * np.pi**2 * area / (model.c0 * ts) * np.sqrt(1000 / model.frequencies)
