"""Spectra by name: pasted, estimated from a product's ratings, or from the catalogue."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import chain
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from xl_acoustics.calc import estimates, facades, rooms
from xl_acoustics.calc.bands import NO_CHANGE, NOT_MEASURED, THIRDS, Array
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.calc.rooms import LN_FLANKING, R_FLANKING, Basis
from xl_acoustics.cells.scalars import Choice, Number, reading
from xl_acoustics.cells.spectra import IMPROVEMENT, INSULATION, LEVEL
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.project import catalogue
from xl_acoustics.project.catalogue import Entry

_T = TypeVar("_T")
OWN_MATERIAL = "own"
PASTED, PRODUCT, IN_CATALOGUE, FIXED = "pasted", "estimate", "catalogue", "fixed"
# The origin of a workbook's last listed row. The catalogue's rows follow it, so they need not be handed over.
CATALOGUE_FOLLOWS = "follow"
SPECTRUM_COLUMNS = ("name", "quantity", *map(str, THIRDS))
PRODUCT_COLUMNS = ("name", "quantity", "rating", "C", "Ctr")
QUANTITIES = {
    "R": INSULATION,
    "Ln": LEVEL,
    R_FLANKING: INSULATION,
    LN_FLANKING: LEVEL,
    "dR": IMPROVEMENT,
    "dL": IMPROVEMENT,
    "dLd": IMPROVEMENT,
    "Dn": INSULATION,
    rooms.KIJ: IMPROVEMENT,
    rooms.DV_N: replace(IMPROVEMENT, end_zeros_unmeasured=True),
    rooms.DN_F: INSULATION,
}
QUANTITY = Choice({name: name for name in QUANTITIES}, also={"Dn,e": "Dn"})
PRODUCT_QUANTITIES = ("R", "Ln", "Dn,e", rooms.DN_F, "dR", "dL", R_FLANKING, LN_FLANKING)
PRODUCT_QUANTITY = Choice(
    {name: QUANTITY(name) for name in PRODUCT_QUANTITIES},
    also={"Rw": "R", "Ln,w": "Ln", "Lnw": "Ln", "Dn": "Dn", "Dn,e,w": "Dn", "Dn,f,w": rooms.DN_F}
    | {"dRw": "dR", "dLw": "dL"},
)
PRODUCT_RATINGS = {
    **dict.fromkeys(("R", R_FLANKING, "Dn", rooms.DN_F), Number(10, 90, "dB", whole=True)),
    **dict.fromkeys(("Ln", LN_FLANKING), Number(15, 110, "dB", whole=True)),
    "dR": Number(-20, 40, "dB"),
    "dL": Number(0, 50, "dB", whole=True),
}
_TERM_ALONE = "Give the term alone, with its minus sign"
ADAPTATION_TERM = Number(-20, 2, "dB", too_high=_TERM_ALONE, whole=True)
IMPACT_TERM = Number(-15, 15, "dB", too_high="Give CI alone, without the rating", whole=True)
FIXED_SPECTRA = {"none": NO_CHANGE, "not measured": NOT_MEASURED}
# No own name may be one of these. Later entries and materials give way to an own name, which may be the older.
_FIRST_MATERIALS = tuple(MATERIALS)[:6]
_WORDS = (*FIXED_SPECTRA, rooms.CALCULATED, rooms.LEFT_OUT, OWN_MATERIAL)
_TAKEN = set(map(name_key, (*catalogue.FIRST_IDS, *_FIRST_MATERIALS, *_WORDS)))


def is_none(name: str) -> bool:
    """Tell whether the cell holds the word none."""
    return name_key(name) == "none"


def has_all_octaves(spectrum: Array) -> bool:
    """Tell whether a spectrum has the five octaves, and no thirds."""
    return facades.is_in_octaves(spectrum) and not np.isnan(spectrum[facades.OCTAVE_PLACES]).any()


def as_thirds(spectrum: Array, quantity: str) -> Array:
    """Return the spectrum in thirds, estimated if it has only the five octaves."""
    if not has_all_octaves(spectrum):
        return spectrum
    return estimates.in_thirds(spectrum[facades.OCTAVE_PLACES], quantity.startswith("Ln"))


def pasted_spectrum(row: Row, in_thirds: bool = False) -> Array:
    """Read a row of the table of spectra. Without `in_thirds`, octaves stay in their own columns."""
    quantity = row.required("quantity", QUANTITY)
    with reading(quantity):
        if len(row.cells) != len(SPECTRUM_COLUMNS):
            raise InputError("takes all 21 bands, 50-5000 Hz, blank where not measured")
        spectrum = QUANTITIES[quantity]([row.cells[band] for band in SPECTRUM_COLUMNS[2:]])
    return as_thirds(spectrum, quantity) if in_thirds else spectrum


def estimated_spectrum(row: Row) -> Array:
    """Return the spectrum that is estimated for a row of the table of products."""
    quantity = row.required("quantity", PRODUCT_QUANTITY)
    rating, is_level = row.required("rating", PRODUCT_RATINGS[quantity]), quantity.startswith("Ln")
    if quantity in ("dR", "dL"):
        row.refuse(["C", "Ctr"], "an improvement is estimated from its rating alone")
        return catalogue.from_rating(quantity, rating)
    if is_level:
        row.refuse(["Ctr"], "an Ln has CI alone, which goes under C")
    read = IMPACT_TERM if is_level else ADAPTATION_TERM
    ctr, c = (float(row.required(term, read)) if row.has(term) else None for term in ("Ctr", "C"))
    return catalogue.from_rating(quantity, rating, c, ctr)


@dataclass(frozen=True)
class Filed(Generic[_T]):
    """All that is known under one name."""

    name: str
    origin: str
    by_quantity: Mapping[str, _T]
    bases: Mapping[str, Basis]  # of the quantities whose thirds are estimated
    entry: Entry | None = None

    def required(self, quantity: str) -> _T:
        """Return its spectrum of this quantity, or raise InputError."""
        if quantity not in self.by_quantity:
            raise InputError(f"'{self.name}' has no {quantity}; it has {', '.join(self.by_quantity)}")
        return self.by_quantity[quantity]


class ElementSpectra(NamedTuple, Generic[_T]):
    """An element's spectra. Those for flanking are None where flanking sound meets the whole element."""

    r: _T
    r_flanking: _T | None
    ln: _T
    ln_flanking: _T | None
    bases: Mapping[str, Basis]


