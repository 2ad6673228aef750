"""The published cases, worked again and held against print."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import facades, ratings
from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.cells.values import flat
from xl_acoustics.files.book import cells_in
from xl_acoustics.functions import elements, single_number
from xl_acoustics.functions import ratings as rate
from xl_acoustics.functions.din import rw_twin_din
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.operations.create import filled_in
from xl_acoustics.operations.results import results
from xl_acoustics.project import catalogue
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.workbooks.facade.example import ANNEX_F, PUBLISHED
from xl_acoustics.workbooks.kit import examples
from xl_acoustics.workbooks.room_pair import example as cases

_OWN = "(independent calculation, not published)"
_ROOM_PAIRS = {
    "nordic_vertical": (f"Nordic floor {_OWN}", examples.NORDIC_VERTICAL, 59, 79),
    "nordic_horizontal": (f"Nordic wall {_OWN}", examples.NORDIC_HORIZONTAL, 58, 67),
    "iso_heavy": ("ISO 12354 Annexes L and G, heavy building", cases.ISO_HEAVY, 57, 41),
    "iso_timber": ("ISO 12354 Annexes L and G, timber building", cases.ISO_TIMBER, 63, 55),
    "vertical_stepped": (
        f"Floor with steps {_OWN}",
        examples.NORDIC_VERTICAL | {"flank2_step": 1.5, "flank4_step": -1},
        59,
        79,
    ),
    "horizontal_stepped": (f"Wall with a step {_OWN}", examples.NORDIC_HORIZONTAL | {"flank4_step": -2}, 58, 66),
    "diagonal": (f"Diagonal rooms {_OWN}", cases.DIAGONAL, 66, 67),
}
# The defined name under which room_pair.xlsx shows a published row that is no path.
_WORKINGS = {
    "R_situ separating": "R_situ_sep",
    "R_situ floor": "R_situ_sep",
    "R_situ flank 1": "R_situ_src1",
    "R_situ flank 4": "R_situ_src4",
    "a_situ floor": "a_sep",
    "eta_situ floor": "eta_sep",
    "Ln_situ floor": "Ln_situ_floor",
    "dL and dR floating floor": "dL_floor",
    "R'": "result_R",
    "L'n": "result_Ln",
    "Dn": "result_Dn",
}
# ISO 140-16 tables B.2, B.4 and B.6: Rw, then the terms in the order of AIRBORNE_TERMS.
# B.4 prints −4 for Ctr and Ctr100-5000; by hand they are −4.505 and −4.508.
_BASIC_ELEMENTS = {
    "heavy wall": (53, -1, -5, -1, -5, 0, -5, 0, -5),
    "heavy floor": (52, -1, -5, -1, -5, 0, -5, 0, -5),
    "light wall": (33, -1, -2, -1, -3, 0, -3, 0, -2),
}
# EN 12354-1:2000 Annex H: Rw, K_Ff, K_Fd and length of each flank, then its printed Ff and Fd.
_ANNEX_H = (
    (49, 12.4, 8.9, 4.5, 65.5, 66.0),
    (46, 14.4, 9.2, 4.5, 64.5, 64.8),
    (42, 12.6, 6.7, 2.55, 61.1, 62.7),
    (33, 33.5, 15.7, 2.55, 73.0, 67.2),
)


@dataclass(frozen=True)
class CaseResult:
    """How far a published case is met."""

    case: str
    count: int
    tolerance: float
    worst: float

    @property
    def passed(self) -> bool:
        """Tell whether every value is within the tolerance."""
        return self.worst <= self.tolerance + 1e-9


def _compared(case: str, tolerance: float, pairs: list[tuple[Any, Any]]) -> CaseResult:
    """Compare pairs of calculated and printed figures. Bands that are not printed are passed over."""
    ours, printed = (np.concatenate([np.ravel(np.array(pair[side], dtype=float)) for pair in pairs]) for side in (0, 1))
    deviations = abs(ours - printed)[~np.isnan(printed)]
    return CaseResult(case, len(deviations), tolerance, float(deviations.max()))


def element_tables() -> Iterator[CaseResult]:
    """Work the published tables of walls and slabs again."""
    groups: dict[tuple[str, float], list[tuple[Any, Any]]] = {}
    for row in data.table("published/monolithic"):
        arguments = (row["material"], row["thickness_mm"], row["model"], row["mass"])
        is_r = row["quantity"] == "R"
        ours = elements.r_mass(*arguments, row["role"]) if is_r else elements.ln_slab(*arguments)
        printed = data.band_values(row)
        if arguments == ("concrete", "200", "nordic", "460"):
            printed[THIRDS.index(100)] = 38.8  # table 5.1 misprints it as 37.9
        case = (
            f"NT TR 425 tables 5.1-5.7 and 5.10, {row['quantity']}" if row["model"] == "nordic" else row["source"],
            0.15,
        )
        if (row["material"], row["mass"]) == ("hollow concrete", "300"):
            case = ("NT TR 425, the 300 kg/m² hollow slab (its tables fit 296)", 0.25)
        groups.setdefault(case, []).append((ours, printed))
        if row["printed_rating"]:
            rating = (rate.rw_717 if is_r else rate.lnw_717)(ours)
            groups.setdefault(("NT TR 425, ratings of those elements", 0), []).append((rating, row["printed_rating"]))
    return (_compared(case, tolerance, pairs) for (case, tolerance), pairs in groups.items())


def _rated(spectrum: Array, quantity: str, is_impact: bool) -> Any:
    if quantity == "deviations":
        contour = ratings.IMPACT if is_impact else ratings.AIRBORNE
        return contour.deviations(spectrum, contour.rate(spectrum))
    simple = {
        "Rw": rate.rw_717,
        "Lnw": rate.lnw_717,
        "STC": rate.stc,
        "IIC": rate.iic,
        "dLw": rate.dlw_717,
        "dRw": rate.drw_717,
    }
    if quantity in simple:
        return simple[quantity](spectrum)
    if quantity.startswith("d"):
        return rate.drw_717(spectrum, term=quantity[1:])
    return (rate.ci_717 if is_impact else rate.c_717)(spectrum, quantity)


def rating_cases() -> Iterator[CaseResult]:
    """Rate the published spectra again."""
    groups: dict[str, list[tuple[Any, Any]]] = {}
    for row in data.table("published/ratings"):
        spectrum = np.array(data.band_values(row))
        for quantity, _, printed in (item.partition("=") for item in row["expected"].split()):
            groups.setdefault(f"Ratings: {row['source']}", []).append(
                (_rated(spectrum, quantity, "Lnw" in row["expected"]), printed)
            )
    yield from (_compared(case, 0, pairs) for case, pairs in groups.items())
    for is_first, case in ((True, "NT TR 425 tables 5.8-5.15"), (False, "Later entries that are published in thirds")):
        pairs = []
        for entry in catalogue.ENTRIES.values():
            for it in entry.figures.values():
                if it.basis is None and it.rating and it.source.startswith("NT TR 425") == is_first:
                    printed_rating = 23 if entry.id == "floating-boards" else it.rating  # 26 was measured on timber
                    pairs.append(
                        (_rated(it.spectrum, {"R": "Rw", "Ln": "Lnw", "dL": "dLw"}[it.quantity], False), printed_rating)
                    )
        yield _compared(f"{case}, ratings of the catalogue", 0, pairs)
    basic = [
        (list(ratings.all_ratings(ratings.BASIC_ELEMENTS[name], False).values()), row)
        for name, row in _BASIC_ELEMENTS.items()
    ]
    yield _compared("ISO 140-16 Annex B, ratings and terms of the basic elements", 0, basic)


def named_row(calculation: Calculation, name: str) -> list[Any]:
    """Return the cells of a defined name as numbers."""
    return flat(cells_in(calculation.values, calculation.book.names[name]))


def _name_of(quantity: str) -> str | None:
    """Return the name of a printed row, or None if the row is an input of its case."""
    symbol, _, path = quantity.partition(" ")
    if path[:2] in ("Dd", "Ff", "Fd", "Df"):
        return f"{symbol}_{path if path == 'Dd' or len(path) == 3 else f'{path}1'}"
    return _WORKINGS.get(quantity)


def room_pair_cases() -> Iterator[CaseResult]:
    """Work the cases of whole room pairs again, in their template."""
    for key, (case, inputs, rw, lnw) in _ROOM_PAIRS.items():
        calculation = filled_in("room_pair", inputs)
        rows = {
            quantity: (named_row(calculation, name), printed)
            for quantity, printed in examples.published_rows(key).items()
            if (name := _name_of(quantity))
        }
        if key == "iso_heavy":
            ours, printed = rows["L'n"]
            rows["L'n"] = (ours[3:], printed[3:])
            yield _compared(f"{case}: L′n at 50-80 Hz, where its own tables disagree", 0.25, [(ours[:3], printed[:3])])
            yield _compared(f"{case}: loss factor", 0.0001, [rows.pop("eta_situ floor")])
        yield _compared(f"{case}: spectra in room_pair.xlsx", 0.1, list(rows.values()))
        found = results(calculation.book, calculation.values)
        airborne = found["result_Dnw" if key == "diagonal" else "result_Rw"]
        yield _compared(f"{case}: ratings", 0, [(airborne, rw), (found["result_Lnw"], lnw)])


def single_number_cases() -> Iterator[CaseResult]:
    """Work the cases of EN 12354's simplified model again."""
    paths = []
    for rw, k_ff, k_fd, length, ff, fd in _ANNEX_H:
        paths += [
            (single_number.rw_flank(rw, rw, k_ff, 11.5, length), ff),
            *[(single_number.rw_flank(rw, 57, k_fd, 11.5, length), fd)] * 2,
        ]
    total = single_number.rw_apparent(57, [ours for ours, _ in paths])
    inputs: dict[str, Any] = {
        "direction": "horizontal",
        "sep_length": 4.5,
        "sep_width": 2.55,
        "sep_Rw": 57,
        "screed_mass": None,
        "screed_stiffness": None,
    }
    for n, (rw, k_ff, k_fd, *_) in zip(FLANKS, (_ANNEX_H[at] for at in (0, 2, 1, 3)), strict=True):
        inputs |= {f"flank{n}_Rw": rw, f"flank{n}_K_Ff": k_ff, f"flank{n}_K_Fd": k_fd}
    annex_h, annex_l = (
        results(done.book, done.values) for done in (filled_in("quick_estimate", values) for values in (inputs, {}))
    )
    yield _compared(
        "EN 12354-1:2000 Annex H, also in quick_estimate.xlsx",
        0.1,
        [*paths, (total, 52.2), (annex_h["result_Rw"], 52.2)],
    )
    yield _compared(
        "ISO 12354 Annexes L and G, simplified, in quick_estimate.xlsx",
        0.1,
        [(annex_l["result_Rw"], 57.0), (annex_l["result_Lnw"], 39.7)],
    )


