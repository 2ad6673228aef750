"""A room pair's rooms, constructions and layers, in a report's words."""

from collections.abc import Iterator
from typing import Any

from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.calc.rooms import FLANKS, INSERTS, SIDES
from xl_acoustics.cells.text import name_key
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.words import Words

_SHORT = dict(zip(SIDES, ("src", "rec"), strict=True))
_MATERIALS = {name_key(name): name for name in MATERIALS}
_SPECIAL = ("Ff", "Fd", "Df", "lab_length", "alpha_far", "alpha_side1", "alpha_side2", "alpha_sep", "outer_leaf")
Fact = tuple[str, str, str]  # the part, what it is, and its properties


def _figures(words: Words, *figures: tuple[str, Any, str]) -> list[str]:
    return [
        f"{label} {words.number(round(value, 1) if value > 1 else value, unit=unit)}".strip()
        for label, value, unit in figures
        if isinstance(value, float)
    ]


def _element(words: Words, source: Source, part: str) -> tuple[str, str]:
    if not source.text(f"name_{part}"):
        return words("none"), ""
    row = source.grid("elements")[int(source[f"row_{part}"]) - 1]
    material = _MATERIALS.get(name_key(str(row[1])))
    it = {name: source[f"{name}_{part}"] for name in ("t_mm", "m_leaf", "m_second", "cavity_mm", "cL", "eta_int", "fc")}
    properties = [
        *([words.term(material)] if material else []),
        words.term(source[f"build_{part}"]),
        *_figures(
            words, ("", it["t_mm"], "mm"), ("", it["m_leaf"], "kg/m²"), (words("second leaf"), it["m_second"], "kg/m²")
        ),
        *_figures(words, (words("cavity"), it["cavity_mm"], "mm"), ("fc", it["fc"], "Hz")),
        *([] if material else _figures(words, ("cL", it["cL"], "m/s"), ("η", it["eta_int"], ""))),
        *([f"{words('from data')}: {data}"] if (data := source.text(f"data_{part}")) else []),
    ]
    return source.text(f"name_{part}"), "; ".join(properties)


def _layer(words: Words, source: Source, part: str) -> tuple[str, str]:
    name, kind = source.text(f"layer_{part}"), source.text(f"layer_type_{part}")
    mass, cavity, stiffness = (source[f"{name}_layer_{part}"] for name in "mds")
    figures = _figures(words, ("", mass, "kg/m²"), (words("cavity"), cavity, "mm"), ("s′", stiffness, "MN/m³"))
    data = source.text(f"layer_data_{part}")
    properties = [
        *([words.term(kind)] if kind not in ("", "data") else []),
        *figures,
        *([f"{words('from data')}: {data}"] if data else []),
    ]
    return ("", "") if name in ("", "none") else (name, "; ".join(properties))


def pair_facts(words: Words, source: Source) -> Iterator[Fact]:
    """The same parts for every pair; one that a pair lacks has no text."""
    number, separating = words.number, words("separating element")
    size = f"{number(source['sep_length_read'])} × {number(source['sep_width_read'], unit='m')}"
    yield words("direction"), words(source["used_direction"]), ""
    yield f"{separating}: {words('size')}", size, ""
    for side in SIDES:
        volume = f"{words('volume')} {number(source['V_receiving'], 1, 'm³')}" if side == "receiving" else ""
        yield f"{words.capital(side)}: {words('depth')}", number(source[f"{side}_depth_read"], unit="m"), volume
    yield separating, *_element(words, source, "sep")
    for side in SIDES:
        yield f"{words('layer')}, {words(side)}", *_layer(words, source, f"sep_{_SHORT[side]}")
    yield words("floor covering"), *_layer(words, source, "covering")
    yield words("whole measured"), source.text("sep_measured"), ""
    for n in INSERTS:
        yield (
            words.path(f"door or window {n}"),
            source.text(f"opening{n}_data"),
            "".join(_figures(words, ("", source[f"opening{n}_area_read"], "m²"))),
        )
    for n in INSERTS:
        yield (
            words.path(f"vent {n}"),
            source.text(f"vent{n}_data"),
            "".join(_figures(words, ("×", source[f"vent{n}_count_read"], ""))),
        )
    for n in FLANKS:
        yield from _flank_facts(words, source, n)


def _flank_facts(words: Words, source: Source, n: int) -> Iterator[Fact]:
    flank, is_present = f"{words('flank')} {n}", source[f"present_flank{n}"] is True
    special = {name: source[f"flank{n}_{name}"] for name in _SPECIAL}
    details = [
        f"{name} = {words.number(value) if isinstance(value, float) else value}"
        for name, value in special.items()
        if value not in (None, "")
    ]
    if step := is_present and source[f"step_flank{n}"]:
        details.insert(0, words.number(step, unit="m", is_signed=True))
    junction = words.term("step" if step else source[f"junction_flank{n}"]) if is_present else words("none")
    yield f"{flank}: {words('junction')}", junction, "; ".join(details) if is_present else ""
    for describe, label in ((_element, flank), (_layer, f"{flank}: {words('layer')}")):
        for side in SIDES:
            yield (
                f"{label}, {words(side)}",
                *(describe(words, source, f"{_SHORT[side]}{n}") if is_present else ("", "")),
            )


def with_like_halves_joined(words: Words, rows: list[list[str]]) -> list[list[str]]:
    """One row for a flank that is the same in both rooms."""
    first, second = (f", {words(side)}" for side in SIDES)
    joined: list[list[str]] = []
    for row in rows:
        label = row[0].removesuffix(second)
        if joined and label != row[0] and label.startswith(words("flank")) and joined[-1] == [label + first, *row[1:]]:
            joined[-1][0] = label
        else:
            joined.append(list(row))
    return joined
