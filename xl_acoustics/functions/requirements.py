"""Requirements, verdicts and scatter."""

import math
from typing import Annotated, Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.requirements import (
    Ratings,
    Scatter,
    overall_verdict,
    published_scatter,
)
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.spectra import band_value
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.cells.values import as_grid, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Direction, SafetyMargin
from xl_acoustics.functions.registry import Arg, Example, worksheet_function
from xl_acoustics.project.choices import AIRBORNE_TERM, BUILD, IMPACT_TERM, MODEL
from xl_acoustics.project.rules import DESCRIPTOR, find_requirement, requirement_table


def _ratings(value: Any) -> Ratings:
    header, *rows = as_grid(value)
    terms = ["", *(read_name(cell) for cell in header[2:])]
    terms = [term and (IMPACT_TERM if term.upper().startswith("CI") else AIRBORNE_TERM)(term).name for term in terms]
    if not rows:
        raise InputError("takes a header row, then a row for each descriptor")
    return {
        (DESCRIPTOR(row[0]), term): band_value(cell) for row in rows for term, cell in zip(terms, row[1:], strict=False)
    }


def _scatters(value: Any) -> list[Scatter | None]:
    rows = as_grid(value)
    if len(rows) != 2 or len(rows[0]) < 2:
        raise InputError("takes two rows, airborne and impact, each with a mean and a standard deviation")
    deviation = scalars.Number(0.1, 20, "dB")
    return [
        None if is_blank(sd) else Scatter(None if is_blank(mean) else scalars.DECIBELS(mean), deviation(sd))
        for mean, sd, *_ in rows
    ]


RuleName = Annotated[str, Arg("Name of a rule in the table, or none", read_name)]
RuleTable = Annotated[NamedTable, Arg("The requirements table, without its header", requirement_table)]


@worksheet_function(
    "Calculated minus measured, against field tests over 100-3150 Hz",
    "NT TR 425 tables 4.1 and 4.2",
    Example('"nordic","vertical","heavy"', "2.6", column=2),
)
def scatter(
    model: Annotated[Model, Arg("Element model", MODEL)],
    direction: Direction,
    build: Annotated[str, Arg("Build of the separating element", BUILD)],
) -> list[list[Any]]:
    """Published scatter for airborne and impact sound, a row each: mean, standard deviation, 90 % limits, source."""
    found = published_scatter(model.name, direction, rooms.scatter_kind(build))
    return [
        [s.mean, s.deviation, s.limits, s.source] if s else [None, None, None, "no published figure"] for s in found
    ]


@worksheet_function(
    "Met when the margin is at least the safety margin. Chance = Φ((margin + 0.5 − bias)/deviation)",
    "The chosen rule; the chance is a convention of this add-in",
    Example(f'"own",{OWN_RULE},{{"","rating";"R\'w",57;"L\'n,w",54}}', "not met", row=3, column=5),
)
def assess(
    requirement: RuleName,
    requirements: RuleTable,
    ratings: Annotated[
        Ratings, Arg("A table: descriptors down, then the rating and its terms across, with a header", _ratings)
    ],
    direction: Direction = "vertical",
    safety_margin: SafetyMargin = 0,
    scatter: Annotated[
        list[Scatter | None] | None, Arg("What SCATTER gives, for the chance of passing", _scatters)
    ] = None,
) -> list[list[Any]]:
    """Rows for airborne, impact and both: descriptor, value, limit, margin, verdict, chance of passing a test."""
    rule = find_requirement(requirement, requirements)
    outcomes = rule.judge(ratings, direction, safety_margin)
    rows: list[list[Any]] = []
    for limit, outcome, spread in zip(rule.limits(direction), outcomes, scatter or (None, None), strict=True):
        if limit and outcome:
            label = limit.label + (f" and {limit.descriptor}" if limit.also_without_term and limit.term else "")
            chance = limit.chance(outcome.margin, spread)
            rows.append(
                [
                    label,
                    outcome.value,
                    limit.value,
                    outcome.margin,
                    outcome.verdict,
                    math.nan if chance is None else chance,
                ]
            )
        else:
            rows.append(["no limit", *[None] * 5])
    return [*rows, [None, None, None, None, overall_verdict(outcomes), None]]
