"""The published constructions and resilient layers, each with its source. All are generic and second-hand."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import estimates, facades, rooms
from xl_acoustics.calc.bands import NO_CHANGE, Array
from xl_acoustics.calc.rooms import Basis
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import NumberOrName
from xl_acoustics.cells.spectra import never_zero
from xl_acoustics.cells.text import name_key

WALL, FLOOR, ROOF, GLAZING, WINDOW, DOOR, VENT = "wall", "floor", "roof", "glazing", "window", "door", "vent"
LINING, CEILING, FLANK = "lining", "ceiling", "flank"
FLOOR_FINISHES = (rooms.COVERING, rooms.FINISH, rooms.FLOATING)
STEEL_FRAME, SOLID_TIMBER = "steel frame", "solid timber"
NOT_KNOWN = "unknown"  # as `without_ceiling`: it has a ceiling, and was not tested without
GIVE_WAY = "typical, second-hand values. Confirm them with the supplier's test before building"
_RATINGS = {"R": "Rw", "Ln": "Ln,w", "Dn": "Dn,e,w", rooms.DN_F: "Dn,f,w", "dL": "ΔLw", "dLd": "ΔLd,w", "dR": "ΔR"}


class Condition(StrEnum):
    """What an entry's figures hold for. `conditions.py` checks each against the job."""

    NONE = ""
    HEAVY_BASE = "heavy base"
    TIMBER_FLOOR = "timber floor"
    HEAVY_SEPARATING = "heavy separating element"  # its figure is the least mass, kg/m²
    STUD_PARTITION = "stud partition"
    SEALED_JOINTS = "sealed joints"  # its figure is what the same door loses when it is hung as usual, dB
    SMALL_PANES = "small panes"  # its figure is the largest area that counts as small, m²
    WHOLE_LENGTH = "whole length"  # its figure is that length, m


@dataclass(frozen=True, eq=False)
class Figures:
    """One quantity of an entry, as it is published. dB."""

    quantity: str
    rating: float | None
    c: float | None  # of an Ln, its CI
    ctr: float | None
    bands: Array
    source: str

    @cached_property
    def basis(self) -> Basis | None:
        """What its spectrum is estimated from; None if its thirds are published."""
        if np.isnan(self.bands).all():
            return Basis(tuple(term for term, value in (("C", self.c), ("Ctr", self.ctr)) if value is not None))
        return Basis(from_octaves=True) if facades.is_in_octaves(self.bands) else None

    @cached_property
    def spectrum(self) -> Array:
        """Return the spectrum in thirds, estimated if they are not published, dB."""
        if self.basis is None:
            return self.bands
        if self.basis.from_octaves:
            return np.round(estimates.in_thirds(self.bands[facades.OCTAVE_PLACES], self.quantity == "Ln"), 9)
        assert self.rating is not None
        return from_rating(self.quantity, self.rating, self.c, self.ctr)

    @property
    def data_form(self) -> str:
        """What is published, in words."""
        return "thirds" if self.basis is None else "octaves" if self.basis.from_octaves else "rating"

    def __str__(self) -> str:
        terms = {"CI" if self.quantity == "Ln" else "C": self.c, "Ctr": self.ctr}
        given = ", ".join(f"{term} {value:g}" for term, value in terms.items() if value is not None)
        rating = "by bands" if self.rating is None else f"{self.rating:g} dB"
        return f"{_RATINGS[self.quantity]} {rating}" + (f" ({given})" if given else "")


def from_rating(quantity: str, rating: float, c: float | None = None, ctr: float | None = None) -> Array:
    """Return the spectrum that is estimated for a data sheet's figures, dB."""
    if quantity == "dR":
        return estimates.improvement(rating)
    if quantity in ("dL", "dLd"):
        return estimates.impact_reduction(float(rating))
    shape = estimates.impact_shape(c) if quantity.startswith("Ln") else estimates.insulation_shape(ctr, c)
    return never_zero(rating + shape)


