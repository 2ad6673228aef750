"""Why today's template gives another result than a workbook of format 1 with the same inputs."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from xl_acoustics.calc.measurement import SMALL_ROOM_VOLUME
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.values import flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.project import format_1
from xl_acoustics.project.building import given_in
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pair_inputs import FIELDS, PairReader, field_name
from xl_acoustics.project.rules import find_requirement, requirement_table


def pairs_of_building(values: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    return given_in(
        ["" if is_blank(cell) else field_name(cell) for cell in flat(values["pair_columns"])], values["pairs"]
    )


def reasons(template: str, values: Mapping[str, Any]) -> Iterator[str]:
    single = {name: flat(value)[0] for name, value in values.items()}
    found, rule_names = [], [single.get("requirement")]
    with suppress(InputError):  # a workbook with bad input has no results to differ
        if template in ("room_pair", "building"):
            pairs = (
                pairs_of_building(values) if template == "building" else [{name: single.get(name) for name in FIELDS}]
            )
            reader = PairReader(Constructions(values["elements"], values["layers"], values["spectra"]))
            read = (reader.read(pair.items()).pair for pair in pairs if pair)
            found += [text for pair in read if pair for text in format_1.corrections(pair)]
            rule_names += [pair.get("requirement") for pair in pairs]
        for name in rule_names:
            rule = find_requirement(read_name(name), requirement_table(values["requirements"]))
            if rule.applies_to:
                margins = ", and its margins for a prediction are applied" if template != "field_test" else ""
                found.append(f"'{name}' is for {rule.applies_to} only{margins}")
    if template == "building":
        found.append("remarks follow today's checks, and name a model under which a verdict would differ")
    if template == "room_pair":
        found.append("Design tries only what the element models were checked on")
    if template == "element" and not is_blank(single["screed_mass"]):
        found.append(format_1.SCREED_LIMIT)
    if template == "quick_estimate" and not is_blank(single["screed_mass"]):
        found.append("from 178 Hz, a layer's resonance counts as its third-octave band")
    if any(
        isinstance(volume, float) and SMALL_ROOM_VOLUME <= volume < 25
        for name, volume in single.items()
        if "volume" in name
    ):
        found.append("corner levels count under 25 m³ to the nearest m³")
    return iter(dict.fromkeys(found))
