"""quick_estimate.xlsx: the single-number model of EN 12354, with DIN 4109 Beiblatt 1 beside it."""

from typing import Any

from xl_acoustics.calc.bands import NOMINAL
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.files.addresses import Area
from xl_acoustics.project.choices import SCREED
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import band_input, band_row, chart_row, chart_step, step
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call
from xl_acoustics.workbooks.kit.page import TENTHS, Page
from xl_acoustics.workbooks.kit.rules import Rule
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.quick_estimate.workings import Workings
from xl_acoustics.workbooks.room_pair.inputs import INPUT_WIDTHS, flank_header, room_fields

_HEAVY_JUNCTIONS = (
    "rigid_t",
    "rigid_cross",
    "flank_on_interlayers",
    "separating_on_interlayer",
    "light_facade",
    "none",
)
_FLANK_INPUTS: dict[str, tuple[str, Rule]] = {
    "junction": ("Junction", scalars.one_of(_HEAVY_JUNCTIONS)),
    "mass": ("Mass, kg/m²", scalars.MASS),
    "Rw": ("Own Rw, dB", scalars.RATING),
    "dRw_source": ("ΔRw of a layer, source room, dB", scalars.DECIBELS),
    "dRw_receiving": ("ΔRw of a layer, receiving room, dB", scalars.DECIBELS),
    "K_Ff": ("Own Kij for Ff, dB", scalars.DECIBELS),
    "K_Fd": ("Own Kij for Fd and Df, dB", scalars.DECIBELS),
    "RLw": ("DIN: RL,w from its tables, dB", scalars.RATING),
    "timber_floor": ("DIN: passes a timber floor (65 dB)", scalars.FLAG),
}
EXAMPLE: dict[str, Any] = {
    **verdicts.requirement_inputs("Germany DIN 4109-1:2018, floor"),
    "project_name": "Example",
    "project_subject": "The heavy building of ISO 12354-1 Annex L",
    **{"direction": "vertical", "sep_length": 4, "sep_width": 5, "source_depth": 2.75, "receiving_depth": 2.75},
    **{"sep_mass": 484, "screed_mass": 73.5, "screed_stiffness": 8, "screed": "wet"},
    **{f"flank{n}_junction": "rigid_t" if n < 3 else "rigid_cross" for n in FLANKS},
    **{f"flank{n}_mass": 219 if n < 3 else 360 for n in FLANKS},
    **{"kij_length": 4, "kij_area_i": 20, "kij_area_j": 11},
    "kij_dv_ij": [11 + band % 3 * 0.5 for band in range(21)],
    "kij_dv_ji": [12 - band % 4 * 0.4 for band in range(21)],
    "kij_ts_i": (2.2 / (0.6 * NOMINAL**0.5)).round(3).tolist(),
    "kij_ts_j": (2.2 / (0.8 * NOMINAL**0.5)).round(3).tolist(),
}
_LIMITS = (
    (
        "EN 12354",
        "The simplified model, second-hand. For heavy homogeneous elements only, "
        "never "
        "for "
        "frames or "
        "plasterboard. It has no "
        "adaptation terms and no published scatter. Its mass laws hold over 150 kg/m² (Rw) and for 100-600 "
        "kg/m² (Ln,eq,w).",
    ),
    (
        "DIN 4109",
        "Beiblatt 1 of 1989, now superseded, after Nightingale and Alber. It counts only the direct "
        "path "
        "and "
        "Ff, "
        "which suits a "
        "light partition between heavy flanks and flatters a heavy one. Where you give no RL,w, the one that "
        "equals EN 12354's Ff is used.",
    ),
)