def din_cases() -> Iterator[CaseResult]:
    """Work a textbook's two cases of DIN 4109-2 again."""
    rows = data.table("published/din4109")
    rooms = {
        "floor": ("vertical", 4.65, 3.05, (1, 2, 3, 4), 58.6),
        "wall": ("horizontal", 4.25, 2.55, (2, 3, 4, 1), 55.9),
    }
    for case, (direction, length, width, places, rw) in rooms.items():
        separating, *flanks = (row for row in rows if row["case"] == case)
        inputs: dict[str, Any] = {
            "direction": direction,
            "sep_length": length,
            "sep_width": width,
            "sep_mass": float(separating["mass"]),
        }
        inputs |= (
            {"source_depth": 2.5, "receiving_depth": 2.5}
            if case == "floor"
            else {"source_depth": 4, "receiving_depth": 4}
        )
        inputs |= (
            {"screed_mass": 90, "screed_stiffness": 10}
            if case == "floor"
            else {"screed_mass": None, "screed_stiffness": None}
        )
        printed = {"result_Rw_DIN2018": rw, "Rw_sep_din": separating["Rw"]}
        for n, row in zip(places, flanks, strict=True):
            inputs |= {
                f"flank{n}_junction": {"T": "rigid_t", "X": "rigid_cross"}[row["junction"]],
                f"flank{n}_mass": float(row["mass"]),
            }
            inputs |= {f"flank{n}_dRw_{side}": float(row[f"dRw_{side}"]) for side in ("source", "receiving")}
            columns = {"Rw": "Rw", "K_Ff": "K_Ff", "K_corner": "K_Fd", "R_Ff": "R_Ff", "R_Fd": "R_Fd", "R_Df": "R_Df"}
            printed |= {f"{name}_flank{n}_din": row[column] for column, name in columns.items() if row[column]}
        done = filled_in("quick_estimate", inputs)
        pairs = [(named_row(done, name), value) for name, value in printed.items()]
        yield _compared(f"DIN 4109-2:2018, a textbook's {case} (second-hand), in quick_estimate.xlsx", 0.1, pairs)


