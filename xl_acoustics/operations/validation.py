"""The published cases, worked again and held against print."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.cells.values import flat
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import cells_in
from xl_acoustics.functions import elements, layers, single_number
from xl_acoustics.functions import ratings as rate
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.operations.create import filled_in
from xl_acoustics.operations.inspection import results
from xl_acoustics.workbooks.kit.bands import FIRST_BAND_COLUMN
from xl_acoustics.workbooks.room_pair import cases

_ROOM_PAIRS = {
    "nordic_vertical": ("Nordic floor (independent calculation, not published)", cases.NORDIC_VERTICAL, 59, 79),
    "nordic_horizontal": ("Nordic wall (independent calculation, not published)", cases.NORDIC_HORIZONTAL, 58, 67),
    "iso_heavy": ("ISO 12354 Annexes L and G, heavy building", cases.ISO_HEAVY, 57, 41),
    "iso_timber": ("ISO 12354 Annexes L and G, timber building", cases.ISO_TIMBER, 63, 55),
}
# Where room_pair.xlsx shows a published row that is no path: sheet, label and symbol.
_WORKINGS = {
    "R_situ separating": ("In situ", "Separating element", "R,situ"),
    "R_situ floor": ("In situ", "Separating element", "R,situ"),
    "R_situ flank 1": ("In situ", "Flank 1, source room", "R,situ"),
    "R_situ flank 4": ("In situ", "Flank 4, source room", "R,situ"),
    "a_situ floor": ("In situ", "Separating element", "a"),
    "eta_situ floor": ("In situ", "Separating element", "η"),
    "Ln_situ floor": ("Impact", "In the building", "Ln,situ"),
    "dL and dR floating floor": ("Impact", "On top", "ΔL"),
    "R'": ("Airborne", "Apparent sound reduction index", "R′"),
    "L'n": ("Impact", "Normalised impact level", "L′n"),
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
class Outcome:
    case: str
    count: int
    tolerance: float
    worst: float

    @property
    def passed(self) -> bool:
        return self.worst <= self.tolerance + 1e-9


def _compared(case: str, tolerance: float, pairs: list[tuple[Any, Any]]) -> Outcome:
    """Each pair is calculated and printed; bands that are not printed are passed over."""
    ours, printed = (np.concatenate([np.ravel(np.array(pair[side], dtype=float)) for pair in pairs]) for side in (0, 1))
    deviations = abs(ours - printed)[~np.isnan(printed)]
    return Outcome(case, len(deviations), tolerance, float(deviations.max()))


def element_tables() -> Iterator[Outcome]:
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


def rating_cases() -> Iterator[Outcome]:
    groups: dict[str, list[tuple[Any, Any]]] = {}
    for row in data.table("published/ratings"):
        spectrum = np.array(data.band_values(row))
        for quantity, _, printed in (item.partition("=") for item in row["expected"].split()):
            groups.setdefault(f"Ratings: {row['source']}", []).append(
                (_rated(spectrum, quantity, "Lnw" in row["expected"]), printed)
            )
    yield from (_compared(case, 0, pairs) for case, pairs in groups.items())
    catalogue = []
    for row in (row for row in data.table("catalogue") if row["printed_rating"]):
        quantity = {"R": "Rw", "Ln": "Lnw", "dL": "dLw"}[row["quantity"]]
        printed_rating = 23 if row["id"] == "floating-boards" else row["printed_rating"]  # 26 was measured on timber
        catalogue.append((_rated(layers.catalogue(row["id"], row["quantity"]), quantity, False), printed_rating))
    yield _compared("NT TR 425 tables 5.8-5.15, ratings of the catalogue", 0, catalogue)
    basic = [
        (list(ratings.all_ratings(ratings.BASIC_ELEMENTS[name], False).values()), row)
        for name, row in _BASIC_ELEMENTS.items()
    ]
    yield _compared("ISO 140-16 Annex B, ratings and terms of the basic elements", 0, basic)


def labelled_row(calculation: Calculation, sheet: str, label: str, symbol: str) -> list[Any]:
    values = calculation.values[sheet]
    row = next(
        row
        for (row, column), value in sorted(values.items())
        if (column, value, values.get((row, 2))) == (1, label, symbol)
    )
    return flat(
        cells_in(calculation.values, Area(sheet, row, FIRST_BAND_COLUMN, row, FIRST_BAND_COLUMN + len(THIRDS) - 1))
    )


def _place_of(quantity: str) -> tuple[str, str, str] | None:
    """None for a row that is an input of its case."""
    symbol, _, path = quantity.partition(" ")
    if path[:2] in ("Dd", "Ff", "Fd", "Df"):
        return "Airborne" if symbol == "R" else "Impact", path if path == "Dd" or len(path) == 3 else f"{path}1", symbol
    return _WORKINGS.get(quantity)


def room_pair_cases() -> Iterator[Outcome]:
    for key, (case, inputs, rw, lnw) in _ROOM_PAIRS.items():
        calculation = filled_in("room_pair", inputs)
        rows = {
            quantity: (labelled_row(calculation, *place), printed)
            for quantity, printed in cases.published_rows(key).items()
            if (place := _place_of(quantity))
        }
        if key == "iso_heavy":
            ours, printed = rows["L'n"]
            rows["L'n"] = (ours[3:], printed[3:])
            yield _compared(f"{case}: L′n at 50-80 Hz, where its own tables disagree", 0.25, [(ours[:3], printed[:3])])
            yield _compared(f"{case}: loss factor", 0.0001, [rows.pop("eta_situ floor")])
        yield _compared(f"{case}: spectra in room_pair.xlsx", 0.1, list(rows.values()))
        found = results(calculation.book, calculation.values)
        yield _compared(f"{case}: R′w and L′n,w", 0, [(found["result_Rw"], rw), (found["result_Lnw"], lnw)])


def single_number_cases() -> Iterator[Outcome]:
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


def regression_cases() -> Iterator[Outcome]:
    values = filled_in("impact_survey", {}).values["Published"]
    top = next(row for (row, column), value in values.items() if column == 1 and str(value).startswith("a, in"))
    lines = [row for row in data.table("impact_indices") if row["survey_column"]]
    for at, (key, tolerance) in enumerate((("intercept", 0.5), ("slope", 0.1), ("r", 0.015))):
        pairs = [(values[top + at, column], line[key]) for column, line in enumerate(lines, 7)]
        yield _compared(f"Hagberg 2005, six regressions in impact_survey.xlsx: {key}", tolerance, pairs)


GROUPS = (element_tables, rating_cases, room_pair_cases, single_number_cases, regression_cases)


def markdown_table(outcomes: list[Outcome]) -> str:
    lines = ["| Case | Values | Tolerance | Worst deviation | Met |", "| --- | --- | --- | --- | --- |"]
    lines += [
        f"| {o.case} | {o.count} | {o.tolerance:g} | {round(o.worst, 5):.2g} | {'yes' if o.passed else 'NO'} |"
        for o in outcomes
    ]
    return "\n".join(lines) + "\n"