def build(values: Inputs) -> Template:
    template = Template("quick_estimate", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Quick estimate from single numbers")
    _input_page(template)
    kij_calls = _kij_page(template)
    verdicts.requirements_page(template)
    workings = Workings(template.page("Workings", "Workings", (40, 15, 15, 15, 15)))
    page = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
    page.heading(
        "Ratings in whole dB", "Single numbers give no adaptation terms, so a rule that needs one gives cannot tell."
    )
    grid = verdicts.ratings_grid(page, single={name: f"ROUND({cell},0)" for name, cell in workings.totals.items()})
    page.put_all(grid.area.row(1).to(grid.area).column(2, len(verdicts.TERMS) - 1), "n/a")
    assessed = verdicts.assessment(page, grid, "direction")
    totals = workings.totals
    template.results(
        Rw=totals["R'w"], DnTw=totals["DnT,w"], Lnw=totals["L'n,w"], LnTw=totals["L'nT,w"], Rw_DIN=workings.din_total
    )

    checks = Checks(template)
    for label, call, only_if in (*workings.calls, *kij_calls, ("Requirement", verdicts.REQUIREMENT_CALL, "")):
        checks.add(label, check_call(call, only_if), lines=1 if label.startswith("Flank") else 2)
    for label, first_name, last_name in (
        ("Own values: separating element", "sep_Rw", "sep_dRw_receiving"),
        ("Own values: floor", "floor_dLw", "floor_Lnw"),
        ("Own values: flanks", "flank1_Rw", "flank4_RLw"),
    ):
        checks.add(
            label, check_call(f"NUMBERS_READ({template.inputs[first_name].to(template.inputs[last_name])})"), lines=1
        )
    checks.add_results("Rw", "Lnw", "Rw_DIN")
    sideways = "Warning: sideways impact sound agrees poorly with field tests"
    checks.add("Direction", f'IF({workings.vertical}="yes","ok","{sideways}")', lines=1)
    about_page(
        template,
        (*_LIMITS, ("Kij test", "Kij from velocity level differences and decay times: Nightingale and Alber, eq. 2.")),
    )
    _fill_summary(first, workings, grid, assessed, checks.close())
    return template


def _input_page(template: Template) -> None:
    page = template.page("Input", "Rooms and elements", INPUT_WIDTHS, "input", one_page=True)
    page.heading("Rooms")
    room_fields(page)
    page.heading("Separating element")
    page.field("Mass", "sep_mass", scalars.MASS)
    page.field("Own Rw", "sep_Rw", scalars.RATING, "Blank: from the mass. So for every own value")
    page.field(
        "ΔRw of a layer, source side",
        "sep_dRw_source",
        scalars.DECIBELS,
        "On a floor, it replaces the floating floor's",
    )
    page.field("ΔRw of a layer, receiving side", "sep_dRw_receiving", scalars.DECIBELS, "Counts for impact sound too")
    page.heading(
        "Floor", "The separating element if vertical. If horizontal, flank 1, with the same finish in both rooms."
    )
    page.field("Floating floor: mass", "screed_mass", scalars.MASS, "Blank for none")
    page.field("Stiffness under it", "screed_stiffness", scalars.STIFFNESS)
    page.field("Kind of screed", "screed", SCREED)
    page.field("Own ΔLw of the finish", "floor_dLw", scalars.DECIBELS)
    page.field("Own Ln,eq,w of the bare floor", "floor_Lnw", scalars.RATING)
    page.heading("Flanks", "A junction and a mass are enough. Choose none for a flank that is absent.")
    flank_header(page)
    for part, (label, rule) in _FLANK_INPUTS.items():
        page.put(page.at(1), label)
        for n in FLANKS:
            page.input(page.at(1 + n), f"flank{n}_{part}", rule)
        page.down()
    verdicts.requirement_fields(page)
    summary.project_fields(page)


def _kij_page(template: Template) -> list[tuple[str, str, str]]:
    page = template.band_page("Kij test", "Kij from measurements", "input")
    page.heading(
        "Measured", "Made-up figures as an example. This sheet stands alone: carry the result to an own Kij yourself."
    )
    for label, name, rule in (
        ("Junction length", "kij_length", scalars.LENGTH),
        ("Area of element i", "kij_area_i", scalars.AREA),
        ("Area of element j", "kij_area_j", scalars.AREA),
    ):
        page.field(label, name, rule)
    for way in ("ij", "ji"):
        band_input(page, [f"Level difference, {way[0]} excited"], f"Dv,{way}", f"kij_dv_{way}", spectra.IMPROVEMENT)
    for side in "ij":
        band_input(page, [f"Decay time of {side}; blank if light"], "Ts", f"kij_ts_{side}", spectra.DECAY_TIME)
    used = "COUNTA(kij_dv_ij,kij_dv_ji)>0"
    step(page, "Result", "ABSORPTION_LENGTH", "KIJ_MEASURED")
    calls = [f'ABSORPTION_LENGTH(kij_area_{side},kij_ts_{side},"iso")' for side in "ij"]
    a_i, a_j = (
        band_row(page, f"Absorption length of {side}", "a", f'IF({used},{call},"n/a")', "m")
        for side, call in zip("ij", calls, strict=True)
    )
    calls.append(f"KIJ_MEASURED(kij_dv_ij,kij_dv_ji,kij_length,{a_i},{a_j})")
    kij = band_row(page, "Vibration reduction index", "Kij", f'IF({used},{calls[-1]},"n/a")', style="result")
    template.results(Kij=kij)
    chart_step(page)
    drawn = chart_row(page, "Kij", kij)
    spectrum_chart(page, page.at(4, 14, 14), "Measured Kij", "Kij, dB", {"Kij": drawn})
    page.sheet.page_setup.fitToHeight = 1
    return [
        (f"Kij test: {label}", call, used)
        for label, call in zip(("element i", "element j", "levels"), calls, strict=True)
    ]


def _fill_summary(page: Page, workings: Workings, grid: verdicts.RatingsGrid, assessed: Area, findings: Area) -> None:
    summary.project_details(page)
    summary.headlines(page, summary.rating_text("R′w", grid["R'w"]), summary.rating_text("L′n,w", grid["L'n,w"]))
    summary.status_line(page, findings)
    page.columns(["dB", "EN 12354, simplified", "DIN 4109 Beiblatt 1 (superseded)"], [4, 4, 4])
    for label, cell in workings.totals.items():
        name, ours, theirs = page.cells([4, 4, 4])
        page.put(name, label.replace("'", "′"))
        page.formula(ours, summary.shown(cell), "result", TENTHS)
        if label == "R'w":
            page.formula(theirs, summary.shown(workings.din_total), "result", TENTHS)
        page.down()
    summary.verdict_table(page, assessed)
    page.heading(
        "Paths, dB",
        "Dd is the direct path. F and f are a flank's halves; D and d, the faces of the separating element.",
    )
    spans = [2, 2, 2, 2, 2, 2]
    page.columns(["", "Dd", *(f"Flank {n}" for n in FLANKS)], spans)
    rows: dict[str, list[Area | None]] = {
        f"Airborne {name}": [None, *cells.values()] for name, cells in workings.paths.items()
    }
    rows = {"Airborne Dd": [workings.direct], **rows, "DIN, Dd and Ff": [workings.direct, *workings.din.values()]}
    rows["Impact Dd and Df"] = [workings.impact_direct, *workings.impact_df.values()]
    rows |= {f"Impact {name}": [None, cell] for name, cell in zip(("Ff", "Fd"), workings.impact_sideways, strict=True)}
    for label, cells in rows.items():
        page.style(page.across(), "value")
        first, *areas = page.cells(spans)
        page.put(first, label)
        for area, source in zip(areas, cells, strict=False):
            if source:
                page.formula(area, f'IFERROR({source},"error")', number_format=TENTHS)
        page.down()
    page.heading("Limits of the methods")
    page.listing(_LIMITS, [2, 10])
    summary.signatures(page)
