"""The table of requirements."""

from typing import Any

from xl_acoustics import data
from xl_acoustics.calc.requirements import AIRBORNE_DESCRIPTORS, IMPACT_DESCRIPTORS, Limit, Requirement
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import Choice, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import AIRBORNE_TERM, IMPACT_TERM
from xl_acoustics.project.constructions import is_none

REQUIREMENT_COLUMNS = (
    "rule",
    "airborne",
    "airborne_min",
    "impact",
    "impact_max",
    "also_without_term",
    "floors_only",
    "note",
)
PUBLISHED_REQUIREMENTS = [
    [data.figure(text) if column.endswith(("_min", "_max")) else text or None for column, text in row.items()]
    for row in data.table("requirements")
]
OWN_RULE = '{"own","R\'w",55,"L\'n,w",53}'


def _descriptors(names: tuple[str, ...]) -> Choice[str]:
    return Choice({name: name for name in names}, also={name.replace(",", ""): name for name in names})


DESCRIPTOR = _descriptors(AIRBORNE_DESCRIPTORS + IMPACT_DESCRIPTORS)
_KINDS = {
    "airborne": ("airborne_min", _descriptors(AIRBORNE_DESCRIPTORS), AIRBORNE_TERM),
    "impact": ("impact_max", _descriptors(IMPACT_DESCRIPTORS), IMPACT_TERM),
}


def _limit(row: Row, kind: str) -> Limit | None:
    limit_column, descriptors, terms = _KINDS[kind]
    if not row.has(kind) and not row.has(limit_column):
        return None
    with reading(kind):
        written, _, term = read_name(row.cells.get(kind)).partition("+")
        descriptor, term = descriptors(written), terms(term).name if term else ""
        if term and descriptor in ("ASTC", "AIIC"):
            raise InputError(f"{descriptor} takes no adaptation term")
    also = kind == "impact" and bool(row.optional("also_without_term", scalars.FLAG))
    return Limit(descriptor, term, row.required(limit_column, scalars.DECIBELS), also)


def requirement_table(rows: Any) -> NamedTable:
    return NamedTable(rows, REQUIREMENT_COLUMNS)


NO_RULES = requirement_table(None)


def find_requirement(name: str, table: NamedTable) -> Requirement:
    with reading("requirement"):
        if not name or is_none(name):
            return Requirement(None, None)
        row = table.named(name)
        with reading(f"'{table.name_of(row)}'"):
            return Requirement(
                _limit(row, "airborne"), _limit(row, "impact"), bool(row.optional("floors_only", scalars.FLAG))
            )
