"""What a pair of rooms is made of. SI units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xl_acoustics.calc import layers, monolithic
from xl_acoustics.calc.bands import NO_CHANGE, Array
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.naming import equation
from xl_acoustics.calc.plates import Material, Plate
from xl_acoustics.calc.room_junctions import RoomJunction
from xl_acoustics.calc.timber_floors import Build

HEAVY, TIED, UNTIED = "heavy", "tied leaves", "untied leaves"
LIGHT_LEAF, LIGHT_CAVITY, LOOSE, CLT = "light leaf", "light with cavity", "loose or damped", "cross-laminated timber"
BUILDS = (HEAVY, TIED, UNTIED, LIGHT_LEAF, LIGHT_CAVITY, LOOSE, CLT)
DAMPED_BY_EDGES = (HEAVY, TIED, UNTIED)
VERTICAL, HORIZONTAL, DIAGONAL = DIRECTIONS = ("vertical", "horizontal", "diagonal")
SIDES = ("source", "receiving")
FLANKS = (1, 2, 3, 4)
FLANK_PATHS = ("Ff", "Fd", "Df")
INSERTS = (1, 2, 3)  # of each kind: openings, vents
CALCULATED, LEFT_OUT = "calculated", "left out"
KIJ, DV_N, DN_F = "Kij", "Dv,ij,n", "Dn,f"
R_FLANKING, LN_FLANKING = "R flanking", "Ln flanking"
DR_FLOATING = "dR floating"  # the ΔR of what floats on the deck of a floor that was tested whole
FLOATING, COVERING, FINISH = "floating floor", "covering", "finish"  # kinds of layer; a finish may be either
OTHER_EDGE_ALPHA = 0.2  # NT TR 425 clause 3.9
MOST_ALPHA_RUNNING_PAST = 0.5  # a convention: above this, the formula lets no energy come back from the next bay
_NOT_SAID = Build("", "", "")
_TIED_SHARE_IN_FLANK = 0.5  # of the outer leaf's mass; NT TR 425 clause 3.1


@dataclass(frozen=True)
class Basis:
    """What an estimated spectrum was made from: a rating with these terms, or octaves."""

    terms: tuple[str, ...] = ()  # of C and Ctr; the CI of an Ln counts as its C
    from_octaves: bool = False


@dataclass(frozen=True, eq=False)
class Element:
    """A wall or floor: calculated from its material, or given by its spectra."""

    name: str
    build: str
    mass: float  # of one leaf, where there are two heavy ones
    material: Material | None = None
    thickness: float | None = None
    second_mass: float = 0
    cavity: float | None = None
    fc: float | None = None  # of a light leaf that was measured
    data_name: str = ""  # the spectra below were measured, and are filed under this name
    origin: str = ""  # of those spectra
    r: Array | None = None
    ln: Array | None = None
    r_flanking: Array | None = None  # of the leaf or deck that flanking sound meets
    ln_flanking: Array | None = None  # of this floor without its ceiling
    floating_gain: Array | None = None  # ΔR of what floats on its deck, for flanking paths by its upper face
    deck_share: float = 1  # of its mass; what floats on the deck or hangs from it takes no part in a junction
    bases: Mapping[str, Basis] = field(default_factory=dict)  # by quantity, where a spectrum is estimated
    is_chosen_directly: bool = False  # from the catalogue, with no row of its own
    unused_columns: tuple[str, ...] = ()  # filled in its row, and playing no part

    @property
    def heavy(self) -> bool:
        """Whether its edges damp it, so that it takes the in-situ correction."""
        return self.build in DAMPED_BY_EDGES

    @property
    def light(self) -> bool:
        """Whether it is a light leaf, or a light construction with a cavity."""
        return self.build in (LIGHT_LEAF, LIGHT_CAVITY)

    @equation()
    def mass_as(self, separating: bool) -> float:
        """The mass that it has as the separating element, or as a flank, kg/m².

        Ties bring in all of the second leaf, or half of it in a flank

        Source: NT TR 425 clauses 3.1 and 3.2
        """
        if self.build != TIED:
            return self.mass * self.deck_share
        return self.mass + self.second_mass * (1 if separating else _TIED_SHARE_IN_FLANK)

    def index_in(self, model: Model, is_slab: bool) -> Array:
        """Return its R in a laboratory, with a second leaf if it has one, dB."""
        r = self.r
        if r is None:
            assert self.material and self.thickness
            plate = Plate.of(self.material, self.thickness, self.mass_as(separating=True))
            r = monolithic.reduction_index(monolithic.in_laboratory(plate, model, is_slab), is_slab)
        return r + layers.double_wall(self.mass, self.cavity) if self.build == UNTIED and self.cavity else r

    def with_thickness(self, thickness: float) -> "Element":
        """Return the element at another thickness. A topping keeps its mass, and two heavy leaves grow alike."""
        assert self.material and self.thickness
        added = (self.material.density or self.mass / self.thickness) * (thickness - self.thickness)
        second = self.second_mass + added if self.second_mass == self.mass else self.second_mass
        return replace(self, thickness=thickness, mass=self.mass + added, second_mass=second)


@dataclass(frozen=True, eq=False)
class Layer:
    """A lining, ceiling, floating floor or covering: its ΔR, its ΔL on top of a floor and its ΔLd below one, dB."""

    name: str
    kind: str
    delta_r: Array
    delta_l: Array
    delta_ld: Array
    mass: float | None = None  # of a layer whose ΔR is calculated
    cavity: float | None = None
    stiffness: float | None = None
    data_name: str = ""
    origin: str = ""
    bases: Mapping[str, Basis] = field(default_factory=dict)
    resilient_layer: str = ""  # the published one that gives its stiffness
    lacks_delta_r: bool = False  # so that 0 is taken

    def delta_r_in(self, model: Model) -> Array:
        """Return its ΔR, which for a calculated floating floor depends on the model, dB."""
        return self.delta_r if self.stiffness is None else layers.screed_improvement(self.delta_r, model)

    def delta_ld_in(self, model: Model) -> Array:
        """Return its ΔLd; a calculated floating floor's is taken as its ΔR, dB."""
        return self.delta_ld if self.stiffness is None or self.data_name else self.delta_r_in(model)

    @property
    def is_floor_finish(self) -> bool:
        """Whether it belongs on top of a floor."""
        return self.stiffness is not None or self.kind in (FLOATING, COVERING, FINISH)