@dataclass(frozen=True, eq=False)
class Entry:
    """A construction or product."""

    id: str
    kind: str
    structure: str  # of a wall or floor; of a flank, whether it is a wall, floor or ceiling
    description: str
    thickness_mm: float | None
    mass: float | None
    mass_is: str  # printed, or worked out by this project
    lab_length: float | None
    deck: str  # the entry whose R flanking sound meets
    without_ceiling: str  # the entry whose Ln it takes
    timber_ceiling: str  # of a timber floor, as DIN 4109-2 asks; empty if it is not known
    timber_screed: str  # the same; empty also if nothing floats on it
    stiffness: float | None  # under a wet screed, from which its ΔR is calculated, MN/m³
    cavity_mm: float | None  # of a ceiling with wool, likewise
    delta_r_of: str  # the entry whose ΔR it takes
    condition: Condition
    condition_figure: float
    standing: str
    figures: dict[str, Figures]

    @cached_property
    def spectra(self) -> dict[str, Array]:
        """Return its spectra by quantity. What floats on solid timber gains what the floor has over its deck."""
        found = {quantity: each.spectrum for quantity, each in self.figures.items()}
        if (self.id, rooms.DR_FLOATING) in SPECTRUM_ROWS:
            whole, deck = (each.figures["R"].spectrum for each in (self.bare_below, ENTRIES[self.deck]))
            found[rooms.DR_FLOATING] = np.round(whole - deck, 9)
        return found | {"dR": NO_CHANGE} if self.kind == rooms.COVERING else found  # NT TR 425 clause 5.6

    @property
    def bare_below(self) -> "Entry":
        """Return the same floor without its ceiling where the catalogue has that, and otherwise this entry."""
        return ENTRIES.get(self.without_ceiling, self)

    @property
    def has_airborne_gain(self) -> bool:
        """Tell whether it is a layer whose ΔR is published, calculated or taken from another entry."""
        return bool(self.stiffness or self.cavity_mm or self.delta_r_of or "dR" in self.figures)

    @property
    def deck_share(self) -> float:
        """Return the share of its mass that takes part in a junction, which of solid timber is the deck's."""
        if rooms.DR_FLOATING not in self.spectra:
            return 1
        deck_mass = ENTRIES[self.deck].mass
        assert deck_mass and self.mass
        return deck_mass / self.mass

    @property
    def rating(self) -> float | None:
        """Return its Rw, Dn,e,w, Dn,f,w or ΔLw, dB."""
        return next((each.rating for each in self.figures.values() if each.rating is not None), None)

    @property
    def build(self) -> str:
        """Return the build that it has as an element."""
        return rooms.CLT if self.structure == SOLID_TIMBER else rooms.LIGHT_CAVITY

    @property
    def source(self) -> str:
        """Return the sources of all its figures."""
        return "; ".join(dict.fromkeys(each.source for each in self.figures.values()))


def _entries() -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for row in data.table("catalogue"):
        if row["id"] not in found:
            found[row["id"]] = Entry(
                id=row["id"],
                kind=row["kind"],
                structure=row["structure"],
                description=row["description"],
                thickness_mm=data.figure(row["thickness_mm"]),
                mass=data.figure(row["mass"]),
                mass_is=row["mass_is"],
                lab_length=data.figure(row["lab_length_m"]),
                deck=row["deck"],
                without_ceiling=row["without_ceiling"],
                timber_ceiling=row["timber_ceiling"],
                timber_screed=row["timber_screed"],
                stiffness=data.figure(row["stiffness"]),
                cavity_mm=data.figure(row["cavity_mm"]),
                delta_r_of=row["dR_of"],
                condition=Condition(row["condition"]),
                condition_figure=data.figure(row["condition_figure"]) or 0,
                standing=row["standing"],
                figures={},
            )
        quantity = _quantity(row)
        if quantity == rooms.DR_FLOATING:  # it is worked out, and its row only keeps its place in the list
            continue
        rating, c, ctr = (data.figure(row[column]) for column in ("rating", "C", "Ctr"))
        bands = np.array(data.band_values(row))
        found[row["id"]].figures[quantity] = Figures(quantity, rating, c, ctr, bands, row["source"])
    return found


def _quantity(row: Mapping[str, str]) -> str:
    return "Dn" if row["quantity"] == "Dn,e" else row["quantity"]