def facade_cases() -> Iterator[CaseResult]:
    """Work the facade of EN 12354-3 again."""
    done, case = filled_in("facade", ANNEX_F), "EN 12354-3:2000 Annex F, in facade.xlsx"
    names = {
        "partial wall": "R_path_part1",
        "partial window": "R_path_part2",
        "partial air inlet": "R_path_part4",
        "R'": "result_R",
    }
    printed = {name: data.band_values(PUBLISHED[row]) for row, name in names.items()}
    printed["result_R"][3:] = [35.8, 38.0]  # it prints 35.4 and 37.5, against its own parts
    pairs = [
        ([named_row(done, name)[THIRDS.index(band)] for band in OCTAVES], values) for name, values in printed.items()
    ]
    yield _compared(f"{case}: spectra", 0.1, pairs)
    ratings = {"Rw": 31, "Ctr": -3, "D2mnTw": 33}
    yield _compared(
        f"{case}: ratings", 0, [(named_row(done, f"result_{name}"), value) for name, value in ratings.items()]
    )


def _results(template: str, inputs: dict[str, Any]) -> dict[str, Any]:
    done = filled_in(template, inputs)
    return results(done.book, done.values)


def din_layout_cases() -> Iterator[CaseResult]:
    """Work DIN 4109's twin walls, timber floor and facades again."""
    leaves = {"sep_mass": 308, "sep_second_mass": 308, "twin_situation": "separate_foundations", "joint_mm": 50}
    floor = {"flank1_mass": 442, "floor_dLw": 28, "floor_dLw_of": "floating floor", "impact_position": "across_a_joint"}
    bare = {"direction": "horizontal", "sep_width": 2.5, "screed_mass": None, "screed_stiffness": None}
    twin = _results("quick_estimate", leaves | floor | bare)
    case = "DIN 4109-2:2018, {}, in quick_estimate.xlsx"
    yield _compared(case.format("a twin party wall (a textbook's case)"), 0.1, [(twin["result_Rw_DIN2018"], 71.1)])
    joint = "K_T across a house joint (by hand from a digest; no published case)"
    yield _compared(case.format(joint), 0.1, [(twin["result_Lnw_DIN2018"], 71.4 - 28 - 15)])
    joists = {"sep_mass": None, "sep_Rw": "floor-joist-screed-fill", "screed_mass": None, "screed_stiffness": None}
    walls = {f"flank{n}_Dnfw": "flank-timber-lined" for n in FLANKS} | {"timber_walls": "plasterboard"}
    timber = _results("quick_estimate", joists | walls | {f"flank{n}_mass": None for n in FLANKS})
    yield _compared(case.format("a timber floor (a textbook's case)"), 0, [(timber["result_Lnw_DIN2018"], 42)])
    yield from _twin_wall_table()

    def facade(
        wall: tuple[float, float], window: tuple[float, float], quieter: float = 0, **more: Any
    ) -> dict[str, Any]:
        parts = [["wall", "wall", wall[0], "wall"], ["window", "window", window[0], "window", quieter]]
        products = [["wall", "R", wall[1]], ["window", "R", window[1]]]
        return _results("facade", {"elements": [], "products": products, "facade_parts": parts, **more})

    sides = [(facade((10, 50), (2, 35), quieter)["result_Rw_DIN"], rw) for quieter, rw in ((0, 42.1), (5, 46.0))]
    yield _compared("DIN 4109-2:2018, a window on a quieter side (by hand from digests), in facade.xlsx", 0.1, sides)
    room = facade((7.9, 47), (2.1, 37), din_La=71, room_use="dwelling", floor_area=12)
    pairs = [(room["result_Rw_DIN"], 42.4), (room["result_Rw_required_DIN"], 41.2)]
    yield _compared(
        "DIN 4109-1:2018, a facade's requirement (from one program and two digests), in facade.xlsx", 0.1, pairs
    )


