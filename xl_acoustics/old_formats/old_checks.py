"""What the Checks sheet of an old workbook is told, through the calls that it happens to make."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from xl_acoustics.calc.requirements import DIN_METHOD
from xl_acoustics.cells.values import as_grid, is_blank
from xl_acoustics.messages import UPGRADE, Level, Message, Topic
from xl_acoustics.old_formats.facade_2 import read_as_format_2
from xl_acoustics.old_formats.room_pair_1 import SCREED_LIMIT
from xl_acoustics.project.facades.parts import VENT, WINDOW
from xl_acoustics.project.requirement_table import REQUIREMENT_COLUMNS, find_requirement

RUN_UPGRADE = f"choose {UPGRADE}"
NO_FINDING = ("ok", "not checked")  # how the other rows of a released Checks sheet start
_NO_RATINGS = {("Rw", ""): 0.0}  # what those templates give ASSESS, to have their rule checked


def of_call(function: str, cells: Sequence[Any], reader: Callable[[Sequence[Any]], list[Any]]) -> Iterator[Message]:
    """Yield what an older workbook is told of this call. `reader` reads its argument `cells` as the function does."""
    if function == "PART_READ":
        yield from _of_part(*reader(cells))
    elif function == "DL_FLOATING" and len(cells) == 3:
        # Only a template passes a blank as its last argument, and the element workbook takes the result for a ΔR.
        level = Level.WARNING if is_blank(as_grid(cells[2])[0][0]) else Level.NOTE
        yield _if_concerned(level, f"{SCREED_LIMIT}, which an element workbook of an older format misses")
    elif function == "ASSESS" and len(as_grid(cells[1])[0]) <= REQUIREMENT_COLUMNS.index("method"):
        name, table, ratings, *_ = reader(cells)
        if ratings == _NO_RATINGS and find_requirement(name, table).method == DIN_METHOD:
            lacks = "its method, its Dn,w under 10 m², or its rule on soft coverings"
            yield _if_concerned(Level.NOTE, f"an older quick estimate does not follow this rule in {lacks}")


def as_released(label: str, message: Message) -> Message:
    """Return a message of a released Checks sheet with its level and topic. Those words can never change."""
    if message.level is Level.ERROR and message.text.startswith("it is missing"):
        return message._replace(level=Level.MISSING)
    return message._replace(topic=Topic.ERROR_VALUE) if label == "Results" else message


def _if_concerned(level: Level, text: str) -> Message:
    return Message(level, f"{text}. If this is one, {RUN_UPGRADE}", Topic.PERHAPS_OUTDATED)


def _of_part(row: Any, elements: Any, library: Any) -> Iterator[Message]:
    part, ask = read_as_format_2(row, elements, library), f"Type yes or no beside it, or {RUN_UPGRADE}"
    if part.kind == VENT:
        if not row.has("size"):
            yield Message(Level.WARNING, f"the number of '{part.name}' is blank, and is taken as 1")
    elif not row.has("kind"):
        # A product that is named as a window very likely is one, and an element that is not very likely is a wall.
        if part.kind == WINDOW:
            yield Message(
                Level.WARNING if part.element_row else Level.NOTE,
                f"'{part.name}' is taken as a window by its name. {ask}",
            )
        elif not part.element_row:
            yield Message(Level.WARNING, f"'{part.name}' is taken as no window, by its name. {ask}")
