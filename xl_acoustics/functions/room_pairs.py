"""Functions that take a whole room pair, or a whole building, as tables of inputs."""

import math
from functools import lru_cache
from typing import Annotated, Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.requirements import overall_verdict
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.values import Grid, as_grid, flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Elements, Layers, Products, RuleName, RuleTable, SafetyMargin, Spectra
from xl_acoustics.functions.catalogue import ENTRY_ROWS, entry_rows
from xl_acoustics.functions.registry import Arg, Example, keep, warn_of, worksheet_function
from xl_acoustics.functions.requirements import scatter_rows
from xl_acoustics.messages import Level, Message
from xl_acoustics.old_formats import format_3, room_pair_2
from xl_acoustics.project import catalogue, limits
from xl_acoustics.project.choices import LOW_BANDS
from xl_acoustics.project.constructions import Constructions, calculated_lining, calculated_screed, table_warnings
from xl_acoustics.project.labels import sheet_text
from xl_acoustics.project.library import is_none
from xl_acoustics.project.pairs import design, scatter
from xl_acoustics.project.pairs.batch import DIN_DESCRIPTORS
from xl_acoustics.project.pairs.bounds import SIGNS
from xl_acoustics.project.pairs.building import (
    FOR_THE_TEMPLATE,
    JUDGED_COLUMNS,
    LEADING_COLUMNS,
    MORE_REMARKS,
    PAIR_COLUMNS,
    WORD_COLUMNS,
    as_row,
    entered_building,
    given_in,
    in_order_of_margin,
)
from xl_acoustics.project.pairs.entered_pair import entered_pair
from xl_acoustics.project.pairs.inputs import field_name
from xl_acoustics.project.pairs.places import published_names
from xl_acoustics.project.pairs.suggestions import suggestions
from xl_acoustics.project.requirement_table import NO_RULES, OWN_RULE, find_requirement

THIS_ADD_IN = "The room-pair calculation of this add-in"
_EXAMPLE_FIELDS = ("direction", "sep_length", "sep_width", "source_depth", "receiving_depth", "sep_element")
LONE_WALL = '{"' + '","'.join(_EXAMPLE_FIELDS) + '"},{"horizontal",4,3,4,4,"wall"},{"wall","wall-steel-122","",40}'
_LONE_CONCRETE = LONE_WALL.replace('"wall-steel-122","",40', '"concrete",200')


FINDING_ROWS = 20


def finding_rows(messages: list[Message]) -> Grid:
    """Return the messages as a column of FINDING_ROWS texts."""
    warn_of(each.words for each in messages if each.level is Level.WARNING)
    messages = [part for each in messages for part in each.in_cells(sheet_text)]
    keep(messages)
    if len(messages) > FINDING_ROWS:
        messages, counted = messages[: FINDING_ROWS - 1], tuple(messages[FINDING_ROWS - 1 :])
        text = f"… and {len(counted)} more, which Acoustics > Audit lists"
        messages.append(Message(counted[0].level, text, counted=counted))
        keep(messages[-1:])
    return [[sheet_text(each)] for each in messages] + [[None] for _ in range(FINDING_ROWS - len(messages))]


def _low_bands(cell: Any) -> str:
    return "" if is_none(read_name(cell)) else LOW_BANDS(cell)


def _field_names(value: Any) -> list[str]:
    return list(_as_fields(*flat(value)))


@lru_cache(maxsize=4)
def _as_fields(*cells: Any) -> tuple[str, ...]:
    names = ["" if is_blank(cell) else field_name(cell) for cell in cells]
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"{repeated[0]} is given twice")
    return tuple(names)


Fields = Annotated[list[str], Arg("Names of the inputs, as defined in room_pair.xlsx", _field_names)]
Inputs = Annotated[list[Any], Arg("Their values, in the same order", flat)]


@worksheet_function(
    "Every input is read, and held against its method's range and against real buildings",
    THIS_ADD_IN,
    Example(LONE_WALL, "Warning: Impact: the source room has no floor (flank 1), so there is no L′n", row=2),
    sees_errors=True,
    is_advice=True,
)
def pair_findings(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
    requirement: RuleName = "",
    requirements: RuleTable = NO_RULES,
    safety_margin: SafetyMargin = 0,
) -> Grid:
    """A room pair's problems in a column of 20: texts that start with Error, Warning or Note."""
    entered = entered_pair(fields, inputs, elements, layers, spectra, products)
    outdated = []
    if entered.reading.pair:
        outdated = room_pair_2.outdated(fields, entered.pair)
        outdated += format_3.outdated_pair(fields, entered.pair, requirement, requirements)
    return finding_rows([*outdated, *entered.messages(requirement, requirements, safety_margin)])


