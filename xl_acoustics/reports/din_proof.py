"""The figures of DIN 4109-2 that a room pair's verdict rests on, so that it can be checked by hand."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product

import numpy as np

from xl_acoustics.calc import din, paths, rooms
from xl_acoustics.calc.bands import insulation_sum
from xl_acoustics.calc.layout import flank_kind, path_words
from xl_acoustics.calc.rooms import FLANKS, INSERTS, RoomPair
from xl_acoustics.project.choices import TWIN_SITUATION
from xl_acoustics.project.pairs.din_result import DinSteps, HeavyFloor, din_steps
from xl_acoustics.project.pairs.places import path_in_words
from xl_acoustics.project.remarks import AIRBORNE, IMPACT
from xl_acoustics.reports import pair_table
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.verdicts import BY_DIN, Judgement, value_text
from xl_acoustics.reports.word_report import Rows, WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words

Judged = Mapping[str, Judgement]  # by kind of sound


def _is_by_din(judged: Judged, kind: str) -> bool:
    return kind in judged and judged[kind].method == BY_DIN


def _tenths(words: Words, value: float | None, unit: str = "") -> str:
    return NO_FIGURE if value is None else words.number(float(value), 1, unit)


def _flank_with_length(words: Words, direction: str, n: int, length: float, width: float) -> str:
    joint = words.number(length if n % 2 else width, unit="m")
    return f"{pair_table.flank_name(words, direction, n)}, lf\xa0=\xa0{joint}"


def _element_rows(words: Words, pair: RoomPair, steps: DinSteps) -> Iterator[list[str]]:
    """Yield each part with its mass, its rating, and the ΔRw of its layer in each room."""
    names = {"sep": words("separating element")}
    for n in FLANKS:
        names[f"flank{n}"] = _flank_with_length(words, pair.direction, n, pair.length, pair.width)
    for prefix, element in steps.elements.items():
        gains = (_tenths(words, gain or None, "dB") for gain in (element.source_gain, element.receiving_gain))
        mass = words.number(round(element.mass, 1), unit="kg/m²")
        yield [names[prefix], mass, f"Rw = {_tenths(words, element.rating, 'dB')}", *gains]
    tested = {}
    for n in FLANKS:
        length = din.laboratory_length(pair.direction == rooms.HORIZONTAL, flank_kind(pair.direction, n))
        converted = words("din junction length", length=words.number(length, unit="m"))
        tested[f"flank{n}_Dnfw"] = (f"{names[f'flank{n}']}, {converted}", "Dn,f,w")
    tested |= {f"opening{n}_Rw": (words.path(path_in_words(pair, f"opening {n}")), "Rw") for n in pair.openings}
    tested |= {f"vent{n}_Dnew": (words.path(f"vent {n}"), "Dn,e,w") for n in INSERTS}
    for name, (part, symbol) in tested.items():
        if name in steps.inputs:
            yield [part, NO_FIGURE, f"{symbol} = {_tenths(words, steps.inputs[name], 'dB')}", NO_FIGURE, NO_FIGURE]


def _path_rows(words: Words, pair: RoomPair, steps: DinSteps) -> Iterator[list[str]]:
    """Yield each airborne path with its Kij, ΔRw and Rij,w."""
    for path in steps.paths:
        figures = (_tenths(words, value) for value in (path.kij, path.gain or None, path.rating))
        yield [words.path(path_in_words(pair, path.code)), *figures]


def shares_of(ratings: Mapping[str, float]) -> dict[str, float]:
    """Return each airborne path's share of the sound, from the paths' ratings."""
    total = float(insulation_sum(np.array([*ratings.values()]), axis=0))
    return {name: 10 ** ((total - float(rating)) / 10) for name, rating in ratings.items()}


def shares(words: Words, pair: RoomPair, kind: str) -> dict[str, float]:
    """Return the shares of a pair's paths by their names. DIN 4109-2 has no paths of impact sound."""
    if kind == IMPACT:
        return {}
    return shares_of({words.path(path_in_words(pair, path.code)): path.rating for path in din_steps(pair).paths})