NO_LAYER = Layer("none", "none", NO_CHANGE, NO_CHANGE, NO_CHANGE)


@dataclass(frozen=True, eq=False)
class PathData:
    """Where a flanking path's transmission comes from."""

    name: str
    kind: str  # CALCULATED, LEFT_OUT or a measured quantity
    values: Array
    origin: str = ""
    basis: Basis | None = None
    laboratory_length: float | None = None  # of a Dn,f from the catalogue


CALCULATED_PATH = PathData(CALCULATED, CALCULATED, NO_CHANGE)
LEFT_OUT_PATH = PathData(LEFT_OUT, LEFT_OUT, NO_CHANGE)


@dataclass(frozen=True, eq=False)
class Flank:
    """One edge of the separating element: its junction, and the flanking element's half in each room."""

    junction: RoomJunction | None
    source: Element | None  # None also in a room that is wider here
    receiving: Element | None
    source_layer: Layer
    receiving_layer: Layer
    alpha_far: float
    alpha_sides: float  # the sum of the two
    alpha_sep: float | None  # at the junction, if typed
    paths: tuple[PathData, ...]  # in the order of FLANK_PATHS
    laboratory_length: float | None
    outer_leaf_unbroken: bool
    step: float = 0  # how far the source room reaches past this edge; negative for the receiving room
    lacks_a_half: bool = False  # although the junction that was chosen has two
    is_tested_alone: bool = False  # it has no junction or elements, and its Ff is a Dn,f

    def tested_length(self, path: PathData) -> float | None:
        """Return the junction's length in the test of a Dn,f: as typed, or else the catalogue's, m."""
        return self.laboratory_length or path.laboratory_length

    def swapped(self) -> "Flank":
        """Return the flank as it is with the other room as the source."""
        other = {"source": "receiving", "receiving": "source"}
        straight_on, to_separating, from_separating = self.paths
        return replace(
            self,
            junction=replace(self.junction, wider=other[self.wider]) if self.junction and self.wider else self.junction,
            source=self.receiving,
            receiving=self.source,
            source_layer=self.receiving_layer,
            receiving_layer=self.source_layer,
            paths=(straight_on, from_separating, to_separating),
            step=-self.step,
        )

    @property
    def wider(self) -> str:
        """The room that reaches past this edge, if any."""
        return self.junction.wider if self.junction else ""

    @property
    def has_outer_leaf_path(self) -> bool:
        """Whether both halves are tied cavity walls whose outer leaf runs past the junction."""
        if not (self.outer_leaf_unbroken and self.source and self.receiving):
            return False
        return self.source.build == self.receiving.build == TIED


