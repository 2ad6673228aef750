"""field_test.xlsx: airborne and impact sound measured between two rooms, on a one-page certificate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.calc.requirements import CANNOT_TELL, NOT_MET
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions import scalars, spectra
from xl_acoustics.functions.arguments import DIRECTION
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import (
    FIRST_BAND_COLUMN,
    band_cells,
    band_input,
    band_row,
    chart_row,
    chart_step,
    label_row,
    reference_curve,
    step,
)
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, SIGNED_TENTHS, TENTHS, WHOLE, Page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.room_pair.cases import published_rows

_LOUDSPEAKERS, _TAPPING_POSITIONS = (1, 2, 3, 4), (1, 2, 3, 4, 5, 6)
_MICROPHONES, _CORNERS = 6, 4
_REMARK = {"Far from the others": 32}
_METHOD = (
    (
        "Levels",
        "ISO 16283-1 and -2, second-hand: energy averages, background correction, and corners in rooms under 25 m³.",
    ),
    ("Positions", "Each source position is evaluated alone, and the transmitted energy is then averaged."),
    (
        "Limits",
        "Where background noise is within 6 dB, the result is only a limit. A rule that fails only for such "
        "bands gives cannot tell.",
    ),
    (
        "Ratings",
        "ISO 717-1 and -2, ASTM E413 and E989, all second-hand. The last two are applied to R′ and L′n as "
        "measured here.",
    ),
)


def _positions(spectrum: Array, count: int, seed: int) -> list[list[float]]:
    """Made-up scatter, wider at low frequencies."""
    return [
        [
            round(level + (2.5 - band / 12) * math.sin(seed + 2.4 * position + 1.7 * band), 1)
            for band, level in enumerate(spectrum.tolist())
        ]
        for position in range(count)
    ]


def _example() -> dict[str, Any]:
    predicted, band = published_rows("iso_heavy"), np.arange(len(THIRDS))
    leak = np.clip(band - 12, 0, 5)
    source = 92 + np.minimum(band, 4) * 2.5 - band / 5
    values = {
        **verdicts.requirement_inputs("Denmark BR18 (DS 490 class C)"),
        "project_name": "Example with made-up levels",
        "project_subject": "Living room above living room",
        "construction": "220 mm concrete with a floating screed",
        "equipment": "Class 1 sound level meter, dodecahedron, tapping machine",
        **{"direction": "vertical", "sep_area": 20, "source_volume": 55, "receiving_volume": 55},
        "reverberation": [[round(0.85 - b / 70 + 0.03 * math.sin(p + b), 2) for b in band.tolist()] for p in range(3)],
        "background": _positions(np.maximum(30 - 1.5 * band, 12), 1, 9),
        "predicted_R": predicted["R'"],
        "predicted_Ln": predicted["L'n"],
    }
    for n in _LOUDSPEAKERS[:2]:
        values[f"air{n}_source"] = _positions(source, 5, n)
        values[f"air{n}_receiving"] = _positions(source - predicted["R'"] + 2.5 + leak, 5, n + 3)
    for n in _TAPPING_POSITIONS[:4]:
        values[f"impact{n}_receiving"] = _positions(np.array(predicted["L'n"]) + 1 + leak, 3, n)
    return values


EXAMPLE = _example()


@dataclass(frozen=True)
class _Side:
    """The airborne or the impact result: R′ and DnT, or L′n and L′nT."""

    both: Area
    limit: Area
    best_case: Area
    predicted: Area
    difference: Area


def build(values: Inputs) -> Template:
    template = Template("field_test", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Sound insulation measured in a building")
    remarks = _input_pages(template)
    verdicts.requirements_page(template)
    workings = _Workings(template)
    airborne, impact = workings.airborne(), workings.impact()
    page = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
    verdicts.ratings_heading(page)

    def rate(r: Area, ln: Area) -> verdicts.RatingsGrid:
        astm = {"ASTC": f"STC({r.row(0)})", "AIIC": f"IIC({ln.row(0)})"}
        return verdicts.ratings_grid(page, (("R'w", "DnT,w"), r), (("L'n,w", "L'nT,w"), ln), astm)

    grid = rate(airborne.both, impact.both)
    assessed = verdicts.assessment(page, grid, "direction")
    page.heading("Best case: as if the bands limited by background noise let nothing through")
    best = verdicts.assessment(
        page, rate(airborne.best_case, impact.best_case), "direction", title="The best case against the requirement"
    )
    page.heading("Verdict", "Not met only if the best case fails too.")
    final = page.at(2, 1, 3)
    for row, label in enumerate(("Airborne", "Impact", "Both")):
        page.put(page.at(1), label)
        found = assessed.cell(row, 4)
        page.formula(
            page.at(2), f'IF(AND({found}="{NOT_MET}",{best.cell(row, 4)}<>"{NOT_MET}"),"{CANNOT_TELL}",{found})'
        )
        page.down()
    template.results(
        **grid.named(), R=airborne.both.row(0), DnT=airborne.both.row(1), Ln=impact.both.row(0), LnT=impact.both.row(1)
    )

    checks = Checks(template)
    for label, formula in workings.checks:
        checks.add(label, formula, lines=1)
    flagged = "+".join(f'COUNTIF({column},"*others*")' for column in (*remarks, *workings.remarks))
    checks.add(
        "Positions",
        f'IF({flagged}>0,"Warning: "&({flagged})&" far from the others; see the last column of the level and '
        'working sheets","ok")',
    )
    limited = f"COUNTIF({airborne.limit},1)+COUNTIF({impact.limit},1)"
    checks.add(
        "Background noise",
        f'IF({limited}>0,"Warning: it limits the result in "&({limited})&" bands, marked on the Summary","ok")',
    )
    checks.add("Direction and requirement", check_call(verdicts.REQUIREMENT_CALL.replace('"vertical"', "direction")))
    checks.add_results("Rw", "Lnw")
    about_page(template, _METHOD)
    _fill_summary(first, workings, grid, airborne, impact, (assessed, final), checks.close())
    return template


def _numbered(word: str, count: int) -> list[str]:
    return [f"{word} {n}" for n in range(1, count + 1)]


def _flag_odd(page: Page, levels: Area) -> Area:
    column = FIRST_BAND_COLUMN + len(THIRDS)
    return page.array(
        Area(page.name, levels.top, column, levels.bottom, column), f"ODD_POSITIONS({levels})", "notice small"
    )


def _input_pages(template: Template) -> list[Area]:
    page = template.page("Input", "The rooms", (34, 46, 40), "input", one_page=True)
    page.heading("Rooms")
    page.field("Direction", "direction", DIRECTION, "Some rules limit impact sound for floors only")
    page.field("Area of the separating element", "sep_area", scalars.AREA)
    page.field("Volume of the source room", "source_volume", scalars.VOLUME, "Under 25 m³, a room needs corner levels")
    page.field("Volume of the receiving room", "receiving_volume", scalars.VOLUME)
    page.field("Construction", "construction")
    page.field("Equipment", "equipment")
    verdicts.requirement_fields(page)
    summary.project_fields(page)
    page = template.band_page("Room", "The receiving room, and a prediction", "input")
    page.heading(
        "Reverberation time", "Under 25 m³, enter the 63 Hz octave's time at 50, 63 and 80 Hz. Unused rows stay blank."
    )
    band_input(page, _numbered("Decay", 6), "T", "reverberation", spectra.DECAY_TIME)
    page.heading("Background noise")
    band_input(page, _numbered("Microphone", _MICROPHONES), "Lb", "background", spectra.LEVEL)
    page.heading("Prediction, if any", "Paste the rows R′ and L′n of a room pair as values.")
    band_input(page, ["Airborne"], "R′", "predicted_R", spectra.INSULATION)
    band_input(page, ["Impact"], "L′n", "predicted_Ln", spectra.LEVEL)

    remarks = []
    for kind, title, positions, rooms in (
        ("air", "Loudspeaker", _LOUDSPEAKERS, ("source", "receiving")),
        ("impact", "Tapping machine", _TAPPING_POSITIONS, ("receiving",)),
    ):
        page = template.band_page(
            f"{'Airborne' if kind == 'air' else 'Impact'} levels", f"Levels with the {title.lower()}", "input", _REMARK
        )
        for n in positions:
            if n > 1 and (kind == "air" or n == 4):
                page.new_printed_page()
            page.heading(
                f"{title} position {n}",
                "Unused rows stay blank. Corners count only in a room under 25 m³." if n == 1 else "",
            )
            for room in rooms:
                levels = band_input(
                    page,
                    _numbered(f"{room.capitalize()} room, microphone", _MICROPHONES),
                    "L",
                    f"{kind}{n}_{room}",
                    spectra.LEVEL,
                )
                remarks.append(_flag_odd(page, levels))
                band_input(
                    page,
                    _numbered(f"{room.capitalize()} room, corner", _CORNERS),
                    "Lc",
                    f"{kind}{n}_{room}_corners",
                    spectra.LEVEL,
                )
    return remarks


class _Workings:
    def __init__(self, template: Template) -> None:
        self.air_page = template.band_page("Airborne", "Airborne workings", beside=_REMARK)
        self.impact_page = template.band_page("Impact", "Impact workings", beside=_REMARK)
        self.remarks: list[Area] = []
        step(self.air_page, "The receiving room", "TIME_AVERAGE", "LEVEL_AVERAGE")
        self.time = band_row(self.air_page, "Reverberation time", "T", "TIME_AVERAGE(reverberation)", "s", HUNDREDTHS)
        self.background = band_row(self.air_page, "Background noise", "Lb", "LEVEL_AVERAGE(background)")
        self.checks = [
            ("Reverberation time", check_call("TIME_AVERAGE(reverberation)")),
            ("Background noise", check_call("LEVEL_AVERAGE(background)")),
        ]

    def _room_level(self, page: Page, name: str, room: str, used: str) -> tuple[Area, Area | None]:
        """A room's final level for one source position and, in the receiving room, its limit marks."""

        def row(label: str, symbol: str, call: str, unit: str = "dB") -> Area:
            return band_row(
                page, f"{room.capitalize()}: {label}", symbol, f'IF({used},{call},"")', unit, TENTHS if unit else WHOLE
            )

        level, limit = row("average", "L", f"LEVEL_AVERAGE({name})"), None
        corner = row("loudest corner", "Lc", f"LOUDEST_CORNER({name}_corners)")
        if room == "receiving":
            limit = row("1 marks a limit", "", f"BACKGROUND_LIMIT({level},{self.background})", "")
            level = row("less background", "L", f"LEVEL_CORRECTED({level},{self.background})")
            corner = row("corner less background", "Lc", f"LEVEL_CORRECTED({corner},{self.background})")
        call = f"LEVEL_WITH_CORNERS({level},{corner},{room}_volume)"
        average = check_call(f"LEVEL_AVERAGE({name})")
        self.checks.append(
            (
                name.replace("_", ", ").replace("air", "Loudspeaker ").replace("impact", "Tapping machine "),
                f'IF({used},IF(ISERROR({level.column(0)}),{average},{check_call(call)}),"ok")',
            )
        )
        return row("with the corners", "L", call), limit

    def airborne(self) -> _Side:
        page, calls, limits = self.air_page, [], []
        for n in _LOUDSPEAKERS:
            used = f"COUNTA(air{n}_source,air{n}_receiving)>0"
            step(page, f"Loudspeaker position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
            source, _ = self._room_level(page, f"air{n}_source", "source", used)
            receiving, limit = self._room_level(page, f"air{n}_receiving", "receiving", used)
            levels = f"{source},{receiving},{self.time}"
            calls.append((used, f"R_FIELD({levels},sep_area,receiving_volume)", f"DNT_FIELD({levels})"))
            limits.append(limit)
            if n == 3:
                page.new_printed_page()
        return self._result(page, ("R′", "DnT"), calls, limits, "INSULATION_AVERAGE", 150)

    def impact(self) -> _Side:
        page, calls, limits = self.impact_page, [], []
        for n in _TAPPING_POSITIONS:
            used = f"COUNTA(impact{n}_receiving)>0"
            step(page, f"Tapping machine position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
            level, limit = self._room_level(page, f"impact{n}_receiving", "receiving", used)
            calls.append((used, f"LN_FIELD({level},{self.time},receiving_volume)", f"LNT_FIELD({level},{self.time})"))
            limits.append(limit)
            if n == 4:
                page.new_printed_page()
        return self._result(page, ("L′n", "L′nT"), calls, limits, "LEVEL_AVERAGE", 1)

    def _result(
        self,
        page: Page,
        symbols: Sequence[str],
        calls: list[tuple[str, str, str]],
        limits: list[Area | None],
        average: str,
        ideal: int,
    ) -> _Side:
        blocks = []
        for at, symbol in enumerate(symbols, 1):
            step(page, f"{symbol} for each position", calls[0][at].partition("(")[0])
            rows = [
                band_row(page, f"Position {n}", symbol, f'IF({call[0]},{call[at]},"")')
                for n, call in enumerate(calls, 1)
            ]
            blocks.append(rows[0].to(rows[-1]))
        self.remarks.append(_flag_odd(page, blocks[0]))
        self.checks.append((f"{symbols[0]} of position 1", check_call(calls[0][1], calls[0][0])))
        page.new_printed_page()
        step(page, "Result", average)
        any_used = f"OR({','.join(call[0] for call in calls)})"
        totals = [
            band_row(page, "All positions", symbol, f'IF({any_used},{average}({block}),"n/a")', style="result")
            for symbol, block in zip(symbols, blocks, strict=True)
        ]
        label_row(page, "1 marks a limit", "", "")
        limit = band_cells(page)
        for band in range(len(THIRDS)):
            page.formula(limit.column(band), f"MAX({','.join(str(row.column(band)) for row in limits if row)})")
        page.down()
        step(
            page,
            "Best case",
            note=f"Bands that are only a limit are set to {ideal} dB, to see whether they can change the verdict.",
        )
        best = [
            band_row(page, "Best case", symbol, f"IF({limit}=1,{ideal},{total})")
            for symbol, total in zip(symbols, totals, strict=True)
        ]
        step(page, "Against the prediction")
        name = "predicted_R" if symbols[0] == "R′" else "predicted_Ln"
        predicted = band_row(page, "Predicted", symbols[0], f"SPECTRUM_READ({name})")
        difference = band_row(
            page, "Measured − predicted", "", f"BAND_DIFFERENCE({totals[0]},{predicted})", number_format=SIGNED_TENTHS
        )
        self.checks.append((f"Predicted {symbols[0]}", check_call(f"SPECTRUM_READ({name})")))
        return _Side(totals[0].to(totals[1]), limit, best[0].to(best[1]), predicted, difference)


def _fill_summary(
    page: Page,
    workings: _Workings,
    grid: verdicts.RatingsGrid,
    airborne: _Side,
    impact: _Side,
    verdict: tuple[Area, Area],
    findings: Area,
) -> None:
    summary.project_details(page)
    rooms = '"Ss "&sep_area&" m², source room "&source_volume&" m³, receiving room "&receiving_volume&" m³, "&direction'
    for label, formula in (
        ("Construction", summary.echo("construction")),
        ("Rooms", rooms),
        ("Equipment", summary.echo("equipment")),
    ):
        page.put(page.at(1, 2), label, "note")
        page.formula(page.across(3), formula, "label")
        page.down()
    summary.field_headlines(page, grid)
    summary.status_line(page, findings)
    summary.field_ratings(page, grid)
    summary.verdict_table(page, verdict[0], verdicts=verdict[1])
    page.down()
    for column, side, sheet, symbol, key, kind in (
        (1, airborne, workings.air_page, "R′", "R'w", "airborne"),
        (7, impact, workings.impact_page, "L′n", "L'n,w", "impact"),
    ):
        chart_step(sheet)
        rows = {
            "Measured": chart_row(sheet, "Measured", side.both.row(0)),
            "Reference curve": reference_curve(sheet, grid[key], kind),
        }
        rows["Predicted"] = chart_row(sheet, "Predicted", side.predicted)
        spectrum_chart(page, page.at(column, 6, 19), f"{kind.capitalize()} sound", f"{symbol}, dB", rows)
    page.down(19)
    page.columns(
        [
            "f, Hz",
            "T, s",
            "Limit",
            "R′",
            "DnT",
            "Predicted",
            "R′ − predicted",
            "Limit",
            "L′n",
            "L′nT",
            "Predicted",
            "L′n − predicted",
        ],
        left=0,
    )
    for band, frequency in enumerate(THIRDS):
        page.put(page.at(1), frequency, "value")
        page.formula(page.at(2), f'IFERROR({workings.time.column(band)},"error")', number_format=HUNDREDTHS)
        for column, side, mark in ((3, airborne, "≥"), (8, impact, "≤")):
            page.formula(page.at(column), f'IFERROR(IF({side.limit.column(band)}=1,"{mark}",""),"")')
            for at, row in enumerate((side.both.row(0), side.both.row(1), side.predicted, side.difference), 1):
                page.formula(
                    page.at(column + at),
                    f'IFERROR({row.column(band)},"error")',
                    number_format=SIGNED_TENTHS if at == 4 else TENTHS,
                )
        page.sheet.row_dimensions[page.row].height = 12.5
        page.down()
    page.note(
        "Levels in dB. ≥ and ≤ mark bands where background noise limits the measurement; ratings that use "
        "them are limits too."
    )
    summary.signatures(page)