@worksheet_function(
    "Every row is read",
    THIS_ADD_IN,
    Example('{"","concrete",200}', "Warning: Elements table, row 1: it has no usable name"),
    sees_errors=True,
    is_advice=True,
)
def table_findings(
    elements: Elements, layers: Layers = None, spectra: Spectra = None, products: Products = None
) -> Grid:
    """Problems in the tables of constructions, laid out as by PAIR_FINDINGS."""
    return finding_rows(table_warnings(Constructions(elements, layers, spectra, products)))


@worksheet_function(
    "The pair is calculated again in each element model",
    THIS_ADD_IN,
    Example(LONE_WALL, "54", row=3, column=2),
    is_rating=True,
    is_advice=True,
)
def pair_models(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
    requirement: RuleName = "",
    requirements: RuleTable = NO_RULES,
    safety_margin: SafetyMargin = 0,
) -> Grid:
    """A row for each element model: its name, R′w (diagonally Dn,w), L′n,w, the two margins, and the verdict."""
    own, rule = (
        entered_pair(fields, inputs, elements, layers, spectra, products).batch,
        find_requirement(requirement, requirements),
    )
    airborne = "Dn,w" if own.pairs[0].direction == rooms.DIAGONAL else "R'w"
    rows = []
    for name, model in MODELS.items():
        batch = own.in_model(model)
        outcomes = batch.judge(0, rule, safety_margin)
        margins = (outcome.margin if outcome else None for outcome in outcomes)
        rows.append([name, batch.rating(0, airborne), batch.rating(0, "L'n,w"), *margins, overall_verdict(outcomes)])
    return rows


@worksheet_function(
    "The pair is taken as the inputs of a quick estimate, and calculated as that template's sheet DIN is. "
    "Acoustics > Open as a DIN estimate shows every step",
    "DIN 4109-2:2018 (second-hand)",
    # 30.9 lg 460 − 22.2
    Example(f'{_LONE_CONCRETE},"","","","DIN",{{"DIN","R\'w",53,"","","","","","",2,"","","","","DIN"}}', "60.1"),
    is_advice=True,
)
def pair_din(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
    requirement: RuleName = "",
    requirements: RuleTable = NO_RULES,
) -> Grid:
    """R′w, Dn,w, DnT,w, L′n,w and L′nT,w in a column, where a rule is judged by DIN 4109-2; otherwise n/a."""
    batch = entered_pair(fields, inputs, elements, layers, spectra, products).batch
    found = batch.din_ratings(0, find_requirement(requirement, requirements))
    return [[found.get(descriptor, math.nan)] for each in DIN_DESCRIPTORS.values() for descriptor in each]


@worksheet_function(
    "As SCATTER, for a pair like those that were compared: aligned, with four flanks, and no solid timber or estimates",
    "NT TR 425 tables 4.1 and 4.2",
    Example(LONE_WALL, "none: field tests were not compared for such a pair", column=4),
    is_advice=True,
)
def pair_scatter(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
) -> Grid:
    """Published scatter for this pair's airborne and impact sound, laid out as by SCATTER."""
    batch = entered_pair(fields, inputs, elements, layers, spectra, products).batch
    found = scatter.pair_scatter(batch.pairs[0], batch.rating(0, "R'w"))
    return scatter_rows(found, "none: field tests were not compared for such a pair")


@worksheet_function(
    "The pair is calculated again with each change alone, and rated in 0.1 dB steps",
    THIS_ADD_IN,
    Example(_LONE_CONCRETE, "Separating element, source side: lining"),
    is_advice=True,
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
    screed_stiffness: Annotated[float, Arg("Stiffness under it, 10 unless given", catalogue.STIFFNESS)] = 10,
    rank_by: Annotated[bool, Arg("airborne unless given", scalars.Choice({"airborne": False, "impact": True}))] = False,
    products: Products = None,
) -> Grid:
    """Single changes to a room pair, best first, in 19 rows: the change, and its gains in R′w and L′n,w in dB."""
    pair = entered_pair(fields, inputs, elements, layers, spectra, products).pair
    warn_of(
        limits.lining_faults(lining_mass, lining_cavity_mm),
        limits.screed_faults(screed_mass, screed_stiffness, "wet"),
        limits.screed_limits(screed_mass, screed_stiffness),
    )
    lining = calculated_lining("lining", "lining", lining_mass, lining_cavity_mm)
    screed = calculated_screed("floating floor", "wet screed", screed_mass, screed_stiffness)
    rows: Grid = [
        [g.change, g.airborne, g.impact] for g in design.ranked_gains(pair, extra_mm, lining, screed, rank_by)
    ]
    rows += [[reason, None, None] for reason in design.untried(pair, lining, screed)]
    return (rows + [[None] * 3 for _ in range(design.MOST_CHANGES)])[: design.MOST_CHANGES]


