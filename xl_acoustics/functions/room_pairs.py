"""Functions that take a whole room pair as a table of inputs."""

import math
import textwrap
from typing import Annotated, Any

from xl_acoustics.calc import design, validity
from xl_acoustics.cells import scalars
from xl_acoustics.cells.values import CellError, Grid, flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import SafetyMargin
from xl_acoustics.functions.lookups import Elements, Layers, Spectra
from xl_acoustics.functions.registry import Arg, Example, warn, worksheet_function
from xl_acoustics.functions.requirements import RuleName, RuleTable
from xl_acoustics.project.constructions import Constructions, calculated_lining, calculated_screed
from xl_acoustics.project.pair_inputs import PairReader, Reading, as_read, field_name
from xl_acoustics.project.rules import NO_RULES, OWN_RULE, find_requirement

THIS_ADD_IN = "The room-pair calculation of this add-in"
CHECK_ROWS, _CHECK_WIDTH = 30, 150
_EXAMPLE_FIELDS = ("direction", "sep_length", "sep_width", "source_depth", "receiving_depth", "sep_element")
LONE_WALL = '{"' + '","'.join(_EXAMPLE_FIELDS) + '"},{"horizontal",4,3,4,4,"wall"},{"wall","wall-steel-122","",40}'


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
    THIS_ADD_IN,
    Example(LONE_WALL, "4", row=2),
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
    THIS_ADD_IN,
    Example(LONE_WALL, "warning"),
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


@worksheet_function("Every row is read", THIS_ADD_IN, Example('{"wall","concrete",-1}', "warning"), sees_errors=True)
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
    THIS_ADD_IN,
    Example(LONE_WALL + ',"",""', "Separating element, source side: lining"),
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
    THIS_ADD_IN,
    Example(
        f'{LONE_WALL},"","","own",{OWN_RULE}',
        "The separating element is given by a measured spectrum, so its thickness cannot be varied.",
        column=2,
    ),
)
def least_thickness(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    requirement: RuleName = "",
    requirements: RuleTable = NO_RULES,
    safety_margin: SafetyMargin = 0,
) -> list[Any]:
    """The least thickness of the separating element that meets a requirement, in mm (n/a if none), and why."""
    pair = _read(fields, inputs, Constructions(elements, layers, spectra)).complete_pair()
    thickness, finding = design.least_thickness(pair, find_requirement(requirement, requirements), safety_margin)
    return [thickness or math.nan, finding]
