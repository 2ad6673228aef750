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


def exact(words: Words, value: float, unit: str = "") -> str:
    """With every digit that was typed."""
    decimals = len(f"{value:.10f}".rstrip("0").partition(".")[2])
    return words.number(value, decimals, unit)


def _figure(words: Words, label: str, value: Any, unit: str = "") -> str:
    """Empty where there is no number."""
    return f"{label} {exact(words, value, unit)}".strip() if isinstance(value, float) else ""


def _to_tenths(value: Any) -> Any:
    """For a figure that may have been worked out."""
    return round(value, 1) if isinstance(value, float) else value


def _listed(*properties: str) -> str:
    return "; ".join(filter(None, properties))


def _from_data(words: Words, name: str) -> str:
    return f"{words('from data')}: {name}" if name else ""


def _element(words: Words, source: Source, part: str) -> tuple[str, str]:
    if not source.text(f"name_{part}"):
        return words("none"), ""
    is_calculated = source[f"calculated_{part}"] is True
    material = (
        _MATERIALS.get(name_key(str(source.grid("elements")[int(source[f"row_{part}"]) - 1][1])))
        if is_calculated
        else None
    )
    cl, eta = source[f"cL_{part}"], source[f"eta_int_{part}"]
    published = MATERIALS[material] if material else None
    return source.text(f"name_{part}"), _listed(
        words.term(material) if material else "",
        words.term(source[f"build_{part}"]),
        _figure(words, "", source[f"t_mm_{part}"], "mm"),
        _figure(words, "", _to_tenths(source[f"m_leaf_{part}"]), "kg/m²"),
        _figure(words, words("second leaf"), _to_tenths(source[f"m_second_{part}"]), "kg/m²"),
        _figure(words, words("cavity"), source[f"cavity_mm_{part}"], "mm"),
        _figure(words, "fc", _to_tenths(source[f"fc_{part}"]), "Hz"),
        "" if published and cl == published.cl else _figure(words, "cL", cl, "m/s"),
        "" if published and eta == published.eta else _figure(words, "η", eta),
        _from_data(words, source.text(f"data_{part}")),
    )


def _layer(words: Words, source: Source, part: str) -> tuple[str, str]:
    name, kind = source.text(f"layer_{part}"), source.text(f"layer_type_{part}")
    if name in ("", "none"):
        return "", ""
    return name, _listed(
        "" if kind in ("", "data") else words.term(kind),
        _figure(words, "", source[f"m_layer_{part}"], "kg/m²"),
        _figure(words, words("cavity"), source[f"d_layer_{part}"], "mm"),
        _figure(words, "s′", source[f"s_layer_{part}"], "MN/m³"),
        _from_data(words, source.text(f"layer_data_{part}")),
    )


def parts_by_input(words: Words) -> dict[str, str]:
    """For each input that `pair_facts` describes, the part that it stands under."""
    separating = words("separating element")
    parts = {
        "direction": words("direction"),
        "sep_length": f"{separating}: {words('size')}",
        "sep_width": f"{separating}: {words('size')}",
        "sep_element": separating,
        "floor_covering": words("floor covering"),
        "sep_measured": words("whole measured"),
        "receiving_volume": f"{words.capital('receiving')}: {words('depth')}",
    }
    for side in SIDES:
        parts[f"{side}_depth"] = f"{words.capital(side)}: {words('depth')}"
        parts[f"sep_layer_{side}"] = f"{words('layer')}, {words(side)}"
    for n in INSERTS:
        parts |= dict.fromkeys((f"opening{n}_data", f"opening{n}_area"), words.path(f"door or window {n}"))
        parts |= dict.fromkeys((f"vent{n}_data", f"vent{n}_count"), words.path(f"vent {n}"))
    for n in FLANKS:
        flank = f"{words('flank')} {n}"
        parts |= {f"flank{n}_{name}": f"{flank}: {words('junction')}" for name in ("junction", "step", *_SPECIAL)}
        for side in SIDES:
            parts[f"flank{n}_{side}"] = f"{flank}, {words(side)}"
            parts[f"flank{n}_layer_{side}"] = f"{flank}: {words('layer')}, {words(side)}"
    return parts


def pair_facts(words: Words, source: Source) -> Iterator[Fact]:
    """The same parts for every pair; one that a pair lacks has no text."""
    parts = parts_by_input(words)
    size = f"{exact(words, source['sep_length_read'])} × {exact(words, source['sep_width_read'], 'm')}"
    yield parts["direction"], words(source["used_direction"]), ""
    yield parts["sep_length"], size, ""
    for side in SIDES:
        volume = f"{words('volume')} {words.number(source['V_receiving'], 1, 'm³')}" if side == "receiving" else ""
        yield parts[f"{side}_depth"], exact(words, source[f"{side}_depth_read"], "m"), volume
    yield parts["sep_element"], *_element(words, source, "sep")
    for side in SIDES:
        yield parts[f"sep_layer_{side}"], *_layer(words, source, f"sep_{_SHORT[side]}")
    yield parts["floor_covering"], *_layer(words, source, "covering")
    yield parts["sep_measured"], source.text("sep_measured"), ""
    for n in INSERTS:
        area = _figure(words, "", source[f"opening{n}_area_read"], "m²")
        yield parts[f"opening{n}_data"], source.text(f"opening{n}_data"), area
    for n in INSERTS:
        count = _figure(words, "×", source[f"vent{n}_count_read"])
        yield parts[f"vent{n}_data"], source.text(f"vent{n}_data"), count
    for n in FLANKS:
        is_present = source[f"present_flank{n}"] is True
        yield parts[f"flank{n}_junction"], *(_junction(words, source, n) if is_present else (words("none"), ""))
        for describe, name in ((_element, f"flank{n}"), (_layer, f"flank{n}_layer")):
            for side in SIDES:
                described = describe(words, source, f"{_SHORT[side]}{n}") if is_present else ("", "")
                yield parts[f"{name}_{side}"], *described


def _junction(words: Words, source: Source, n: int) -> tuple[str, str]:
    details = []
    for name in _SPECIAL:
        value = source[f"flank{n}_{name}"]
        if value not in (None, ""):
            details.append(f"{name} = {exact(words, value) if isinstance(value, float) else value}")
    if step := source[f"step_flank{n}"]:
        return words.term("step"), _listed(words.number(step, unit="m", is_signed=True), *details)
    return words.term(source[f"junction_flank{n}"]), _listed(*details)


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
