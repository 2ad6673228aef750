"""ROOM_PAIRS: a whole building in one call."""

import math
from typing import Annotated, Any

from xl_acoustics.calc import validity
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET, Requirement, overall_verdict, published_scatter
from xl_acoustics.calc.rooms import RoomPair, scatter_kind
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.values import CellError, Grid, as_grid, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import SafetyMargin
from xl_acoustics.functions.lookups import Elements, Layers, Spectra
from xl_acoustics.functions.registry import Arg, Example, worksheet_function
from xl_acoustics.functions.requirements import RuleTable
from xl_acoustics.functions.room_pairs import LONE_WALL, THIS_ADD_IN, Fields
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.many_pairs import Batch
from xl_acoustics.project.pair_inputs import PairReader
from xl_acoustics.project.rules import NO_RULES, find_requirement

PAIR_RATINGS = (
    *(("R'w", term) for term in ("", "C", "Ctr", "C50-3150")),
    ("DnT,w", ""),
    *(("L'n,w", term) for term in ("", "CI", "CI50-2500")),
    ("L'nT,w", ""),
)
PAIR_COLUMNS = (
    "name",
    *(term or descriptor for descriptor, term in PAIR_RATINGS),
    *(
        "airborne margin",
        "impact margin",
        "verdict",
        "airborne chance",
        "impact chance",
        "airborne path",
        "impact path",
        "rank",
        "remarks",
    ),
)


@worksheet_function(
    "Each row is calculated as room_pair.xlsx calculates it",
    THIS_ADD_IN,
    Example(LONE_WALL, "54", column=2),
    is_rating=True,
    sees_errors=True,
)
def room_pairs(
    fields: Fields,
    inputs: Annotated[Grid, Arg("One row per room pair; a bad row spoils no other", as_grid)],
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    requirement: Annotated[str, Arg("The rule for rows that name none", read_name)] = "",
    requirements: RuleTable = NO_RULES,
    safety_margin: SafetyMargin = 0,
) -> Grid:
    """A row per pair: name, R′w, C, Ctr, C50-3150, DnT,w, L′n,w, CI, CI50-2500, L′nT,w, two margins, verdict, two
    chances, two limiting paths, rank from the worst, remarks."""
    if len(inputs[0]) != len(fields):
        raise InputError(f"inputs: has {len(inputs[0])} columns for {len(fields)} fields")
    reader = PairReader(Constructions(elements, layers, spectra))
    rows: Grid = [[None] * len(PAIR_COLUMNS) for _ in inputs]
    good: list[tuple[list[Any], RoomPair, Requirement]] = []
    for number, (row, cells) in enumerate(zip(rows, inputs, strict=True), 1):
        given = {name: cell for name, cell in zip(fields, cells, strict=True) if not is_blank(cell)}
        if not given:
            continue
        row[0] = f"row {number}"
        try:
            row[0] = read_name(given.get("name")) or row[0]
            if "" in given:
                raise InputError("a value stands in a column without a heading")
            pair = reader.read(given.items()).complete_pair()
            rule = read_name(given.get("requirement")) or requirement
            good.append((row, pair, find_requirement(rule, requirements)))
        except InputError as error:
            failed = CellError("#VALUE!", f"{row[0]}: {error}")
            row[1:] = [*[failed] * (len(PAIR_RATINGS) + 2), CANNOT_TELL, *[None] * 5, f"Error. {error}"]
    if good:
        batch = Batch([pair for _, pair, _ in good])
        for place, (row, _, rule_used) in enumerate(good):
            row[1:] = _results(batch, place, rule_used, safety_margin)
    for rank, row in enumerate(sorted((row for row in rows if row[0]), key=_badness), 1):
        row[PAIR_COLUMNS.index("rank")] = rank
    return rows


def _results(batch: Batch, place: int, requirement: Requirement, safety_margin: float) -> list[Any]:
    outcomes = batch.judge(place, requirement, safety_margin)
    limiting = (next(iter(batch.ranked_paths(place, impact).items()), None) for impact in (False, True))
    pair = batch.pairs[place]
    scatters = published_scatter(pair.model.name, pair.direction, scatter_kind(pair.separating.build))
    chances = (
        limit.chance(outcome.margin, scatter) if limit and outcome else None
        for limit, outcome, scatter in zip(requirement.limits(pair.direction), outcomes, scatters, strict=True)
    )
    remarks = validity.pair_warnings(pair)
    return [
        *(float(batch.ratings[key][place]) for key in PAIR_RATINGS),
        *(outcome.margin if outcome else None for outcome in outcomes),
        overall_verdict(outcomes),
        *chances,
        *(path and f"{path[0]}, {path[1]:.0%}" for path in limiting),
        None,
        remarks[0] + (f" (and {len(remarks) - 1} more)" if len(remarks) > 1 else "") if remarks else None,
    ]


def _badness(row: list[Any]) -> tuple[int, float]:
    """Errors first, since nothing is known of them; then by verdict and the smaller margin."""
    if isinstance(row[1], CellError):
        return 0, 0
    at = PAIR_COLUMNS.index("verdict")
    margins = [margin for margin in row[at - 2 : at] if margin is not None and not math.isnan(margin)]
    return 1 + (NOT_MET, CANNOT_TELL, MET).index(row[at]), min(margins, default=math.inf)
