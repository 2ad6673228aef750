"""Checks and design help that take a whole facade, quick estimate or element."""

from collections.abc import Callable
from typing import Annotated, Any

from xl_acoustics.calc.requirements import NOT_MET
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.values import CellError, Grid, as_grid, flat
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Elements, Products, RuleTable, Spectra
from xl_acoustics.functions.registry import Arg, Example, worksheet_function
from xl_acoustics.functions.room_pairs import Inputs, finding_rows
from xl_acoustics.messages import Message
from xl_acoustics.old_formats import format_3
from xl_acoustics.project import catalogue
from xl_acoustics.project.constructions import Constructions, table_warnings
from xl_acoustics.project.element_remarks import element_messages
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.facades.facade import Facade, read_facade
from xl_acoustics.project.facades.parts import AREA, VENT, WINDOW
from xl_acoustics.project.facades.remarks import facade_messages
from xl_acoustics.project.quick.remarks import quick_estimate_messages
from xl_acoustics.project.requirement_table import NO_RULES
from xl_acoustics.project.suggestions import lightest

_WEIGHED = "Inputs are held against real buildings. A doubt is a warning only where it could turn the verdict"
_CONVENTION = "A convention of this add-in"
# 10 m² of Rw + Ctr = 33 before 31.25 m³ let 68 + 3 − 33 = 38 dB in, so the limit of 35 takes 36.
_GLASS_WALL = (
    '{"receiving_volume","outdoor_LA","indoor_limit","facade_shape"},{31.25,68,35,0},{"front","glass",10,"window"},'
    '"","","",{"glass","R",38,-2,-5}'
)
NONE_WOULD_DO, MARK_THE_WINDOWS = "none would do", "say which parts are windows"

Names = Annotated[list[str], Arg("Defined names of the template", lambda value: [*map(read_name, flat(value))])]
PartsTable = Annotated[Grid, Arg("The table of parts, without its header", as_grid)]
Outdoors = Annotated[Any, Arg("The outdoor spectrum, if there is one", as_grid)]


def _facade_tables(elements: Any, spectra: Any, products: Any) -> Constructions:
    """Read a facade's tables. It has no layers, and is calculated in octaves where its data are."""
    return Constructions(elements, None, spectra, products, keeps_octaves=True)


def _rows(messages: Callable[[], list[Message]]) -> Grid:
    """Return the rows of findings. An input that cannot be read is left to the step that uses it, which names it."""
    try:
        return finding_rows(messages())
    except InputError:
        return finding_rows([])


@worksheet_function(
    _WEIGHED,
    _CONVENTION,
    Example(
        _GLASS_WALL.replace("35,0}", "35,10}"),
        "Warning: Shape term: 10 dB is outside the -1 to 7 dB of a facade's shape term",
    ),
    sees_errors=True,
    is_advice=True,
)
def facade_findings(
    fields: Names,
    inputs: Inputs,
    parts: PartsTable,
    outdoor: Outdoors = None,
    elements: Elements = None,
    spectra: Spectra = None,
    products: Products = None,
    requirements: RuleTable = NO_RULES,
) -> Grid:
    """A facade's problems, laid out as by PAIR_FINDINGS."""
    entered, constructions = Entered(fields, inputs), _facade_tables(elements, spectra, products)
    try:
        facade = read_facade(entered, parts, outdoor, constructions, requirements)
        found = [*format_3.outdated_facade(fields, facade), *facade_messages(facade, entered)]
    except InputError as error:
        return finding_rows([Message.of_error(error), *table_warnings(constructions, besides=[error])])
    return finding_rows([*table_warnings(constructions), *found])


def _least_in_cell(facade: Facade, kind: str, least: int | str | None) -> Any:
    """Return a least rating as a cell shows it. `least` is a verdict where none passes, and None if none was sought."""
    if not any(facade.outcomes):
        return CellError("#N/A", "there is no limit")
    unsaid = (part for part in facade.parts if part.kind == AREA and not part.typed.has("kind"))
    is_open = not facade.has(WINDOW) and any(part.data is not None for part in unsaid)
    if not facade.has(kind):
        return MARK_THE_WINDOWS if is_open and kind == WINDOW else CellError("#N/A", f"there is no {kind}")
    if isinstance(least, int):
        return least
    if least != NOT_MET:
        return CellError("#N/A", "the verdict cannot be told")
    return MARK_THE_WINDOWS if is_open else NONE_WOULD_DO