def _twin_wall_table() -> Iterator[CaseResult]:
    """Compare with the sand-lime industry's table, taken to include DIN's 2 dB and flanks of 300 kg/m²."""
    met: list[tuple[float, float]] = []
    lower: list[tuple[float, float]] = []
    for row in data.table("published/twin_walls"):
        leaf = float(row["total_mass"]) / 2
        for situation in ("upper_storey", "separate_foundations", "shared_slab"):
            pair = round(rw_twin_din(leaf, leaf, situation, 30, 300) - 2), float(row[situation])
            (lower if situation == "upper_storey" and leaf >= 340 else met).append(pair)
    case = "DIN 4109-2:2018, twin sand-lime walls (the industry's table 11)"
    yield _compared(case, 0, met)
    yield _compared(f"{case}: its three heaviest in an upper storey, where ours are the lower", 1, lower)


def _octave_rating(wall: dict[str, str], model: str) -> float:
    """Rate a spectrum in octaves, as the measurements are."""
    row = {"name": "wall", **{column: wall[column] for column in ("material", "thickness_mm", "mass")}}
    r = Constructions([row]).element("wall").index_in(MODELS[model], is_slab=False)
    return float(facades.single_number(facades.in_octaves(r, is_level=False)))


def laboratory_table() -> str:
    """Return a table of calculated minus measured Rw of heavy walls. It is no test, and nothing is tuned to it."""
    walls = data.table("published/laboratory_walls")
    lines = ["| Element model | Laboratory walls | Calculated minus measured Rw: mean, dB | Standard deviation, dB |"]
    lines.append("| --- | --- | --- | --- |")
    for model in MODELS:
        errors = np.array([_octave_rating(wall, model) - float(wall["Rw"]) for wall in walls])
        lines.append(f"| {model} | {len(errors)} | {errors.mean():+.1f} | {errors.std(ddof=1):.1f} |")
    return "\n".join(lines) + "\n"


def regression_cases() -> Iterator[CaseResult]:
    """Work the survey's regressions again."""
    done = filled_in("impact_survey", {})
    lines = {number: row for number, row in enumerate(data.table("impact_indices"), 1) if row["survey_column"]}
    for key, name, tolerance in (("intercept", "a", 0.5), ("slope", "b", 0.1), ("r", "corr", 0.015)):
        pairs = [(named_row(done, f"{name}_published_{number}"), line[key]) for number, line in lines.items()]
        yield _compared(f"Hagberg 2005, six regressions in impact_survey.xlsx: {key}", tolerance, pairs)


GROUPS = (
    element_tables,
    rating_cases,
    room_pair_cases,
    single_number_cases,
    din_cases,
    din_layout_cases,
    facade_cases,
    regression_cases,
)


def markdown_table(outcomes: list[CaseResult]) -> str:
    """Return the cases and their deviations as a table."""
    lines = ["| Case | Values | Tolerance | Worst deviation | Met |", "| --- | --- | --- | --- | --- |"]
    lines += [
        f"| {o.case} | {o.count} | {o.tolerance:g} | {round(o.worst, 5):.2g} | {'yes' if o.passed else 'NO'} |"
        for o in outcomes
    ]
    return "\n".join(lines) + "\n"
