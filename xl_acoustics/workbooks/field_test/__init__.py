"""field_test.xlsx: airborne and impact sound measured between two rooms, on a one-page certificate."""

import math
from typing import Any

import numpy as np

from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.calc.requirements import CANNOT_TELL, NOT_MET
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.files.addresses import Area
from xl_acoustics.project.choices import DIRECTION
from xl_acoustics.workbooks.field_test.workings import LOUDSPEAKERS, REMARK, TAPPING_POSITIONS, Side, Workings, flag_odd
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import (
    band_input,
    chart_row,
    chart_step,
    reference_curve,
)
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.room_pair.cases import published_rows

_MICROPHONES, _CORNERS = 6, 4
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
    for n in LOUDSPEAKERS[:2]:
        values[f"air{n}_source"] = _positions(source, 5, n)
        values[f"air{n}_receiving"] = _positions(source - predicted["R'"] + 2.5 + leak, 5, n + 3)
    for n in TAPPING_POSITIONS[:4]:
        values[f"impact{n}_receiving"] = _positions(np.array(predicted["L'n"]) + 1 + leak, 3, n)
    return values


EXAMPLE = _example()


def build(values: Inputs) -> Template:
    template = Template("field_test", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Sound insulation measured in a building")
    remarks = _input_pages(template)
    verdicts.requirements_page(template)
    workings = Workings(template)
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
        ("air", "Loudspeaker", LOUDSPEAKERS, ("source", "receiving")),
        ("impact", "Tapping machine", TAPPING_POSITIONS, ("receiving",)),
    ):
        page = template.band_page(
            f"{'Airborne' if kind == 'air' else 'Impact'} levels", f"Levels with the {title.lower()}", "input", REMARK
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
                remarks.append(flag_odd(page, levels))
                band_input(
                    page,
                    _numbered(f"{room.capitalize()} room, corner", _CORNERS),
                    "Lc",
                    f"{kind}{n}_{room}_corners",
                    spectra.LEVEL,
                )
    return remarks


def _fill_summary(
    page: Page,
    workings: Workings,
    grid: verdicts.RatingsGrid,
    airborne: Side,
    impact: Side,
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
