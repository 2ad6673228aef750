"""How a homogeneous plate radiates and loses energy: EN 12354-1 Annexes B and C."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc.bands import REFERENCE_FREQUENCY, Array, Values, energy
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.naming import Label, equation, name_step

_BENDING = 1.8  # π/√3, as EN 12354-1 Annex B rounds it
_DECAY_BY_60_DB = 2.2  # ln(10⁶)/2π, as EN 12354-1 Annex C rounds it


@dataclass(frozen=True)
class Material:
    """What a plate is made of. The published ones are from NT TR 425 table 3.1."""

    density: Annotated[float | None, Label("ρ", "Density, kg/m³", name="density")]  # None if each product has its own
    cl: Annotated[float, Label("cL", "Longitudinal wave speed, m/s", name="cl")]
    eta: Annotated[float, Label("ηint", "Internal loss factor", name="eta")]
    hollow: bool = False
    name: str = ""  # of the published material that it is, or was changed from


MATERIALS = {
    row["material"]: Material(
        data.figure(row["density"]), float(row["cl"]), float(row["eta"]), bool(row["hollow"]), row["material"]
    )
    for row in data.table("materials")
}
BOARDS = frozenset(row["material"] for row in data.table("materials") if row["board"])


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
        """Return a plate of this material. Where that has no density, it is mass over thickness."""
        return cls(material.density or mass / thickness, material.cl, material.eta, thickness, mass, material.hollow)


@equation("fc", "Critical frequency, Hz")
def critical_frequency(cl: Values, thickness: Values, model: Model) -> Values:
    """Critical (coincidence) frequency of a plate of thickness t, Hz.

    fc = c₀² / (1.8 cL t)

    Source: EN 12354-1 Annex B
    """
    name_step(thickness, "t", "Thickness, m")
    return model.c0**2 / (_BENDING * cl * thickness)


@equation()
def forced_radiation(length: Values, width: Values, model: Model) -> Array:
    """Radiation factor of forced waves. With sides l₁ ≥ l₂, Λ = −0.964 − (0.5 + l₂/(πl₁)) ln(l₂/l₁) + 5l₂/(2πl₁) −
    1/(4πS k²).

    σf = ½ (ln(k√S) − Λ), from 0 to the model's limit

    Source: EN 12354-1 Annex B
    """
    l1, l2 = np.maximum(length, width), np.minimum(length, width)
    k = 2 * np.pi * model.frequencies / model.c0
    shape = -0.964 - (0.5 + l2 / (np.pi * l1)) * np.log(l2 / l1) + 5 * l2 / (2 * np.pi * l1)
    shape = shape - 1 / (4 * np.pi * l1 * l2 * k**2)
    name_step(l1, "l₁", "Longer side, m")
    name_step(l2, "l₂", "Shorter side, m")
    name_step(k, "k₀", "Wave number, 1/m")
    name_step(shape, "Λ", "Shape term")
    return np.clip(0.5 * (np.log(k * np.sqrt(l1 * l2)) - shape), 0, model.sigma_max)


@equation()
def free_radiation(fc: Values, length: Values, width: Values, model: Model) -> Array:
    """Radiation factor of free bending waves. The variables are named as in the annex: σ₁ to σ₃, δ₁, δ₂ and f₁₁.

    σ = 1/√(1 − fc/f) above fc; edge and corner radiation below; at most the model's limit

    Source: EN 12354-1 Annex B
    """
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
    below_fc = np.where(f < f11, np.minimum(edges_and_corners, sigma2), edges_and_corners)
    large_plate = np.where(below, below_fc, sigma1)
    small_plate = np.minimum(np.where(below, sigma2, sigma1), sigma3)
    name_step(area, "S", "Area, m²")
    name_step(f11, "f₁₁", "First resonance of the plate, Hz")
    name_step(sigma1, "σ₁", "Radiation above fc")
    name_step(sigma2, "σ₂", "Radiation below the first resonance")
    name_step(sigma3, "σ₃", "Radiation of a small plate")
    name_step(lam, "λ", "Ratio of wavelengths")
    name_step(rest, "(1 − λ²)", "Distance from coincidence")
    name_step(delta1, "δ₁", "Edge term")
    name_step(delta2, "δ₂", "Corner term")
    name_step(edges_and_corners, "σec", "Radiation from edges and corners")
    name_step(large_plate, "σlarge", "Radiation where f₁₁ ≤ fc/2")
    name_step(small_plate, "σsmall", "Radiation where f₁₁ > fc/2")
    return np.minimum(np.where(f11 <= fc / 2, large_plate, small_plate), model.sigma_max)


@equation("αj", "Absorption by one neighbour")
def edge_absorption(kij: Values, fc: Values) -> Array:
    """One neighbour's term of an edge's absorption coefficient; fc is that neighbour's.

    α = Σ √(fc,j/1000) · 10^(−Kij/10)

    Source: EN 12354-1 Annex C
    """
    return np.sqrt(fc / REFERENCE_FREQUENCY) * energy(-kij)


@equation()
def loss_factor(
    eta: Values, mass: Values, fc: Values, sigma: Values, area: Values, edges: Values, model: Model
) -> Array:
    """Total loss factor: internal, by radiation, and at the edges. `edges` is Σ l·α around the perimeter, m.

    η = η_int + 2ρ₀c₀σ/(2πf m) + c₀ Σ(l α) / (π² S √(f fc))

    Source: EN 12354-1 Annex C; NT TR 425 clause 3.9
    """
    f = model.frequencies
    radiated = 2 * model.rho0 * model.c0 * sigma / (2 * np.pi * f * mass)
    name_step(area, "S", "Area, m²")
    name_step(edges, "Σlα", "Absorption around the perimeter, m")
    name_step(radiated, "ηrad", "Loss by radiation")
    return eta + radiated + model.c0 * edges / (np.pi**2 * area * np.sqrt(f * fc))


@equation()
def reverberation_time(eta: Array, model: Model) -> Array:
    """Structural reverberation time, s.

    Ts = 2.2/(f η)

    Source: EN 12354-1 Annex C; NT TR 425 clause 3.9
    """
    return _DECAY_BY_60_DB / (model.frequencies * eta)


@equation()
def absorption_length(area: Values, ts: Array, model: Model) -> Array:
    """Equivalent absorption length of an element, m.

    a = 2.2π² S/(c₀ Ts) · √(1000/f); a = S without Ts

    Source: NT TR 425 eq. 2.8 (EN 12354-1)
    """
    return _DECAY_BY_60_DB * np.pi**2 * area / (model.c0 * ts) * np.sqrt(REFERENCE_FREQUENCY / model.frequencies)
