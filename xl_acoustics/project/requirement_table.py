"""The table of requirements: the published rules, and how a row is read."""

from collections.abc import Mapping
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
    *("rule", "airborne", "airborne_min", "impact", "impact_max", "also_without_term", "floors_only", "note"),
    *("applies_to", "airborne_margin", "impact_margin", "bare_floor", "edition", "sourcing"),
    "method",
    *("between", "both_ways"),
)
_SCOPE_COLUMNS = REQUIREMENT_COLUMNS[REQUIREMENT_COLUMNS.index("applies_to") :]  # which format 1 lacks
APPLIES_TO = Choice({WALLS: WALLS, FLOORS: FLOORS, "both": ""}, also={"wall": WALLS, "floor": FLOORS})
OWN_RULE = '{"own","R\'w",55,"L\'n,w",53}'


def _as_cells(row: Mapping[str, str]) -> list[Any]:
    texts = {**row, "note": ". ".join(filter(None, (row["note"], row["source"] and f"Source: {row['source']}")))}
    is_figure = {column: column.endswith(("_min", "_max", "_margin")) for column in REQUIREMENT_COLUMNS}
    return [data.figure(texts[column]) if is_figure[column] else texts[column] or None for column in is_figure]


OWN_LIMITS = "Own limits"  # is the name of the row that a workbook offers for editing
PUBLISHED_REQUIREMENTS = [_as_cells(row) for row in data.table("requirements")]


def _descriptors(names: tuple[str, ...]) -> Choice[str]:
    return Choice({name: name for name in names}, also={name.replace(",", ""): name for name in names})


DESCRIPTOR = _descriptors(AIRBORNE_DESCRIPTORS + IMPACT_DESCRIPTORS)
_DESCRIPTORS = {"airborne": _descriptors(AIRBORNE_DESCRIPTORS), "impact": _descriptors(IMPACT_DESCRIPTORS)}


def descriptor_and_term(label: str, kind: str = "") -> tuple[str, str]:
    """Split a label such as R'w+C. `kind` is airborne or impact, if it must be one of these."""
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
    return Limit(
        descriptor,
        term,
        value=row.required(limit_column, scalars.DECIBELS),
        also_without_term=kind == "impact" and bool(row.optional("also_without_term", scalars.FLAG)),
        prediction_margin=row.optional(f"{kind}_margin", scalars.SAFETY_MARGIN) or 0,
    )


def read_rules(rows: Any) -> NamedTable:
    """Return a table of rules, from its rows without a header."""
    return NamedTable(rows, REQUIREMENT_COLUMNS)


NO_RULES = read_rules(None)
PUBLISHED_RULES = read_rules(PUBLISHED_REQUIREMENTS)
# A row of an older table that has the name of a later rule is the user's own.
_RULES_OF_OLDER_FORMATS = read_rules(
    [_as_cells(row) for row in data.table("requirements") if row["since_format"] == "1"]
)


def with_scope(row: Row) -> Row:
    """Complete a row of an older format, which lacks the last columns, from the published rule of that name."""
    published = _RULES_OF_OLDER_FORMATS.all_named(read_name(row.cells["rule"]))
    if not published or "both_ways" in row.cells:
        return row
    is_of_format_1 = row.cells.keys().isdisjoint(_SCOPE_COLUMNS)
    lacking = [each for each in (_SCOPE_COLUMNS if is_of_format_1 else _SCOPE_COLUMNS[-3:]) if each not in row.cells]
    if not row.has("bare_floor"):  # two rules were released without it
        lacking.append("bare_floor")
    return Row(row.number, {**row.cells, **{column: published[0].cells[column] for column in lacking}})


def find_requirement(name: str, table: NamedTable) -> Requirement:
    """Return the rule of this name. A blank name, or none, gives a rule without limits."""
    with reading("requirement"):
        if not name or is_none(name):
            return Requirement(None, None)
        row = with_scope(table.named(name))
        with reading(f"'{table.name_of(row)}'"):
            return Requirement(
                airborne=_limit(row, "airborne", "airborne_min"),
                impact=_limit(row, "impact", "impact_max"),
                floors_only=bool(row.optional("floors_only", scalars.FLAG)),
                applies_to=row.optional("applies_to", APPLIES_TO) or "",
                bare_floor=bool(row.optional("bare_floor", scalars.FLAG)),
                method=row.optional("method", METHOD) or "",
                name=table.name_of(row),
                between=row.optional("between", read_name) or "",
                both_ways=bool(row.optional("both_ways", scalars.FLAG)),
            )
