"""One room pair as a workbook gives it: read once, however many functions ask about it."""

from functools import cached_property
from typing import Any

from xl_acoustics.calc.rooms import RoomPair
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.errors import InputError
from xl_acoustics.project.batch import Batch
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pair_checks import pair_notes
from xl_acoustics.project.pair_inputs import PairReader, unused_warnings
from xl_acoustics.project.rules import find_requirement


class Study:
    def __init__(self, fields: Any, inputs: Any, *tables: Any) -> None:
        if len(fields) != len(inputs):
            raise InputError(f"inputs: has {len(inputs)} cells for {len(fields)} fields")
        self._constructions = Constructions(*tables)
        self.reading = PairReader(self._constructions).read(zip(fields, inputs, strict=True))

    @property
    def pair(self) -> RoomPair:
        return self.reading.complete_pair()

    @cached_property
    def batch(self) -> Batch:
        return Batch([self.pair])

    def findings(self, requirement: str, rules: NamedTable, safety_margin: float) -> list[str]:
        """Errors, then warnings, then notes; each starts with its kind."""
        errors, warnings, notes = list(self.reading.problems), list[str](), list[str]()
        for text in self._constructions.problems():
            if not any(text.split(": ", 1)[1] in cause for cause in self.reading.errors.values()):
                (errors if "holds an error" in text else warnings).append(text)
        try:
            rule = find_requirement(requirement, rules)
        except InputError as error:
            rule = find_requirement("", rules)
            errors.append(str(error))
        if self.reading.pair:
            doubts = [*self.batch.verdict_warnings(0, rule, safety_margin), *self.batch.warnings(0)]
            warnings = [*doubts, *unused_warnings(self.reading), *warnings]
            notes += pair_notes(self.pair)
        kinds = {"Error": errors, "Warning": warnings, "Note": notes}
        return [f"{kind}: {text}" for kind, texts in kinds.items() for text in texts]


_LATEST: dict[str, Study] = {}


def study_of(fields: list[str], inputs: list[Any], *tables: Any) -> Study:
    key = repr((fields, inputs, tables))  # unlike equality, this tells TRUE from 1
    study = _LATEST.get(key) or Study(fields, inputs, *tables)
    _LATEST.clear()
    _LATEST[key] = study
    return study
