"""Functions that take a whole room pair, or a building of them, as a table of inputs."""

import math
import textwrap
from typing import Annotated, Any

from xl_acoustics.calc import design, validity
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET, Requirement, overall_verdict, published_scatter
from xl_acoustics.calc.rooms import RoomPair, scatter_kind
from xl_acoustics.errors import InputError
from xl_acoustics.functions import scalars
from xl_acoustics.functions.arguments import SafetyMargin
from xl_acoustics.functions.cells import CellError, Grid, as_grid, flat, is_blank
from xl_acoustics.functions.constructions import Constructions, calculated_lining, calculated_screed
from xl_acoustics.functions.lookups import Elements, Layers, Spectra
from xl_acoustics.functions.many_pairs import Batch
from xl_acoustics.functions.pair_inputs import PairReader, Reading, as_read, field_name
from xl_acoustics.functions.registry import Arg, Example, warn, worksheet_function
from xl_acoustics.functions.requirements import OWN_RULE, RuleName, RuleTable, find_requirement, requirement_table
from xl_acoustics.functions.scalars import read_name

_THIS_ADD_IN = "The room-pair calculation of this add-in"
CHECK_ROWS, _CHECK_WIDTH = 30, 150
_NO_RULES = requirement_table(None)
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
_EXAMPLE_FIELDS = ("direction", "sep_length", "sep_width", "source_depth", "receiving_depth", "sep_element")
_LONE_WALL = '{"' + '","'.join(_EXAMPLE_FIELDS) + '"},{"horizontal",4,3,4,4,"wall"},{"wall","wall-steel-122","",40}'


def _field_names(value: Any) -> list[str]:
    names = ["" if is_blank(cell) else field_name(cell) for cell in flat(value)]
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"{repeated[0]} is given twice")
    return names


Fields = Annotated[list[str], Arg("Names of the inputs, as defined in room_pair.xlsx", _field_names)]
Inputs = Annotated[list[Any], Arg("Their values, in the same order", flat)]


def _read(fields: list[str], inputs: list[Any], constructions: Constructions) -> Reading:
    if len(fields) != len(inputs):
        raise InputError(f"inputs: has {len(inputs)} cells for {len(fields)} fields")
    return PairReader(constructions).read(zip(fields, inputs, strict=True))


@worksheet_function(
    "Each input in its standard spelling, with defaults filled in; an error where it is wrong",
    _THIS_ADD_IN,
    Example(_LONE_WALL, "4", row=2),
)
def pair_inputs(
    fields: Fields, inputs: Inputs, elements: Elements, layers: Layers = None, spectra: Spectra = None
) -> Grid:
    """A room pair's inputs as they are read, in a column. While one is wrong, all are errors."""
    reading = _read(fields, inputs, Constructions(elements, layers, spectra))
    causes = dict(zip(reading.errors, reading.problems, strict=True))
    if causes:
        return [[CellError("#VALUE!", causes.get(name, reading.problems[0]))] for name in fields]
    values = as_read(reading)
    return [[values.get(name)] for name in fields]


@worksheet_function(
    "Every input is read, and every method is held against its stated range",
    _THIS_ADD_IN,
    Example(_LONE_WALL, "warning"),
    sees_errors=True,
)
def pair_checks(
    fields: Fields, inputs: Inputs, elements: Elements, layers: Layers = None, spectra: Spectra = None
) -> Grid:
    """A room pair's problems in words, in 30 rows of two columns: error or warning, and the text."""
    constructions = Constructions(elements, layers, spectra)
    reading = _read(fields, inputs, constructions)
    found = [("error", text) for text in reading.problems]
    for text in constructions.problems():
        if not any(text.split(": ", 1)[1] in cause for cause in reading.errors.values()):
            found.append(("error" if "holds an error" in text else "warning", text))
    found += [("warning", text) for text in (validity.pair_warnings(reading.pair) if reading.pair else [])]
    return _check_rows(found)