class LayerSpectra(NamedTuple, Generic[_T]):
    """ΔR, ΔL on top of a floor, and ΔLd below one."""

    delta_r: _T
    delta_l: _T
    delta_ld: _T


@dataclass(frozen=True)
class Library(Generic[_T]):
    """Finds a spectrum's values, or its row in a workbook. Each is read when used, so a bad one spoils no other."""

    tables: Mapping[str, NamedTable]  # by origin: PASTED and PRODUCT
    read: Callable[[str, Row], tuple[_T, Basis | None]]
    entry_ids: Collection[str]
    of_entry: Callable[[str], Mapping[str, _T]]
    no_change: _T
    not_measured: _T
    is_of_older_format: bool = False  # it holds the first entries only, and none as an element

    @property
    def own_names(self) -> list[str]:
        """Return the names of the pasted spectra and the products."""
        return [*self.tables[PASTED].names, *self.tables[PRODUCT].names]

    def is_own(self, name: str) -> bool:
        """Tell whether this name is that of a pasted spectrum or a product."""
        return any(table.all_named(name) for table in self.tables.values())

    def entry(self, name: str) -> Entry | None:
        """Return the catalogue's entry of this name, unless an own name stands in its way."""
        entry = catalogue.entry_named(name)
        return entry if entry and entry.id in self.entry_ids and not self.is_own(name) else None

    def has(self, name: str) -> bool:
        """Tell whether the library has a spectrum of this name."""
        return self.is_own(name) or self.entry(name) is not None

    def claims(self, name: str) -> bool:
        """Tell whether this name is taken, so that no layer may have it."""
        return self.is_own(name) or (name_key(name) in _TAKEN and self.entry(name) is not None)

    def filed(self, name: str) -> Filed[_T]:
        """Return all that is known under this name. Raise InputError if it is unknown or wrong."""
        if entry := self.entry(name):
            return self._filed_entry(entry)
        origins = [origin for origin, table in self.tables.items() if table.all_named(name)]
        if not origins:
            raise unknown_name(name, [*self.own_names, *self.entry_ids])
        origin, found, bases = origins[0], dict[str, _T](), dict[str, Basis]()
        rows = self.tables[origin].all_named(name)
        with reading(f"{'product' if origin == PRODUCT else 'spectrum'} '{name}'"):
            if name_key(name) in _TAKEN:
                raise InputError("this name is taken by a material, the catalogue or a choice; use another")
            if len(origins) > 1:
                raise InputError("this names both a pasted spectrum and a product; rename one")
            for row in rows:
                quantity = row.required("quantity", PRODUCT_QUANTITY if origin == PRODUCT else QUANTITY)
                if quantity in found:
                    raise InputError(f"it has two rows of {quantity}")
                found[quantity], basis = self.read(origin, row)
                if basis is not None:
                    bases[quantity] = basis
        return Filed(self.tables[origin].name_of(rows[0]), origin, found, bases)

    def _filed_entry(self, entry: Entry) -> Filed[_T]:
        """Return a catalogue entry's spectra. A floor that was tested whole flanks through its deck."""
        found, figures = dict(self.of_entry(entry.id)), dict(entry.figures)
        for quantity, own, other in ((R_FLANKING, "R", entry.deck), (LN_FLANKING, "Ln", entry.without_ceiling)):
            if other in catalogue.ENTRIES:
                found[quantity], figures[quantity] = self.of_entry(other)[own], catalogue.ENTRIES[other].figures[own]
        if rooms.DR_FLOATING in found:
            figures[rooms.DR_FLOATING] = entry.bare_below.figures["R"]
        if entry.delta_r_of:
            found["dR"] = self.of_entry(entry.delta_r_of)["dR"]
        bases = {quantity: each.basis for quantity, each in figures.items() if each.basis is not None}
        return Filed(entry.id, IN_CATALOGUE, found, bases, entry)

    def of_element(self, name: str) -> ElementSpectra[_T]:
        """Return an element's spectra. Raise InputError if it has no R."""
        filed = self.filed(name)
        found = filed.by_quantity
        ln = found.get("Ln", self.not_measured)
        return ElementSpectra(filed.required("R"), found.get(R_FLANKING), ln, found.get(LN_FLANKING), filed.bases)

    def of_layer(self, name: str) -> LayerSpectra[_T]:
        """Return a layer's spectra. Its ΔR is 0 unless one is given."""
        if is_none(name):
            return LayerSpectra(self.no_change, self.no_change, self.no_change)
        filed = self.filed(name)
        found = filed.by_quantity
        if not found.keys() & {"dR", "dL", "dLd"}:
            raise InputError(f"'{name}' is no layer: it has no dR, dL or dLd")
        delta_r = found.get("dR", self.no_change)
        return LayerSpectra(delta_r, found.get("dL", self.not_measured), found.get("dLd", delta_r))

    def of_path(self, name: str) -> tuple[str, _T | None]:
        """Return how a flanking path is found, and its spectrum if it was measured."""
        if name_key(name) in ("", rooms.CALCULATED, name_key(rooms.LEFT_OUT)):
            return rooms.LEFT_OUT if name_key(name) == name_key(rooms.LEFT_OUT) else rooms.CALCULATED, None
        if not self.has(name):
            flanks = (entry.id for entry in catalogue.of_kind(catalogue.FLANK) if entry.id in self.entry_ids)
            raise unknown_name(name, [rooms.CALCULATED, rooms.LEFT_OUT, *self.own_names, *flanks])
        found = self.filed(name).by_quantity
        kinds = [kind for kind in (rooms.KIJ, rooms.DV_N, rooms.DN_F) if kind in found]
        if len(kinds) != 1:
            raise InputError(f"'{name}' must have one of Kij, Dv,ij,n and Dn,f; it has {', '.join(found)}")
        return kinds[0], found[kinds[0]]


