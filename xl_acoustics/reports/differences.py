"""What differs between the inputs of several room pairs.

The comparison goes by the workbooks' own list of inputs, so that none is forgotten.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import name_key, number_readings
from xl_acoustics.cells.values import CellError, is_blank
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import cells_in
from xl_acoustics.functions.registry import call_from_cells
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.reports.constructions import exact
from xl_acoustics.reports.pair_facts import pair_facts, parts_by_input, with_like_halves_joined
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.verdicts import rule_title
from xl_acoustics.reports.words import NO_FIGURE, Words

_OF_PROJECT = "project_"
_QUANTITY = "Quantity"  # the heading that, with the name, tells a table's rows apart
_Cells = dict[str, Any]  # a table's row, by heading


def differences(words: Words, sources: Sequence[Source], stated: Sequence[str] = ()) -> list[list[str]]:
    """Return rows of a label and a text for each variant. `stated` are inputs that the report shows elsewhere."""
    described = _described(words, sources)
    rows = with_like_halves_joined(words, {part: texts for part, texts in described.items() if len(set(texts)) > 1})
    parts = parts_by_input(words) | {"model": words("model"), "requirement": words("requirement")}
    inputs = {name: area for source in sources for name, area in _inputs(source).items() if name not in stated}
    for name, area in inputs.items():
        if area.size > 1:
            rows += _table_rows(words, sources, name)
            continue
        values = [_as_read(source, name) for source in sources]
        keys = values if name.startswith(_OF_PROJECT) else list(map(_key, values))
        if not _tells_apart(described.get(parts.get(name, ""), [""] * len(sources)), keys):
            rows.append([_label(words, sources[0], name, area), *(_shown(words, value) for value in values)])
    return rows


def _label(words: Words, source: Source, name: str, area: Area) -> str:
    """Return an input's label: in the report's language if that has it, and otherwise as the workbook has it."""
    if words.term(name) != name:
        return words.term(name)
    if name in FIELDS:
        return words.quoted(FIELDS[name].label)
    return words.quoted(read_name(source.calculation.values[area.sheet].get((area.top, 1))) or name)


def _inputs(source: Source) -> dict[str, Area]:
    return fingerprint.input_areas(source.calculation.book)


def _described(words: Words, sources: Sequence[Source]) -> dict[str, list[str]]:
    """Return, by part, each variant's description in the report's words."""
    texts: dict[str, list[str]] = {}
    for source in sources:
        facts = [*pair_facts(words, source), (words("model"), words.term(source["used_model"], "model"), "")]
        for part, what, properties in (*facts, (words("requirement"), rule_title(words, source["rule_name"]), "")):
            texts.setdefault(part, []).append(f"{what}\n{properties}".strip() if what else NO_FIGURE)
    return texts


def _tells_apart(texts: Sequence[str], keys: Sequence[Hashable]) -> bool:
    """Tell whether any two variants whose keys differ also have different texts."""
    return len(set(zip(texts, keys, strict=True))) == len(set(texts))


def _as_read(source: Source, name: str) -> Any:
    """Return an input as it is read: a blank as its default, and a choice in its one spelling."""
    cell = source[name] if name in _inputs(source) else None
    if name.startswith(_OF_PROJECT):
        return source.date(name) if name == "project_date" else read_name(cell)
    read = call_from_cells("INPUT_READ", [name, cell])[0][0]
    return cell if isinstance(read, CellError) else read


def _key(cell: Any) -> Hashable:
    """Return a key that is equal for cells that are read alike."""
    if is_blank(cell):
        return None
    if isinstance(cell, str):
        return next(iter(number_readings(cell)), name_key(cell))
    return cell


def _shown(words: Words, cell: Any) -> str:
    if is_blank(cell):
        return NO_FIGURE
    return exact(words, cell) if isinstance(cell, float) else words.term(cell) if cell in MATERIALS else str(cell)


def _table(source: Source, name: str) -> dict[Hashable, _Cells]:
    """Return a table's filled rows, by what names them."""
    area = _inputs(source).get(name)
    if area is None:
        return {}
    rows_above = (cells_in(source.calculation.values, area.row(at))[0] for at in (-1, -2))
    titles = next(row for row in rows_above if not all(map(is_blank, row)))  # an empty row may lie under the headings
    headings = [f"{title:g} Hz" if isinstance(title, float) else read_name(title) for title in titles]
    table: dict[Hashable, _Cells] = {}
    for row in source.grid(name):
        if not all(map(is_blank, row)):
            cells = dict(zip(headings, row, strict=True))
            key: Hashable = (name_key(read_name(row[0])), _key(cells.get(_QUANTITY)))
            while key in table:  # a name that is given twice
                key = (key,)
            table[key] = cells
    return table


def _table_rows(words: Words, sources: Sequence[Source], name: str) -> Iterator[list[str]]:
    """Yield a row for each of the table's rows that differs, with the cells that do."""
    tables = [_table(source, name) for source in sources]
    for key, sample in {key: cells for table in tables for key, cells in table.items()}.items():
        rows = [table.get(key, {}) for table in tables]
        headings = dict.fromkeys(heading for row in rows for heading in row)
        differing = [heading for heading in headings if len({_key(row.get(heading)) for row in rows}) > 1]
        if not differing:
            continue
        label = f"{words('changed data')} {read_name(next(iter(sample.values())))}"
        if not is_blank(sample.get(_QUANTITY)):
            label += f" ({sample[_QUANTITY]})"
        yield [label, *(_listed(words, row, differing) for row in rows)]


def _listed(words: Words, row: _Cells, headings: Sequence[str]) -> str:
    """Return a row's cells with their headings, but not the name and the quantity, which its label has."""
    filled = [heading for heading in headings if not is_blank(row.get(heading))]
    shown = [heading for heading in filled if heading not in (next(iter(row)), _QUANTITY)] or filled
    cells = (f"{words.phrases(heading, 'column')}: {_shown(words, row[heading])}" for heading in shown)
    return "; ".join(cells) or NO_FIGURE
