"""Spectra by name: pasted, estimated from a product's ratings, or from the catalogue."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain
from typing import Any, Generic, TypeVar

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import estimates, rooms
from xl_acoustics.calc.bands import NO_CHANGE, NOT_MEASURED, THIRDS, Array
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.cells.scalars import Choice, Number, one_of, reading
from xl_acoustics.cells.spectra import IMPROVEMENT, INSULATION, LEVEL, never_zero
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError

_T = TypeVar("_T")
OWN_MATERIAL = "own"
PASTED, PRODUCT, IN_CATALOGUE, FIXED = "pasted", "estimate", "catalogue", "fixed"
SPECTRUM_COLUMNS = ("name", "quantity", *map(str, THIRDS))
PRODUCT_COLUMNS = ("name", "quantity", "rating", "C", "Ctr")
QUANTITIES = {
    "R": INSULATION,
    "Ln": LEVEL,
    "R flanking": INSULATION,
    "dR": IMPROVEMENT,
    "dL": IMPROVEMENT,
    "dLd": IMPROVEMENT,
    "Dn": INSULATION,
    rooms.KIJ: IMPROVEMENT,
    rooms.DV_N: replace(IMPROVEMENT, end_zeros_unmeasured=True),
    rooms.DN_F: INSULATION,
}
QUANTITY = Choice({name: name for name in QUANTITIES}, also={"Dn,e": "Dn"})
PRODUCT_QUANTITIES = ("R", "Dn,e", "dR", "dL")
_PRODUCT_QUANTITY = Choice(
    {name: QUANTITY(name) for name in PRODUCT_QUANTITIES},
    also={"Rw": "R", "Dn": "Dn", "Dn,e,w": "Dn", "dRw": "dR", "dLw": "dL"},
)
PRODUCT_RATINGS = {
    "R": Number(10, 90, "dB", whole=True),
    "Dn": Number(10, 90, "dB", whole=True),
    "dR": Number(-20, 40, "dB"),
    "dL": Number(0, 50, "dB", whole=True),
}
ADAPTATION_TERM = Number(-20, 2, "dB", too_high="Give the term alone, with its minus sign", whole=True)
CATALOGUE_ROWS = data.table("catalogue")
CATALOGUE: dict[str, dict[str, Array]] = {}
for _row in CATALOGUE_ROWS:
    CATALOGUE.setdefault(_row["id"], {})[_row["quantity"]] = np.array(data.band_values(_row))
    if _row["kind"] == rooms.COVERING:
        CATALOGUE[_row["id"]]["dR"] = NO_CHANGE  # NT TR 425 clause 5.6
CATALOGUE_ID = one_of(CATALOGUE)
CATALOGUE_ELEMENTS = [name for name, found in CATALOGUE.items() if "R" in found]
CATALOGUE_LAYERS = [name for name in CATALOGUE if name not in CATALOGUE_ELEMENTS]
CATALOGUE_KINDS = {row["id"]: row["kind"] for row in CATALOGUE_ROWS}
FIXED_SPECTRA = {"none": NO_CHANGE, "not measured": NOT_MEASURED}
WITHOUT_CEILING = {"floor-timber-resilient": "floor-timber"}
_TAKEN = {name_key(n) for n in (*CATALOGUE, *MATERIALS, *FIXED_SPECTRA, rooms.CALCULATED, rooms.LEFT_OUT, OWN_MATERIAL)}


def is_none(name: str) -> bool:
    return name_key(name) == "none"


def pasted_spectrum(row: Row) -> Array:
    quantity = row.required("quantity", QUANTITY)
    with reading(quantity):
        if len(row.cells) != len(SPECTRUM_COLUMNS):
            raise InputError("takes all 21 bands, 50-5000 Hz, blank where not measured")
        return QUANTITIES[quantity]([row.cells[band] for band in SPECTRUM_COLUMNS[2:]])


def estimated_spectrum(row: Row) -> Array:
    quantity = row.required("quantity", _PRODUCT_QUANTITY)
    rating = row.required("rating", PRODUCT_RATINGS[quantity])
    if quantity in ("dR", "dL"):
        row.refuse(["C", "Ctr"], "an improvement is estimated from its rating alone")
        return estimates.improvement(rating) if quantity == "dR" else estimates.impact_reduction(float(rating))
    ctr, c = (float(row.required(term, ADAPTATION_TERM)) if row.has(term) else None for term in ("Ctr", "C"))
    return never_zero(rating + estimates.insulation_shape(ctr, c))


@dataclass(frozen=True)
class Filed(Generic[_T]):
    """All that is known under one name."""

    name: str
    origin: str
    by_quantity: Mapping[str, _T]
    known_terms: tuple[str, ...] = ()  # of C and Ctr, for a product

    def required(self, quantity: str) -> _T:
        if quantity not in self.by_quantity:
            raise InputError(f"'{self.name}' has no {quantity}; it has {', '.join(self.by_quantity)}")
        return self.by_quantity[quantity]


@dataclass(frozen=True)
class Library(Generic[_T]):
    """Finds a spectrum's values, or its row in a workbook. Each is read when used, so a bad one spoils no other."""

    tables: Mapping[str, NamedTable]  # by origin
    read: Callable[[str, Row], _T]
    no_change: _T
    not_measured: _T

    @property
    def own_names(self) -> list[str]:
        return [*self.tables[PASTED].names, *self.tables[PRODUCT].names]

    def has(self, name: str) -> bool:
        return any(table.all_named(name) for table in self.tables.values())

    def filed(self, name: str) -> Filed[_T]:
        origins = [origin for origin, table in self.tables.items() if table.all_named(name)]
        if not origins:
            raise unknown_name(name, [*self.own_names, *CATALOGUE])
        origin, found = origins[0], dict[str, _T]()
        rows = self.tables[origin].all_named(name)
        with reading(f"{'product' if origin == PRODUCT else 'spectrum'} '{name}'"):
            if origin != IN_CATALOGUE and name_key(name) in _TAKEN:
                raise InputError("this name is taken by a material, the catalogue or a choice; use another")
            if len(origins) > 1:
                raise InputError("this names both a pasted spectrum and a product; rename one")
            for row in rows:
                quantity = row.required("quantity", _PRODUCT_QUANTITY if origin == PRODUCT else QUANTITY)
                if quantity in found:
                    raise InputError(f"has two rows of {quantity}")
                found[quantity] = self.read(origin, row)
        terms = tuple(term for term in ("C", "Ctr") if any(row.has(term) for row in rows))
        return Filed(self.tables[origin].name_of(rows[0]), origin, found, terms)

    def of_element(self, name: str) -> tuple[_T, _T | None, _T, tuple[_T, _T] | None]:
        """R, R flanking, Ln, and the R and Ln that impact sound meets sideways if those differ."""
        filed = self.filed(name)
        found, deck = filed.by_quantity, WITHOUT_CEILING.get(filed.name)
        sideways = (self.filed(deck).required("R"), self.filed(deck).required("Ln")) if deck else None
        return filed.required("R"), found.get("R flanking"), found.get("Ln", self.not_measured), sideways

    def of_layer(self, name: str, is_covering: bool) -> tuple[_T, _T, _T]:
        """ΔR, ΔL and ΔLd."""
        if is_none(name):
            return self.no_change, self.no_change, self.no_change
        filed = self.filed(name)
        found = filed.by_quantity
        if not found.keys() & {"dR", "dL", "dLd"}:
            raise InputError(f"'{name}' is no layer: it has no dR, dL or dLd")
        delta_r = found.get("dR", self.no_change if is_covering or filed.origin == PRODUCT else self.not_measured)
        return delta_r, found.get("dL", self.not_measured), found.get("dLd", delta_r)

    def of_path(self, name: str) -> tuple[str, _T | None]:
        """How a flanking path is found, and its spectrum if it was measured."""
        if name_key(name) in ("", rooms.CALCULATED, name_key(rooms.LEFT_OUT)):
            return rooms.LEFT_OUT if name_key(name) == name_key(rooms.LEFT_OUT) else rooms.CALCULATED, None
        if not self.has(name):
            raise unknown_name(name, [rooms.CALCULATED, rooms.LEFT_OUT, *self.own_names])
        found = self.filed(name).by_quantity
        kinds = [kind for kind in (rooms.KIJ, rooms.DV_N, rooms.DN_F) if kind in found]
        if len(kinds) != 1:
            raise InputError(f"'{name}' must have one of Kij, Dv,ij,n and Dn,f; it has {', '.join(found)}")
        return kinds[0], found[kinds[0]]