def _read_own(keeps_octaves: bool, origin: str, row: Row) -> tuple[Array, Basis | None]:
    if origin == PRODUCT:
        return estimated_spectrum(row), Basis(tuple(term for term in ("C", "Ctr") if row.has(term)))
    spectrum = pasted_spectrum(row)
    if keeps_octaves or not has_all_octaves(spectrum):
        return spectrum, None
    return as_thirds(spectrum, row.required("quantity", QUANTITY)), Basis(from_octaves=True)


def library_of(spectra: Any = None, products: Any = None, keeps_octaves: bool = False) -> Library[Array]:
    """Make a library of values from the user's two tables. Pasted octaves become thirds, unless they are kept."""
    tables = {PASTED: NamedTable(spectra, SPECTRUM_COLUMNS), PRODUCT: NamedTable(products, PRODUCT_COLUMNS)}
    entries, read = catalogue.ENTRIES, partial(_read_own, keeps_octaves)
    return Library(tables, read, entries.keys(), lambda name: entries[name].spectra, NO_CHANGE, NOT_MEASURED)


def library_of_rows(index: list[list[Any]]) -> Library[int]:
    """Make a library of row numbers from a workbook's list of name, quantity and origin."""
    if len(index[0]) != 3:
        raise InputError("takes three columns: name, quantity and origin")
    return _library_of_rows(*chain.from_iterable(index))


@lru_cache(maxsize=2, typed=True)  # every lookup of a workbook brings the same list
def _library_of_rows(*cells: Any) -> Library[int]:
    index = zip(cells[0::3], cells[1::3], cells[2::3], strict=True)
    by_origin: dict[str, list[list[Any]]] = {key: [] for key in (PASTED, PRODUCT, IN_CATALOGUE, FIXED)}
    for number, (name, quantity, origin) in enumerate(index, 1):
        if origin == CATALOGUE_FOLLOWS:
            following = catalogue.SPECTRUM_ROWS[: int(Number(0, 1e6, "rows")(quantity))]
            by_origin[IN_CATALOGUE] += ([*row, at] for at, row in enumerate(following, number + 1))
        elif name and origin in by_origin:
            by_origin[origin].append([name, quantity, number])
    fixed = {name: number for name, _, number in by_origin.pop(FIXED)}
    entries: dict[str, dict[str, int]] = {}
    for name, quantity, number in by_origin.pop(IN_CATALOGUE):
        entries.setdefault(name, {})[quantity] = number
    tables = {origin: NamedTable(rows or None, ("name", "quantity", "row")) for origin, rows in by_origin.items()}
    no_change, not_measured = (fixed.get(name, 0) for name in FIXED_SPECTRA)
    is_older = CATALOGUE_FOLLOWS not in cells[2::3]
    return Library(
        tables, lambda _, row: (row.cells["row"], None), entries, entries.__getitem__, no_change, not_measured, is_older
    )
