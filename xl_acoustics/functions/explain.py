"""A call in words."""

from typing import Annotated, Any

from xl_acoustics.calc.models import NORDIC
from xl_acoustics.cells.results import to_cells
from xl_acoustics.cells.scalars import Choice
from xl_acoustics.cells.text import shown
from xl_acoustics.cells.values import first_error
from xl_acoustics.errors import InputError, NotMeasuredError
from xl_acoustics.functions.registry import REGISTRY, Arg, Example, Function, collecting_remarks, worksheet_function
from xl_acoustics.project import format_1

FunctionName = Annotated[Function, Arg("Name of a function, in quotes", lambda value: Choice(REGISTRY)(value))]
Argument = Annotated[Any, Arg("The arguments of the call", lambda value: value)]


@worksheet_function(
    "The call is made again, and described",
    "This add-in",
    Example(
        '"R_MASS","concrete",0.2',
        "R_MASS fails. thickness_mm: 0.2 is outside 3 to 2000 mm. Were metres meant? Give millimetres",
    ),
    sees_errors=True,
    is_advice=True,
)
def explain(name: FunctionName, *arguments: Argument) -> str:
    """A call's equation, source, key intermediate values and validity notes, or why it fails."""
    described = [f"{name.signature}: {name.summary}", f"Equation: {name.equation}.", f"Source: {name.source}."]
    if not arguments and not all(parameter.optional for parameter in name.parameters):
        return " ".join(described)
    for place, argument in enumerate([] if name.sees_errors else arguments):
        if error := first_error([argument]):
            parameter = name.parameters[min(place, len(name.parameters) - 1)]
            return f"{name.name} fails. {parameter.name}: a cell holds an error ({error.code}), which is passed on"
    with collecting_remarks() as remarks:
        try:
            cells = to_cells(name.evaluate(arguments), name.is_rating)
        except InputError as error:
            return f"{name.name} fails. {error}"
    if len(cells) * len(cells[0]) == 1:
        described.append(f"Result: {shown(cells[0][0])}.")
    notes = [f"{describe()}." for describe in remarks.notes]
    return " ".join([*described, *notes, *(f"Warning: {text.rstrip('.')}." for text in remarks.warnings)])


@worksheet_function("The call is made again", "This add-in", Example('"R_MASS","concrete",200', "ok"), is_advice=True)
def check_call(name: FunctionName, *arguments: Argument) -> str:
    """ok, or what is wrong with a call: text that starts with Error or Warning."""
    with collecting_remarks() as remarks:
        try:
            result = name.evaluate(arguments)
        except InputError as error:
            return f"{'Warning' if isinstance(error, NotMeasuredError) else 'Error'}: {error}"
    # Only the element workbook of format 1 checks this call, and it takes the result for a ΔR.
    if name.name == "DL_FLOATING" and result.max() > NORDIC.most_screed_dr:
        remarks.warnings.append(f"{format_1.UPGRADE} and lack this: {format_1.SCREED_LIMIT}")
    return f"Warning: {'; '.join(remarks.warnings)}" if remarks.warnings else "ok"