def _airborne_sum(words: Words, rating: float, area: float, judgement: Judgement) -> str:
    text = words("din sum", rating=_tenths(words, rating, "dB"), area=words.area(area))
    if judgement.limit.descriptor == "Dn,w":
        normalised = _tenths(words, float(paths.normalised_difference(rating, area)), "dB")
        return f"{text}\nDn,w = R′w − 10 lg({words.number(round(area, 2))}/10) = {normalised}"
    return text if judgement.limit.descriptor == "R'w" else f"{text}\n{value_text(words, judgement)}"


def _impact_sum(words: Words, floor: HeavyFloor, is_below: bool) -> str:
    term, sign = ("K", "+") if is_below else ("KT", "−")
    figures = f"{_tenths(words, floor.bare)} − {_tenths(words, floor.improvement)} {sign} "
    figures += _tenths(words, floor.correction if is_below else -floor.correction)
    text = f"L′n,w = Ln,eq,0,w − ΔLw {sign} {term} = {figures} = {_tenths(words, floor.level, 'dB')}"
    if floor.flank_mass:
        text += f"\n{words('din flank mass', mass=words.number(floor.flank_mass, 0, 'kg/m²'))}"
    return text


def _sums(words: Words, pair: RoomPair, steps: DinSteps, judged: Judged) -> Iterator[str]:
    if _is_by_din(judged, AIRBORNE):
        rating = float(insulation_sum(np.array([path.rating for path in steps.paths]), axis=0))
        yield _airborne_sum(words, rating, pair.length * pair.width, judged[AIRBORNE])
    if _is_by_din(judged, IMPACT) and steps.floor:
        yield _impact_sum(words, steps.floor, is_below=pair.direction == rooms.VERTICAL)
    elif _is_by_din(judged, IMPACT):
        yield from pair_table.timber_method(words, pair)


def write(report: WordReport, words: Words, pairs: Iterable[tuple[str, RoomPair, Judged]]) -> None:
    """Write a section for each named pair that DIN 4109-2 judges. Pairs whose figures are the same share one."""
    alike: dict[tuple[Rows, Rows, tuple[str, ...]], list[str]] = {}
    for name, pair, judged in pairs:
        if any(_is_by_din(judged, kind) for kind in judged):
            steps = din_steps(pair)
            parts = tuple(map(tuple, _element_rows(words, pair, steps)))
            ways = tuple(map(tuple, _path_rows(words, pair, steps))) if _is_by_din(judged, AIRBORNE) else ()
            alike.setdefault((parts, ways, tuple(_sums(words, pair, steps, judged))), []).append(name)
    for figures, names in alike.items():
        _section(report, words, *figures, name="; ".join(names))


def _section(report: WordReport, words: Words, parts: Rows, ways: Rows, sums: Iterable[str], name: str = "") -> None:
    report.heading(f"{words('din proof')}: {name}" if name else words("din proof"))
    if parts:
        header = [words("part"), words("mass"), words("din rating"), *(f"ΔRw, {words(side)}" for side in rooms.SIDES)]
        report.table([header, *parts], (5, 2.2, 3.8, 3.2, 3.6), range(1, 5), optional=(1, 3, 4), stays_with_next=True)
    if ways:
        header = [words("path"), "Kij, dB", "ΔRij,w, dB", "Rij,w, dB"]
        report.table([header, *ways], (7, 3, 3, 3), range(1, 4), optional=(1, 2), stays_with_next=True)
    for text in sums:
        report.text(text)


def estimate_paths(words: Words, source: Source, method: str) -> dict[str, tuple[float, float | None]]:
    """Return a quick estimate's airborne paths by name, with Rij,w and Kij. `method` ends its cells' names."""
    cells = {"Dd": (f"R_Dd_{method}", "")}
    for n, kind in product(FLANKS, rooms.FLANK_PATHS):
        cells[f"{kind}{n}"] = f"R_{kind}_flank{n}_{method}", f"K_{kind}_flank{n}_{method}"
    found = {
        words.path(path_words(source["direction_read"], code)): (source[rating], source.number(kij) if kij else None)
        for code, (rating, kij) in cells.items()
        if source.number(rating) is not None
    }
    if inserts := [cell for cell in source.cells("insert_paths") if isinstance(cell, float)]:
        found[words("all inserts")] = float(insulation_sum(np.array(inserts), axis=0)), None
    return found