ENTRIES = _entries()
# Workbooks hold these two lists by position, so a new entry goes at the end of catalogue.csv.
SPECTRUM_ROWS = [(row["id"], _quantity(row)) for row in data.table("catalogue")]
ELEMENTS = [entry for entry in ENTRIES.values() if entry.kind in (WALL, FLOOR)]
FIRST_IDS = tuple(ENTRIES)[:20]  # all that workbooks of formats 1 and 2 hold
_BY_KEY = {name_key(name): entry for name, entry in ENTRIES.items()}


def entry_named(name: str) -> Entry | None:
    """Return the entry with this id, in any case, spacing or hyphenation."""
    return _BY_KEY.get(name_key(name))


def of_kind(*kinds: str) -> list[Entry]:
    """Return the entries of these kinds, grouped by kind."""
    return [entry for kind in kinds for entry in ENTRIES.values() if entry.kind == kind]


def is_finish_for_timber(entry: Entry) -> bool:
    """Tell whether it is a floor finish that was measured on a timber floor."""
    return entry.kind in FLOOR_FINISHES and entry.condition is Condition.TIMBER_FLOOR


def _ratings_of(number: scalars.Number, list_name: str, *kinds: str) -> NumberOrName:
    entries = (entry for entry in of_kind(*kinds) if not is_finish_for_timber(entry))
    return NumberOrName.of(number, list_name, {entry.id: entry.rating for entry in entries if entry.rating})


WALL_RATING = _ratings_of(scalars.RATING, "walls", WALL, FLOOR)
OPENING_RATING = _ratings_of(scalars.RATING, "openings", DOOR, WINDOW, GLAZING, WALL)
VENT_RATING = _ratings_of(scalars.RATING, "vents", VENT)
FLANK_RATING = _ratings_of(scalars.RATING, "flanks", FLANK)
FINISH_RATING = _ratings_of(scalars.DECIBELS, "finishes", *FLOOR_FINISHES)

RESILIENT = {f"{row['layer']}, {row['thickness_mm']} mm": row for row in data.table("resilient")}
_THICKNESSES = Counter(row["layer"] for row in RESILIENT.values())
STIFFNESS = NumberOrName.of(
    scalars.STIFFNESS,
    "resilient",
    {name: float(row["stiffness"]) for name, row in RESILIENT.items()},
    also={row["layer"]: name for name, row in RESILIENT.items() if _THICKNESSES[row["layer"]] == 1},
)


class Listing(NamedTuple):
    """What an auditor needs of a construction, material or resilient layer that is in use."""

    name: str
    description: str
    figures: str
    source: str


def _of_entry(entry: Entry) -> Listing:
    figures = [f"{each}, {each.data_form}" if each.basis else str(each) for each in entry.figures.values()]
    if entry.mass:
        figures.append(f"{entry.mass:g} kg/m², {entry.mass_is}")
    if entry.stiffness:
        figures.append(f"ΔR calculated for s′ {entry.stiffness:g} MN/m³")
    if entry.cavity_mm:
        figures.append(f"ΔR calculated for a cavity of {entry.cavity_mm:g} mm")
    if entry.delta_r_of:
        figures.append(f"ΔR as {entry.delta_r_of}")
    if entry.lab_length:
        figures.append(f"junction of {entry.lab_length:g} m")
    text = "; ".join(figures).replace(", rating", ", bands estimated").replace(", octaves", ", in octaves")
    return Listing(entry.id, entry.description, text, f"{entry.source} ({entry.standing})")


def listings(names: Iterable[str]) -> list[Listing]:
    """Return a listing of each name that is published. The entries that it takes figures from follow it."""
    materials = {name_key(row["material"]): row for row in data.table("materials")}
    found: dict[str, Listing] = {}
    for given in names:
        if entry := entry_named(given):
            name = entry.id
            used = (
                ENTRIES[each] for each in (name, entry.deck, entry.without_ceiling, entry.delta_r_of) if each in ENTRIES
            )
            found |= {each.id: _of_entry(each) for each in used}
        elif name := STIFFNESS.name_in(given):
            row = RESILIENT[name]
            found[name] = Listing(name, "resilient layer", f"s′ {row['stiffness']} MN/m³", row["source"])
        elif name_key(given) in materials:
            row = materials[name_key(given)]
            name = row["material"]
            density = f"{row['density']} kg/m³; " if row["density"] else ""
            found[name] = Listing(name, "material", f"{density}cL {row['cl']} m/s; η {row['eta']}", row["source"])
    return list(found.values())
