"""The table of requirements."""

from typing import Any

from xl_acoustics import data
from xl_acoustics.calc.requirements import (
    AIRBORNE_DESCRIPTORS,
    FLOORS,
    IMPACT_DESCRIPTORS,
    WALLS,
    WITHOUT_TERMS,
    Limit,
    Requirement,
)
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import Choice, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import AIRBORNE_TERM, IMPACT_TERM, METHOD
from xl_acoustics.project.library import is_none

REQUIREMENT_COLUMNS = (
    "rule",
    "airborne",
    "airborne_min",
    "impact",
    "impact_max",
    "also_without_term",
    "floors_only",
    "note",
    "applies_to",
    "airborne_margin",
    "impact_margin",
    "bare_floor",
    "edition",
    "sourcing",
    "method",
)
SCOPE_COLUMNS = REQUIREMENT_COLUMNS[REQUIREMENT_COLUMNS.index("applies_to") :]
APPLIES_TO = Choice({WALLS: WALLS, FLOORS: FLOORS, "both": ""}, also={"wall": WALLS, "floor": FLOORS})
PUBLISHED_REQUIREMENTS = [
    [
        data.figure(text) if column.endswith(("_min", "_max", "_margin")) else text or None
        for column, text in row.items()
    ]
    for row in data.table("requirements")
]
OWN_RULE = '{"own","R\'w",55,"L\'n,w",53}'


def _descriptors(names: tuple[str, ...]) -> Choice[str]:
    return Choice({name: name for name in names}, also={name.replace(",", ""): name for name in names})


DESCRIPTOR = _descriptors(AIRBORNE_DESCRIPTORS + IMPACT_DESCRIPTORS)
_DESCRIPTORS = {"airborne": _descriptors(AIRBORNE_DESCRIPTORS), "impact": _descriptors(IMPACT_DESCRIPTORS)}


def descriptor_and_term(label: str, kind: str = "") -> tuple[str, str]:
    written, _, term = label.partition("+")
    descriptor = (_DESCRIPTORS[kind] if kind else DESCRIPTOR)(written)
    if term and descriptor in WITHOUT_TERMS:
        raise InputError(f"{descriptor} takes no adaptation term")
    return descriptor, (IMPACT_TERM if descriptor in IMPACT_DESCRIPTORS else AIRBORNE_TERM)(term).name if term else ""


def _limit(row: Row, kind: str, limit_column: str) -> Limit | None:
    if not row.has(kind) and not row.has(limit_column):
        return None
    with reading(kind):
        descriptor, term = descriptor_and_term(read_name(row.cells.get(kind)), kind)
    also = kind == "impact" and bool(row.optional("also_without_term", scalars.FLAG))
    margin = row.optional(f"{kind}_margin", scalars.SAFETY_MARGIN) or 0
    return Limit(descriptor, term, row.required(limit_column, scalars.DECIBELS), also, margin)


def read_rules(rows: Any) -> NamedTable:
    return NamedTable(rows, REQUIREMENT_COLUMNS)


NO_RULES = read_rules(None)


PUBLISHED_RULES = read_rules(PUBLISHED_REQUIREMENTS)


def with_scope(row: Row) -> Row:
    """A table of an older format lacks the last columns, and takes them from the published rule of that name."""
    published = PUBLISHED_RULES.all_named(read_name(row.cells["rule"]))
    if not published:
        return row
    lacking = SCOPE_COLUMNS if row.cells.keys().isdisjoint(SCOPE_COLUMNS) else {"method"} - row.cells.keys()
    return Row(row.number, {**row.cells, **{column: published[0].cells[column] for column in lacking}})


def find_requirement(name: str, table: NamedTable) -> Requirement:
    with reading("requirement"):
        if not name or is_none(name):
            return Requirement(None, None)
        row = with_scope(table.named(name))
        with reading(f"'{table.name_of(row)}'"):
            return Requirement(
                _limit(row, "airborne", "airborne_min"),
                _limit(row, "impact", "impact_max"),
                bool(row.optional("floors_only", scalars.FLAG)),
                row.optional("applies_to", APPLIES_TO) or "",
                bool(row.optional("bare_floor", scalars.FLAG)),
                row.optional("method", METHOD) or "",
                table.name_of(row),
            )