@worksheet_function(
    "The thicknesses of the material's published tables are tried, in steps of 5 mm",
    THIS_ADD_IN,
    Example(
        f'{LONE_WALL},"","","own",{OWN_RULE}',
        "The separating element is given by a measured spectrum, so its thickness cannot be varied.",
        column=2,
    ),
    is_advice=True,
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
    products: Products = None,
) -> list[Any]:
    """The least thickness of the separating element that meets a requirement, in mm (n/a if none), and why."""
    own = entered_pair(fields, inputs, elements, layers, spectra, products).batch
    thickness, finding = design.least_thickness(own, find_requirement(requirement, requirements), safety_margin)
    return [thickness or math.nan, finding]


@worksheet_function(
    "Each entry of the same kind is tried in its place, with everything else as it is",
    THIS_ADD_IN,
    Example(LONE_WALL, "the pair has none", row=2, column=2),
    is_advice=True,
)
def pair_suggestions(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
    requirement: RuleName = "",
    requirements: RuleTable = NO_RULES,
    safety_margin: SafetyMargin = 0,
) -> Grid:
    """The lightest entries of the catalogue that would do: a row each for the separating element, door and finish."""
    entered = entered_pair(fields, inputs, elements, layers, spectra, products)
    rule = find_requirement(requirement, requirements)
    return [list(each) for each in suggestions(entered.batch, rule, safety_margin, entered.constructions.has_own)]


@worksheet_function(
    "A term is a bound where a path that reaches it takes the safe estimate",
    THIS_ADD_IN,
    Example(LONE_WALL, "="),
    rests_on_words=True,
)
def pair_bounds(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
) -> list[str]:
    """The signs of a pair's airborne and impact terms from 50 Hz, in a row: ≥ and ≤ for bounds, and otherwise =."""
    bounds = entered_pair(fields, inputs, elements, layers, spectra, products).batch.bounds(0)
    return [sign if is_bound else "=" for sign, is_bound in zip(SIGNS, bounds, strict=True)]


@worksheet_function("Every input is read", THIS_ADD_IN, Example(LONE_WALL, "wall-steel-122"), rests_on_words=True)
def pair_entries(
    fields: Fields,
    inputs: Inputs,
    elements: Elements,
    layers: Layers = None,
    spectra: Spectra = None,
    products: Products = None,
) -> Grid:
    """What a room pair takes from the catalogue, laid out as by CATALOGUE_ENTRIES, in 20 rows."""
    pair = entered_pair(fields, inputs, elements, layers, spectra, products).pair
    return entry_rows(published_names(pair), ENTRY_ROWS)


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
    products: Products = None,
    in_words: Annotated[
        bool, Arg("Whether to add the two limiting paths in words, no unless given", scalars.FLAG)
    ] = False,
    all_remarks: Annotated[
        bool, Arg("Whether to add the other remarks, the bounds and the entries in use; no unless given", scalars.FLAG)
    ] = False,
    low_bands: Annotated[str, Arg("For rows that leave it blank", _low_bands)] = "",
    as_judged: Annotated[
        bool, Arg("Whether to add what is judged, and the pairs by margin; no unless given", scalars.FLAG)
    ] = False,
) -> Grid:
    """A row per pair: name, R′w, C, Ctr, C50-3150, DnT,w, L′n,w, CI, CI50-2500, L′nT,w, two margins, verdict, two
    chances, two limiting paths, rank from the worst, remarks."""
    if len(inputs[0]) != len(fields):
        raise InputError(f"inputs: has {len(inputs[0])} columns for {len(fields)} fields")
    tables = elements, layers, spectra, products
    building = entered_building(tables, requirement, requirements, safety_margin, low_bands)
    results = building.results(given_in(fields, inputs))
    keep(each._replace(pairs=(result["name"],)) for result in results for each in result.get("messages", ()))
    columns = (
        *(LEADING_COLUMNS if as_judged else ()),
        *PAIR_COLUMNS,
        *((*MORE_REMARKS, *FOR_THE_TEMPLATE) if all_remarks else ()),
        *(WORD_COLUMNS if in_words else ()),
        *(JUDGED_COLUMNS if as_judged else ()),
    )
    rows = [as_row(result, columns) for result in results]
    return [[*row, *more] for row, more in zip(rows, in_order_of_margin(results), strict=True)] if as_judged else rows