def _twin_sum(words: Words, source: Source, symbol: str) -> str:
    """Return the terms of a twin wall's rating."""
    situation, masses = din.SITUATIONS[TWIN_SITUATION(source["twin_situation"])], ("sep_mass", "sep_second_mass")
    first, second = (source[f"{name}_read"] for name in masses)
    is_wide = situation.gains_by_wide_joint and (source["joint_mm_read"] or 0) >= din.WIDE_JOINT
    gain, rating = situation.gain + din.WIDE_JOINT_GAIN * is_wide, source["Rw_both_leaves_din"]
    flanking = float(din.twin_wall_index(first, second, gain, 0)) - rating
    terms = f"28 lg({words.number(first)} + {words.number(second)}) − 18 + {gain} − {_tenths(words, flanking)}"
    text = f"{symbol} = 28 lg(m₁ + m₂) − 18 + ΔRw,Tr − K = {terms} = {_tenths(words, rating, 'dB')}"
    if round(flanking, 1):
        text += f"\n{words('din flank mass', mass=words.number(source['m_flanks_din'], 0, 'kg/m²'))}"
    return text


def _estimate_rows(words: Words, source: Source) -> tuple[Rows, Rows]:
    """Return the rows of a quick estimate's solid parts and of its airborne paths, from its sheet DIN."""
    direction, sizes = source["direction_read"], (source["sep_length_read"], source["sep_width_read"])

    def part(name: str, mass: str, rating: str, *gains: str) -> list[str]:
        layers = (_tenths(words, source.number(gain) or None, "dB") for gain in gains)
        return [name, words.number(source[mass], unit="kg/m²"), f"Rw = {_tenths(words, source[rating], 'dB')}", *layers]

    parts = [part(words("separating element"), "sep_mass_read", "Rw_sep_din", "dRw_top_din", "dRw_underside")]
    for n in FLANKS:
        if source[f"solid_flank{n}"] is True:
            figures = (f"{name}_flank{n}_din" for name in ("Rw", "dRw_source", "dRw_receiving"))
            parts.append(part(_flank_with_length(words, direction, n, *sizes), f"flank{n}_mass_read", *figures))
        elif (tested := source.number(f"flank{n}_Dnfw_read")) is not None and source[f"present_flank{n}"] is True:
            rating = f"Dn,f,w = {_tenths(words, tested, 'dB')}"
            parts.append([_flank_with_length(words, direction, n, *sizes), NO_FIGURE, rating, NO_FIGURE, NO_FIGURE])
    return parts, _estimate_path_rows(words, estimate_paths(words, source, "din"))


def _estimate_path_rows(words: Words, found: Mapping[str, tuple[float, float | None]]) -> Rows:
    return [[name, _tenths(words, kij), NO_FIGURE, _tenths(words, rating)] for name, (rating, kij) in found.items()]


def write_for_estimate(report: WordReport, words: Words, source: Source, judged: Judged) -> None:
    """Write the same section for a quick estimate."""
    parts: Rows = []
    ways: Rows = []
    sums, rating = [], source.number("result_Rw_DIN2018")
    if _is_by_din(judged, AIRBORNE) and rating is not None:
        if source["is_twin"] is True:
            paths_found = estimate_paths(words, source, "din")
            has_inserts = words("all inserts") in paths_found
            sums.append(_twin_sum(words, source, "R′w,2" if has_inserts else "R′w"))
            ways = _estimate_path_rows(words, paths_found) if has_inserts else []
        else:
            parts, ways = _estimate_rows(words, source)
        if ways or judged[AIRBORNE].limit.descriptor != "R'w":
            sums.append(_airborne_sum(words, rating, source["area_s"], judged[AIRBORNE]))
    if _is_by_din(judged, IMPACT) and judged[IMPACT].value is not None:
        improvement = source.number("dLw_counted_din") or 0
        if source["has_KT"] is True:
            floor = HeavyFloor(source["Lnw_walked_din"], improvement, -source["K_T_din"])
            sums.append(_impact_sum(words, floor, is_below=False))
        elif source["has_impact_din"] is True and source["is_timber_floor"] is not True:
            floor = HeavyFloor(source["Lnw_slab_din"], improvement, source["K_flanks_din"])
            sums.append(_impact_sum(words, floor, is_below=True))
    if sums:
        _section(report, words, parts, ways, sums)