def catalogue_spectra() -> Iterator[tuple[str, str, Array]]:
    return ((name, quantity, values) for name, found in CATALOGUE.items() for quantity, values in found.items())


_CATALOGUE_TABLE = NamedTable(
    [{"name": name, "quantity": quantity, "values": values} for name, quantity, values in catalogue_spectra()],
    ("name", "quantity", "values"),
)
_READERS: dict[str, Callable[[Row], Array]] = {
    PASTED: pasted_spectrum,
    PRODUCT: estimated_spectrum,
    IN_CATALOGUE: lambda row: row.cells["values"],
}


def library_of(spectra: Any = None, products: Any = None) -> Library[Array]:
    tables = {
        PASTED: NamedTable(spectra, SPECTRUM_COLUMNS),
        PRODUCT: NamedTable(products, PRODUCT_COLUMNS),
        IN_CATALOGUE: _CATALOGUE_TABLE,
    }
    return Library(tables, lambda origin, row: _READERS[origin](row), NO_CHANGE, NOT_MEASURED)


def library_of_rows(index: list[list[Any]]) -> Library[int]:
    """From a workbook's list of name, quantity and origin."""
    if len(index[0]) != 3:
        raise InputError("takes three columns: name, quantity and origin")
    return _library_of_rows(*chain.from_iterable(index))


@lru_cache(maxsize=2, typed=True)  # every lookup of a workbook brings the same list
def _library_of_rows(*cells: Any) -> Library[int]:
    index = zip(cells[0::3], cells[1::3], cells[2::3], strict=True)
    by_origin: dict[str, list[list[Any]]] = {origin: [] for origin in (*_READERS, FIXED)}
    for number, (name, quantity, origin) in enumerate(index, 1):
        if name and origin in by_origin:
            by_origin[origin].append([name, quantity, number])
    fixed = {name: number for name, _, number in by_origin.pop(FIXED)}
    tables = {origin: NamedTable(rows or None, ("name", "quantity", "row")) for origin, rows in by_origin.items()}
    return Library(tables, lambda _, row: row.cells["row"], *(fixed.get(name, 0) for name in FIXED_SPECTRA))
