"""What a pair of rooms is made of. SI units."""

from dataclasses import dataclass, replace

from xl_acoustics.calc.bands import NO_CHANGE, Array
from xl_acoustics.calc.junctions import RoomJunction
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Material

HEAVY, TIED, UNTIED = "heavy", "tied leaves", "untied leaves"
LIGHT_LEAF, LIGHT_CAVITY, LOOSE = "light leaf", "light with cavity", "loose or damped"
BUILDS = (HEAVY, TIED, UNTIED, LIGHT_LEAF, LIGHT_CAVITY, LOOSE)
DIRECTIONS = ("vertical", "horizontal")
FLANKS = (1, 2, 3, 4)
FLANK_PATHS = ("Ff", "Fd", "Df")
INSERTS = (1, 2, 3)  # of each kind: openings, vents
CALCULATED, LEFT_OUT = "calculated", "left out"
KIJ, DV_N, DN_F = "Kij", "Dv,ij,n", "Dn,f"
OTHER_EDGE_ALPHA = 0.2  # NT TR 425 clause 3.9

AIRBORNE_PATHS = (
    "Dd",
    *(f"{path}{n}" for n in FLANKS for path in FLANK_PATHS),
    *(f"outer leaf {n}" for n in FLANKS),
    *(f"opening {n}" for n in INSERTS),
    *(f"vent {n}" for n in INSERTS),
)
IMPACT_PATHS = ("Dd", *(f"Df{n}" for n in FLANKS), "Ff1", "Fd1")


@dataclass(frozen=True, eq=False)
class Element:
    name: str
    build: str
    mass: float  # of one leaf, where there are two heavy ones
    material: Material | None = None
    thickness: float | None = None
    second_mass: float = 0
    cavity: float | None = None
    fc: float | None = None  # of a light leaf that was measured
    data_name: str = ""  # the spectra below were measured, and are filed under this name
    r: Array | None = None
    ln: Array | None = None
    r_flanking: Array | None = None

    @property
    def heavy(self) -> bool:
        """Whether its edges damp it, so that it takes the in-situ correction."""
        return self.build in (HEAVY, TIED, UNTIED)

    @property
    def light(self) -> bool:
        return self.build in (LIGHT_LEAF, LIGHT_CAVITY)

    def mass_as(self, separating: bool) -> float:
        """NT TR 425 clauses 3.1 and 3.2: ties bring in all of the second leaf, or half of it in a flank."""
        return self.mass + (self.second_mass * (1 if separating else 0.5) if self.build == TIED else 0)

    def with_thickness(self, thickness: float) -> "Element":
        """A topping keeps its mass, and two heavy leaves grow alike."""
        assert self.material and self.thickness
        added = (self.material.density or self.mass / self.thickness) * (thickness - self.thickness)
        second = self.second_mass + added if self.second_mass == self.mass else self.second_mass
        return replace(self, thickness=thickness, mass=self.mass + added, second_mass=second)


def scatter_kind(build: str) -> str:
    return {HEAVY: "heavy", TIED: "double", UNTIED: "double", LIGHT_CAVITY: "light"}.get(build, "")


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    kind: str
    delta_r: Array
    delta_l: Array
    delta_ld: Array


NO_LAYER = Layer("none", "none", NO_CHANGE, NO_CHANGE, NO_CHANGE)


@dataclass(frozen=True, eq=False)
class PathData:
    """Where a flanking path's transmission comes from."""

    name: str
    kind: str  # CALCULATED, LEFT_OUT or a measured quantity
    values: Array


CALCULATED_PATH = PathData(CALCULATED, CALCULATED, NO_CHANGE)
LEFT_OUT_PATH = PathData(LEFT_OUT, LEFT_OUT, NO_CHANGE)


@dataclass(frozen=True, eq=False)
class Flank:
    junction: RoomJunction | None
    source: Element | None
    receiving: Element | None
    source_layer: Layer
    receiving_layer: Layer
    alpha_far: float
    alpha_sides: float  # the sum of the two
    paths: tuple[PathData, ...]  # in the order of FLANK_PATHS
    laboratory_length: float | None
    outer_leaf_unbroken: bool

    @property
    def has_outer_leaf_path(self) -> bool:
        if not (self.outer_leaf_unbroken and self.source and self.receiving):
            return False
        return self.source.build == self.receiving.build == TIED


@dataclass(frozen=True, eq=False)
class RoomPair:
    model: Model
    direction: str
    length: float
    width: float
    source_depth: float
    receiving_depth: float
    volume: float
    separating: Element
    source_layer: Layer
    receiving_layer: Layer
    flanks: tuple[Flank, ...]
    measured_direct: Array | None  # R of the whole separating construction, layers included
    openings: dict[int, tuple[Array, float]]  # R and area, by number
    vents: dict[int, tuple[Array, float]]  # Dn and count

    @property
    def floor(self) -> tuple[Element | None, Layer]:
        """What the tapping machine stands on."""
        if self.direction == "vertical":
            return self.separating, self.source_layer
        return self.flanks[0].source, self.flanks[0].source_layer


def is_slab(direction: str, flank: int | None) -> bool:
    """`flank` is None for the separating element."""
    return flank is None if direction == "vertical" else flank in (1, 3)
