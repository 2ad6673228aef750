"""One room pair as a workbook gives it: read once, however many functions ask about it."""

from functools import cached_property
from typing import Any

from xl_acoustics.calc.rooms import RoomPair
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.errors import InputError
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.inputs import PairReader
from xl_acoustics.project.pairs.remarks import Judged
from xl_acoustics.project.pairs.unused import unused_inputs
from xl_acoustics.project.remarks import Kind, Remark, Said, said
from xl_acoustics.project.requirement_table import find_requirement


class EnteredPair:
    def __init__(self, fields: Any, inputs: Any, *tables: Any) -> None:
        if len(fields) != len(inputs):
            raise InputError(f"inputs: has {len(inputs)} cells for {len(fields)} fields")
        self.constructions = Constructions(*tables)
        self.reading = PairReader(self.constructions).read(zip(fields, inputs, strict=True))

    @property
    def pair(self) -> RoomPair:
        return self.reading.complete_pair()

    @cached_property
    def batch(self) -> Batch:
        return Batch([self.pair])

    def said(self, requirement: str, rules: NamedTable, safety_margin: float) -> list[Said]:
        """Errors, then warnings, then notes."""
        found = [Remark(Kind.ERROR, text) for text in self.reading.problems]
        for text in self.constructions.problems():
            if not any(text.split(": ", 1)[1] in cause for cause in self.reading.errors.values()):
                found.append(Remark(Kind.ERROR if "holds an error" in text else Kind.FAULT, text))
        try:
            rule = find_requirement(requirement, rules)
        except InputError as error:
            rule = find_requirement("", rules)
            found.append(Remark(Kind.ERROR, str(error)))
        if self.reading.pair is None:
            return said(found, {})
        return Judged(self.batch, 0, rule, safety_margin).said([*unused_inputs(self.reading), *found])


_LATEST: dict[str, EnteredPair] = {}


def entered_pair(fields: list[str], inputs: list[Any], *tables: Any) -> EnteredPair:
    key = repr((fields, inputs, tables))  # unlike equality, this tells TRUE from 1
    entered = _LATEST.get(key) or EnteredPair(fields, inputs, *tables)
    _LATEST.clear()
    _LATEST[key] = entered
    return entered
