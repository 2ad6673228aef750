"""The table of requirements."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from xl_acoustics import data
from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.calc.requirements import (
    AIRBORNE_DESCRIPTORS,
    CANNOT_TELL,
    FACADE,
    FLOORS,
    IMPACT_DESCRIPTORS,
    WALLS,
    WITHOUT_TERMS,
    Limit,
    Outcome,
    Requirement,
)
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import Choice, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import AIRBORNE_TERM, IMPACT_TERM, METHOD
from xl_acoustics.project.library import is_none
from xl_acoustics.project.plausibility import unusual
from xl_acoustics.project.remarks import RESULTS, Kind, Remark, Stake, faults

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
_RATED_BANDS: dict[str, slice] = {"OITC": span(80, 4000), **dict.fromkeys(("ASTC", "NIC", "NNIC"), span(125, 4000))}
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


def requirement_table(rows: Any) -> NamedTable:
    return NamedTable(rows, REQUIREMENT_COLUMNS)


NO_RULES = requirement_table(None)


PUBLISHED_RULES = requirement_table(PUBLISHED_REQUIREMENTS)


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


def rule_faults(rule: Requirement, direction: str) -> Iterator[str]:
    """A rule that is for something else, or whose limits no real rule has."""
    if direction == FACADE and not rule.applies(direction):
        yield "the rule is for walls or floors between rooms, so it gives no verdict on a facade"
    elif not rule.applies(direction):
        yield f"the rule is for {rule.applies_to} only, and this is {direction}, so it gives no verdict here"
    for limit, kind in zip(rule.limits(direction), ("airborne limit", "impact limit"), strict=True):
        if limit and limit.descriptor != "dRw":
            yield from unusual(kind, limit.value)


def rule_remarks(rule: Requirement, direction: str, descriptors: Collection[str]) -> Iterator[Remark]:
    """Its faults, and why it gives no verdict on a job that has values for these descriptors."""
    found, limits = list(rule_faults(rule, direction)), [limit for limit in rule.limits(direction) if limit]
    if rule.applies(direction):
        if rule.name and not limits:
            found.append("the rule sets no limit here, so there is no verdict")
        if others := [limit.label.replace("'", "′") for limit in limits if limit.descriptor not in descriptors]:
            found.append(f"the rule is on {' and '.join(others)}, which this job does not give, so there is no verdict")
    return faults("Requirement", found)


def judged_term(rule: Requirement) -> str:
    """C, Ctr or none: the kind of term in the airborne limit."""
    if rule.airborne is None:
        return ""
    term = "Ctr" if rule.airborne.descriptor == "OITC" else rule.airborne.term
    return "Ctr" if term.startswith("Ctr") else term[:1]


def bands_of(limit: Limit) -> frozenset[int]:
    """The bands that it is judged over."""
    terms = ratings.AIRBORNE_TERMS | ratings.IMPACT_TERMS
    rated = _RATED_BANDS.get(limit.descriptor, span(100, 3150))
    of_term = terms[limit.term].bands if limit.term else rated
    return frozenset(THIRDS[min(rated.start, of_term.start) : max(rated.stop, of_term.stop)])


def bands_in_question(
    rule: Requirement, direction: str, outcomes: Mapping[str, Outcome | None]
) -> dict[str, frozenset[int]]:
    """By result: the bands of a limit that applies, and cannot be told."""
    return {
        result: bands_of(limit)
        for result, limit in zip(RESULTS, rule.limits(direction), strict=True)
        if limit and (outcome := outcomes[result]) and outcome.verdict == CANNOT_TELL and rule.applies(direction)
    }


def stakes_of(
    rule: Requirement,
    direction: str,
    outcomes: Mapping[str, Outcome | None],
    safety_margin: float,
    shares: Mapping[str, Mapping[str, float]],
) -> dict[str, Stake]:
    """The results that have a limit; without any limit, all of them."""
    judged = {result: outcome for result, outcome in outcomes.items() if outcome and rule.applies(direction)}
    if not judged:
        return {result: Stake(None, found) for result, found in shares.items()}
    return {result: stake_of(outcome, safety_margin, shares[result]) for result, outcome in judged.items()}


def stake_of(outcome: Outcome, safety_margin: float, shares: Mapping[str, float]) -> Stake:
    """What a result has to spare beyond its limit and the safety margin."""
    return Stake(None if math.isnan(outcome.margin) else round(outcome.margin - safety_margin, 6), shares)


def soft_covering_warning(what: str, missed_by: float, advice: str) -> Remark:
    """For a rule that does not count soft coverings, and is met only with one."""
    text = (
        f"this rule does not count soft coverings, and without {what} its impact limit is missed by {missed_by:.3g} dB"
    )
    return Remark(Kind.WARNING, text + advice, "Requirement")