@worksheet_function(
    "All parts of a kind get one rating + term in whole dB, each keeping its curve, until every limit is met. "
    "Together, the windows and the vents each take half of what the other parts leave",
    _CONVENTION,
    Example(_GLASS_WALL, "36"),
    is_advice=True,
)
def least_parts(
    fields: Names,
    inputs: Inputs,
    parts: PartsTable,
    outdoor: Outdoors = None,
    elements: Elements = None,
    spectra: Spectra = None,
    products: Products = None,
    requirements: RuleTable = NO_RULES,
    together: Annotated[bool, Arg("Whether both kinds change at once, no unless given", scalars.FLAG)] = False,
) -> Grid:
    """The least windows and the least vents that would do, a row each: their rating + Ctr, + C, and alone, dB."""
    constructions = _facade_tables(elements, spectra, products)
    facade = read_facade(Entered(fields, inputs), parts, outdoor, constructions, requirements)
    kinds = [kind for kind in (WINDOW, VENT) if facade.has(kind)]
    by_term = [
        facade.least_together(term) if together else {kind: facade.least(kind, term) for kind in kinds}
        for term in ("Ctr", "C", "")
    ]
    return [[_least_in_cell(facade, kind, least.get(kind)) for least in by_term] for kind in (WINDOW, VENT)]


@worksheet_function(
    "The whole facade is calculated from its inputs, apart from the workbook's steps",
    "EN 12354-3; DIN 4109-2 (both second-hand)",
    Example(_GLASS_WALL, "38", column=2),
    is_advice=True,
)
def facade_results(
    fields: Names,
    inputs: Inputs,
    parts: PartsTable,
    outdoor: Outdoors = None,
    elements: Elements = None,
    spectra: Spectra = None,
    products: Products = None,
    requirements: RuleTable = NO_RULES,
) -> list[Any]:
    """A facade's R′w, D2m,nT,w, indoor LA and R′w by DIN 4109-2 in a row, dB."""
    constructions = _facade_tables(elements, spectra, products)
    facade = read_facade(Entered(fields, inputs), parts, outdoor, constructions, requirements)
    return [facade.rating("R'w"), facade.rating("D2m,nT,w"), facade.indoor_level, facade.din_rating]


@worksheet_function(
    "Each whole window, or each vent, of the catalogue is tried in the place of all parts of that kind",
    _CONVENTION,
    Example(_GLASS_WALL, "there is no vent", row=2),
    is_advice=True,
)
def facade_suggestions(
    fields: Names,
    inputs: Inputs,
    parts: PartsTable,
    outdoor: Outdoors = None,
    elements: Elements = None,
    spectra: Spectra = None,
    products: Products = None,
    requirements: RuleTable = NO_RULES,
) -> Grid:
    """The lightest windows and the least vents of the catalogue that would do, a row each."""
    constructions = _facade_tables(elements, spectra, products)
    facade, rows = read_facade(Entered(fields, inputs), parts, outdoor, constructions, requirements), []
    for kind in (WINDOW, VENT):
        entries = (entry for entry in catalogue.of_kind(kind) if not constructions.has_own(entry.id))
        if not facade.has(kind):
            rows.append([f"there is no {kind}"])
        elif not any(facade.outcomes):
            rows.append(["there is no limit to meet"])
        else:
            rows.append([lightest({entry: facade.verdict_with_entry(kind, entry) for entry in entries})])
    return rows


@worksheet_function(
    _WEIGHED,
    _CONVENTION,
    Example(
        '{"sep_length"},{45}',
        "Warning: Length of the separating element: 45 m is outside the 0.7 to 30 m of a room's side",
    ),
    sees_errors=True,
    is_advice=True,
)
def quick_findings(fields: Names, inputs: Inputs, requirements: RuleTable = NO_RULES) -> Grid:
    """A quick estimate's problems, from its inputs and workings, laid out as by PAIR_FINDINGS."""

    def messages() -> list[Message]:
        entered = Entered(fields, inputs)
        outdated = format_3.outdated_estimate(fields, entered, requirements)
        return [*outdated, *quick_estimate_messages(entered, requirements)]

    return _rows(messages)


@worksheet_function(
    _WEIGHED,
    _CONVENTION,
    Example('{"screed"},{"dry"}', "Note: Not used: screed: there is no floating floor"),
    sees_errors=True,
    is_advice=True,
)
def element_findings(fields: Names, inputs: Inputs, requirements: RuleTable = NO_RULES) -> Grid:
    """One construction's problems, from its inputs and workings, laid out as by PAIR_FINDINGS."""
    return _rows(lambda: element_messages(Entered(fields, inputs), requirements))
