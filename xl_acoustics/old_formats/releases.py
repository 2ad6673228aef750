"""The formats that were released before today's, and how their inputs become today's."""

import json
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from xl_acoustics.cells.text import name_key
from xl_acoustics.cells.values import is_blank
from xl_acoustics.old_formats import facade_2
from xl_acoustics.project import requirement_table

Values = dict[str, Any]  # each input's cells, by its defined name
Conversion = Callable[[Values], Iterator[str]]  # changes them in place, and says what the user should know of that


def _complete_rules(values: Values) -> Iterator[str]:
    """Give each published rule the columns that its table lacked."""
    table = requirement_table.read_rules(values.get("requirements"))
    for row in (row for name in table.names for row in table.all_named(name)):
        values["requirements"][row.number - 1] = list(requirement_table.with_scope(row).cells.values())
    return iter(())


def _add_later_rules(values: Values) -> Iterator[str]:
    if rows := values.get("requirements"):
        known = {name_key(name) for name in requirement_table.read_rules(rows).names}
        last = max((number for number, row in enumerate(rows, 1) if not all(map(is_blank, row))), default=0)
        later = [list(rule) for rule in requirement_table.PUBLISHED_REQUIREMENTS if name_key(str(rule[0])) not in known]
        values["requirements"] = rows[:last] + later
    return iter(())


def _mark_unsure_weightings(values: Values) -> Iterator[str]:
    """Give a code to each measurement whose weighting is in doubt, which format 3 told by its remark's words."""
    for row in values.get("measurements") or []:
        row += [None, "weighting?" if "weighting for sure" in str(row[6]) else None]
    return iter(())


CONVERSIONS: dict[int, tuple[Conversion, ...]] = {
    1: (_complete_rules, _add_later_rules),
    2: (_complete_rules, _add_later_rules, facade_2.write_down_windows),
    3: (_complete_rules, _add_later_rules, _mark_unsure_weightings),
}


@cache
def layouts(format_version: int) -> dict[str, Any]:
    """Return the `layout_of` each template, as it was released in this format."""
    return json.loads((Path(__file__).parent / "layouts" / f"{format_version}.json").read_text(encoding="utf-8"))