@worksheet_function("Every row is read", _THIS_ADD_IN, Example('{"wall","concrete",-1}', "warning"), sees_errors=True)
def table_checks(elements: Elements, layers: Layers = None, spectra: Spectra = None) -> Grid:
    """Problems in the tables of elements, layers and spectra, laid out as by PAIR_CHECKS."""
    return _check_rows([("warning", text) for text in Constructions(elements, layers, spectra).problems()])


def _check_rows(found: list[tuple[str, str]]) -> Grid:
    rows: Grid = []
    for level, text in sorted(found, key=lambda each: each[0]):
        if level == "warning":
            warn(text)
        lines = textwrap.wrap(text, _CHECK_WIDTH, break_on_hyphens=False)
        rows += [[level, lines[0]], *([None, line] for line in lines[1:])]
    if len(rows) > CHECK_ROWS:
        rows[CHECK_ROWS - 1 :] = [[None, f"… and {len(rows) - CHECK_ROWS + 1} more lines"]]
    return rows + [[None, None] for _ in range(CHECK_ROWS - len(rows))]


@worksheet_function(
    "The pair is calculated again with each change alone, and rated in 0.1 dB steps",
    _THIS_ADD_IN,
    Example(_LONE_WALL + ',"",""', "Separating element, source side: lining"),
)
def pair_gains(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    extra_mm: Annotated[float, Arg("How much thicker, 20 unless given", scalars.MILLIMETRES)] = 20,
    lining_mass: Annotated[float, Arg("Mass of the trial lining, 18 unless given", scalars.MASS)] = 18,
    lining_cavity_mm: Annotated[float, Arg("Its cavity, 70 unless given", scalars.MILLIMETRES)] = 70,
    screed_mass: Annotated[float, Arg("Mass of the trial wet screed, 100 unless given", scalars.MASS)] = 100,
    screed_stiffness: Annotated[float, Arg("Stiffness under it, 10 unless given", scalars.STIFFNESS)] = 10,
    rank_by: Annotated[bool, Arg("airborne unless given", scalars.Choice({"airborne": False, "impact": True}))] = False,
) -> Grid:
    """Single changes to a room pair, best first, in 19 rows: the change, and its gains in R′w and L′n,w in dB."""
    pair = _read(fields, inputs, Constructions(elements, layers, spectra)).complete_pair()
    lining = calculated_lining("lining", "lining", lining_mass, lining_cavity_mm)
    screed = calculated_screed("floating floor", "wet screed", screed_mass, screed_stiffness)
    rows: Grid = [
        [g.change, g.airborne, g.impact] for g in design.ranked_gains(pair, extra_mm / 1000, lining, screed, rank_by)
    ]
    return rows + [[None] * 3 for _ in range(design.MOST_CHANGES - len(rows))]


@worksheet_function(
    "Thicknesses of 50-600 mm are tried in steps of 5 mm",
    _THIS_ADD_IN,
    Example(
        f'"own",{OWN_RULE},0,{_LONE_WALL}',
        "The separating element is given by a measured spectrum, so its thickness cannot be varied.",
        column=2,
    ),
)
def least_thickness(
    requirement: RuleName,
    requirements: RuleTable,
    safety_margin: Annotated[
        float, Arg("Margin to keep beyond the limit", lambda v: 0.0 if is_blank(v) else scalars.SAFETY_MARGIN(v))
    ],
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
) -> list[Any]:
    """The least thickness of the separating element that meets a requirement, in mm (n/a if none), and why."""
    pair = _read(fields, inputs, Constructions(elements, layers, spectra)).complete_pair()
    thickness, finding = design.least_thickness(pair, find_requirement(requirement, requirements), safety_margin)
    return [thickness or math.nan, finding]


@worksheet_function(
    "Each row is calculated as room_pair.xlsx calculates it",
    _THIS_ADD_IN,
    Example(_LONE_WALL, "54", column=2),
    is_rating=True,
    sees_errors=True,
)
def room_pairs(
    fields: Fields,
    inputs: Annotated[Grid, Arg("One row per room pair; a bad row spoils no other", as_grid)],
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    requirements: RuleTable = _NO_RULES,
    requirement: Annotated[str, Arg("The rule for rows that name none", read_name)] = "",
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