@dataclass(frozen=True)
class Insert:
    """A door, window or other construction with its R and area, or vents with their Dn and number."""

    name: str
    origin: str
    values: Array
    size: float
    basis: Basis | None = None
    element: Element | None = None  # of a part that is no door or window

    def values_in(self, model: Model, is_slab: bool) -> Array:
        """Return its R or Dn, which for a calculated element depends on the model, dB."""
        return self.element.index_in(model, is_slab) if self.element else self.values


class Floor(NamedTuple):
    """A floor, if the room has one, and the layer on it."""

    element: Element | None
    layer: Layer


@dataclass(frozen=True, eq=False)
class RoomPair:
    """Two rooms. `length` and `width` are those of the part of the separating element that both share."""

    model: Model
    direction: str
    length: float
    width: float
    source_depth: float
    receiving_depth: float
    typed_volume: float | None
    separating: Element
    source_layer: Layer
    receiving_layer: Layer
    covering: Layer  # on the layer of the floor under the tapping machine
    flanks: tuple[Flank, ...]
    measured_direct: Insert | None  # R of the whole separating construction, layers included
    openings: dict[int, Insert]
    vents: dict[int, Insert]
    extends_low_bands: bool = False  # by the safe estimate, where a spectrum lacks 50-80 or 4000-5000 Hz
    timber: Build = _NOT_SAID  # what is typed of a timber floor and its walls

    @property
    def elements(self) -> Iterator[Element]:
        """The separating element, and the flanks' halves."""
        yield self.separating
        yield from (half for flank in self.flanks for half in (flank.source, flank.receiving) if half)

    @property
    def layers(self) -> Iterator[Layer]:
        """Yield the layers that lie on an element."""
        yield from (self.source_layer, self.receiving_layer, self.covering)
        for flank in self.flanks:
            halves = (flank.source, flank.source_layer), (flank.receiving, flank.receiving_layer)
            yield from (layer for half, layer in halves if half)

    @property
    def box_volume(self) -> float:
        """Return the volume that the receiving room's sizes and steps give, m³."""
        one, two, three, four = (-flank.step if flank.step < 0 else 0 for flank in self.flanks)
        return (self.length + two + four) * (self.width + one + three) * self.receiving_depth

    @property
    def volume(self) -> float:
        """Return the volume of the receiving room: as typed, or else `box_volume`, m³."""
        return self.typed_volume or self.box_volume

    @property
    def source_volume(self) -> float:
        """Return the volume of the source room, with its steps, m³."""
        one, two, three, four = (max(flank.step, 0) for flank in self.flanks)
        return (self.length + two + four) * (self.width + one + three) * self.source_depth

    @property
    def is_symmetrical(self) -> bool:
        """Tell whether swapping the two rooms changes nothing."""
        halves_are_alike = (
            flank.source is flank.receiving and flank.source_layer.name == flank.receiving_layer.name and not flank.step
            for flank in self.flanks
        )
        is_alike = self.source_depth == self.receiving_depth and self.source_layer.name == self.receiving_layer.name
        return is_alike and not self.typed_volume and all(halves_are_alike)

    def swapped(self) -> "RoomPair":
        """Return rooms side by side with the other one as the source. It is taken to have the same covering."""
        return replace(
            self,
            source_depth=self.receiving_depth,
            receiving_depth=self.source_depth,
            typed_volume=None,
            source_layer=self.receiving_layer,
            receiving_layer=self.source_layer,
            flanks=tuple(flank.swapped() for flank in self.flanks),
        )

    @property
    def floor(self) -> Floor:
        """What the tapping machine stands on."""
        if self.direction == HORIZONTAL:
            return Floor(self.flanks[0].source, self.flanks[0].source_layer)
        return Floor(self.separating, self.source_layer)

    @property
    def is_split_level(self) -> bool:
        """Whether rooms beside each other have their floors at different heights."""
        return self.direction == HORIZONTAL and self.flanks[0].step != 0

    @property
    def has_tested_floor(self) -> bool:
        """Tell whether the floor beside the other room has a Dn,f, which says nothing of what impact sound does."""
        return self.direction == HORIZONTAL and self.flanks[0].paths[0].kind == DN_F


def is_slab(direction: str, flank: int | None) -> bool:
    """Tell whether an element lies flat. `flank` is None for the separating element."""
    return flank in (1, 3) if direction == HORIZONTAL else flank is None
