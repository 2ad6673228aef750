"""lining_test.xlsx: a laboratory report to ISO 140-16, and ΔLw of a covering."""

from dataclasses import dataclass

from openpyxl.worksheet.properties import PageSetupProperties

from xl_acoustics import data
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.ratings import AIRBORNE_TERMS, BASIC_ELEMENTS
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import band_cells, band_input, band_row, chart_row, chart_step, label_row, step
from xl_acoustics.workbooks.kit.charts import chart_to_scale
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call
from xl_acoustics.workbooks.kit.page import DAY, GENERAL, TENTHS, THOUSANDTHS, Page
from xl_acoustics.workbooks.kit.rules import DATE
from xl_acoustics.workbooks.kit.template import Inputs, Template

_OTHER = "other"
_GRAPH_RANGE = (-20, 40)
# ISO 140-16 clause 10, items b to k.
_TEXTS = {
    "laboratory": "b) Laboratory: name and address",
    "product": "c) Manufacturer and product",
    "ordered_by": "d) Ordered by: name and address",
    "sampling": "e) Sampled by, and how",
    "installed_by": "e) Installed by",
    "basic_description": "g) Basic element and its mounting",
    "lining_description": "h) Lining and its fixing",
    "facility": "i) Facility: flanking, volumes, opening",
    "climate": "j) Air temperature and humidity",
    "equipment": "k) Method and equipment",
}
_DATES = {
    "date_sampled": "f) Sample taken",
    "date_basic_built": "f) Basic element built",
    "date_lining_built": "f) Lining built",
    "date_test_without": "f) Tested without the lining",
    "date_test_with": "f) Tested with the lining",
    "date_issued": "f) Report issued",
}
_CASES = {row["case"]: data.band_values(row) for row in data.table("published/ratings")}
_WALL = BASIC_ELEMENTS["heavy wall"]
EXAMPLE = {
    **verdicts.requirement_inputs(verdicts.OWN_LIMITS, ("dRw", 5, None, None)),
    "project_name": "Example with made-up figures",
    "project_subject": "Plasterboard lining on a heavy wall",
    **dict.fromkeys(("laboratory", "ordered_by", "sampling", "installed_by"), "(example: name and address)"),
    "product": "Example lining system",
    "basic_description": "175 mm calcium silicate blocks, 10 mm gypsum plaster, 4.0 × 2.7 m, mortared into the opening",
    "lining_description": "12.5 mm plasterboard on free-standing studs, 25 mm cavity with mineral wool, sealed edges",
    "facility": "Rooms of 55 and 62 m³ on separate foundations; opening 10.8 m²",
    "climate": "20 °C, 50 %",
    "equipment": "ISO 140-3; pink noise, rotating microphones, class 1 analyser",
    **dict(zip(_DATES, (46082, 46054, 46084, 46083, 46085, 46091), strict=True)),
    **{"basic": "heavy wall", "basic_mass": 330, "basic_density": 1750, "basic_fc": 150, "lining_mass": 10},
    "lining_name": "tested lining",
    "R_without": _WALL.tolist(),
    "R_with": (_WALL + _CASES["sloped lining on the heavy wall"]).round(1).tolist(),
    "delta_L": _CASES["ISO 717-2 Annex C, covering"],
}


@dataclass(frozen=True)
class _Spectra:
    measured: Area  # without, then with
    delta_r: Area
    octaves: Area
    drawn: Area


def build(values: Inputs) -> Template:
    template = Template("lining_test", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Sound reduction improvement by a lining, to ISO 140-16:2006")
    graph = template.page("Graph", "Results by frequency", (8, 12, 10, 8, 12, 8, 3, 69), "report")
    _input_pages(template)
    verdicts.requirements_page(template)
    rows = _workings_page(template)
    page = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
    verdicts.ratings_heading(page)
    walls = verdicts.ratings_grid(page, (("Rw without", "Rw with"), rows.measured))
    improvements, index, grid = _improvements(page, rows)
    step(page, "Covering", "DLW_717")
    floors = {"heavy": "Heavy floor", "light 1": "Light floors 1 and 2", "light 3": "Light floor 3"}
    covering = page.at(2, 1, len(floors))
    for floor, label in floors.items():
        page.put(page.at(1), label)
        page.formula(page.at(2), f'DLW_717(delta_L,"{floor}")', "result")
        page.down()
    template.may_be_unmeasured(covering)
    assessed = verdicts.assessment(page, grid, '"vertical"')
    template.results(
        dRw=improvements.column(0), dRw_C=improvements.column(1), dRw_Ctr=improvements.column(2), index=index
    )
    template.results(
        dLw=covering.cell(0),
        dLw_light_1_2=covering.cell(1),
        dLw_light_3=covering.cell(2),
        dR=rows.delta_r,
        dR_octaves=rows.octaves,
    )
    findings = _checks_page(template, rows)
    about_page(
        template,
        (
            (
                "Linings",
                "ISO 140-16:2006: clause 5.3 for the basic elements, 6 for curing, 9 for the graph, 10 for "
                "the report, Annexes A and B.",
            ),
            (
                "Misprint",
                "Table B.4 prints −4 for the heavy floor's Ctr and Ctr100-5000. They compute to −4.505 and "
                "−4.508, so −5 is used.",
            ),
            ("Conventions", "The standard's masses of about 70 and about 300 kg/m² are checked as within 15 %."),
            (
                "Coverings",
                "ΔLw to ISO 717-2, second-hand. A light floor's figure holds only if ΔL was measured on that floor.",
            ),
        ),
    )
    _fill_summary(first, walls, improvements, index, covering, assessed, findings)
    _fill_graph(graph, rows)
    return template


def _input_pages(template: Template) -> None:
    page = template.page("Input", "The test", (36, 46, 36), "input", one_page=True)
    page.heading("Basic element and lining")
    page.field(
        "Basic element (clause 5.3)",
        "basic",
        scalars.one_of((*BASIC_ELEMENTS, _OTHER)),
        "other gives the direct differences",
    )
    page.field("Its mass", "basic_mass", scalars.MASS)
    page.field("Density of its material", "basic_density", scalars.DENSITY)
    page.field("Its coincidence frequency", "basic_fc", scalars.FREQUENCY, "Measured, or from CRITICAL_FREQUENCY")
    page.field("Mass of the lining", "lining_mass", scalars.MASS)
    page.field("Short name of the lining", "lining_name", note="For use as a layer in a room pair")
    page.heading("For the report (clause 10)")
    for name, label in _DATES.items():
        page.field(label, name, DATE)
    for name, label in _TEXTS.items():
        page.height(28)
        page.restyle(page.field(label, name), "input prose")
    verdicts.requirement_fields(page, "A limit on dRw, alone or with a term")
    summary.project_fields(page)
    page = template.band_page("Measured", "Measured spectra", "input")
    page.heading("Lining")
    band_input(page, ["Basic element alone"], "R", "R_without", spectra.INSULATION)
    band_input(page, ["With the lining"], "R", "R_with", spectra.INSULATION)
    band_input(page, ["Total loss factor, if measured"], "η", "total_loss", spectra.LOSS)
    page.heading("Floor covering, if any")
    band_input(page, ["Reduction of impact sound"], "ΔL", "delta_L", spectra.IMPROVEMENT)


def _workings_page(template: Template) -> _Spectra:
    page = template.band_page("Workings", "Workings")
    step(page, "Improvement", "BAND_DIFFERENCE")
    without = band_row(page, "Basic element alone", "R", "SPECTRUM_READ(R_without)")
    lined = band_row(page, "With the lining", "R", "SPECTRUM_READ(R_with)")
    delta_r = band_row(page, "Improvement", "ΔR", f"BAND_DIFFERENCE({lined},{without})", style="result")
    step(page, "In octaves", "DR_OCTAVES")
    page.columns(["Octave, Hz", "", "", *THIRDS[1::3]])
    label_row(page, "Improvement", "ΔR,oct", "dB")
    octaves = page.array(band_cells(page).column(0, 7), f"DR_OCTAVES({delta_r})", "result", TENTHS)
    page.down()
    step(
        page,
        "As a layer",
        note="Copy the green cells, and paste them as values into a free row on a room pair's Spectra sheet.",
    )
    page.formula(page.at(2), summary.echo("lining_name"), "result")
    page.put(page.at(3), "dR", "result")
    page.array(band_cells(page), str(delta_r), "result", TENTHS)
    template.define("layer_row", page.at(2, 2 + len(THIRDS)))
    page.down()
    chart_step(page)
    return _Spectra(without.to(lined), delta_r, octaves, chart_row(page, "ΔR", delta_r))


def _improvements(page: Page, rows: _Spectra) -> tuple[Area, Area, verdicts.RatingsGrid]:
    step(page, "Improvement", "DRW_717", "DRW_DIRECT")
    header = page.columns(["", "ΔRw", *AIRBORNE_TERMS])
    page.put(page.at(1), "Δ(Rw + term)")
    row = page.at(2, 1 + len(AIRBORNE_TERMS))
    for column in range(row.width):
        term = f",{header.column(1 + column)}" if column else ""
        direct = f"DRW_DIRECT({rows.measured.row(1)},{rows.measured.row(0)}{term})"
        standard = f"DRW_717({rows.delta_r},{summary.echo('basic')}{term})"
        page.formula(
            row.column(column), f'IF(basic="",VALUE("blank"),IF(TRIM(basic)="{_OTHER}",{direct},{standard}))', "result"
        )
    page.template.may_be_unmeasured(row)
    page.down()
    page.put(page.at(1), "Index")
    index = page.formula(page.at(2), f'IF(TRIM(basic)="{_OTHER}","direct",LOWER(LEFT(TRIM(basic),5)))')
    page.down()
    page.heading("The same as a rating with terms, for the verdict")
    grid = verdicts.ratings_grid(page, single={"dRw": str(row.column(0))})
    page.array(
        grid["dRw+C"].to(grid[f"dRw+{list(AIRBORNE_TERMS)[-1]}"]), f"{row.column(1, row.width - 1)}-{row.column(0)}"
    )
    return row, index, grid


def _within(name: str, ranges: dict[str, tuple[float, float]], clause: str) -> str:
    formula = '"ok"'
    for basic, (lowest, highest) in ranges.items():
        limits = f"at least {lowest:g}" if highest == scalars.DENSITY.highest else f"{lowest:g} to {highest:g}"
        inside = f"AND(ISNUMBER({name}),{name}>={lowest:g},{name}<={highest:g})"
        formula = (
            f'IF(TRIM(basic)="{basic}",IF({inside},"ok","Warning: a {basic} needs {limits} ({clause})"),{formula})'
        )
    return formula


def _checks_page(template: Template, rows: _Spectra) -> Area:
    checks = Checks(template)
    checks.add("R without the lining", check_call("RW_717(R_without)"))
    checks.add("R with the lining", check_call("RW_717(R_with)"))
    unlike = "Warning: not a basic element of clause 5.3, so the results cannot be compared with those on one"
    standard = check_call(f"DRW_717({rows.delta_r},basic)")
    checks.add(
        "Basic element",
        f'IF(basic="","Error: choose the basic element",IF(TRIM(basic)="{_OTHER}","{unlike}",{standard}))',
    )
    checks.add(
        "Its mass, kg/m²",
        _within(
            "basic_mass",
            {"heavy wall": (300, 400), "heavy floor": (255, 345), "light wall": (59.5, 80.5)},
            "clause 5.3",
        ),
    )
    checks.add(
        "Its density, kg/m³",
        _within(
            "basic_density", {"heavy wall": (1600, scalars.DENSITY.highest), "light wall": (550, 650)}, "clause 5.3"
        ),
    )
    checks.add(
        "Its coincidence frequency, Hz",
        _within(
            "basic_fc",
            {"heavy wall": (88, 177), "heavy floor": (88, 177), "light wall": (354, 707)},
            "clauses 4 and 5.3",
        ),
    )
    tests = "date_test_without,date_test_with"
    cured, lag = f"(MIN({tests})-date_basic_built)", "ABS(date_test_with-date_test_without)"
    rule = (
        f'IF(OR({cured}>=14,AND({cured}>0,3*{lag}<={cured})),"ok","Warning: it needs 14 days of curing, or the '
        'two tests within a third of the curing time (clause 6)")'
    )
    checks.add(
        "Curing",
        f'IF(COUNT(date_basic_built,{tests})<3,"Warning: cannot tell without the dates of building and '
        f'testing",{rule})',
    )
    heavy = (
        "Warning: the lining has over a tenth of the basic element's mass, so the result may not carry over (clause 4)"
    )
    checks.add("Mass of the lining", f'IF(AND(LEFT(basic,5)="heavy",10*N(lining_mass)>N(basic_mass)),"{heavy}","ok")')
    blanks = "+".join(
        f"COUNTBLANK({template.inputs[names[0]].to(template.inputs[names[-1]])})"
        for names in (list(_DATES), list(_TEXTS))
    )
    checks.add(
        "Items of the report",
        f'IF({blanks}>0,"Warning: "&({blanks})&" of the items that clause 10 asks for are blank","ok")',
    )
    beyond = f"OR(MIN({rows.delta_r})<{_GRAPH_RANGE[0]},MAX({rows.delta_r})>{_GRAPH_RANGE[1]})"
    checks.add("Graph", f'IF({beyond},"Warning: ΔR runs off the graph, whose scale is fixed","ok")')
    checks.add("Covering", check_call("DLW_717(delta_L)", "COUNTA(delta_L)>0"))
    checks.add_results("dRw", "dLw")
    checks.add("Requirement", check_call(verdicts.REQUIREMENT_CALL))
    return checks.close()


def _fill_summary(
    page: Page,
    walls: verdicts.RatingsGrid,
    improvements: Area,
    index: Area,
    covering: Area,
    assessed: Area,
    findings: Area,
) -> None:
    summary.project_details(page)
    symbols = ("ΔRw,", "Δ(Rw+C)", "Δ(Rw+Ctr)")
    cells = [improvements.column(at) for at in range(len(symbols))]
    summary.headlines(
        page,
        *(
            f'"{symbol}"&IFERROR({index},"")&IF(ISNUMBER({cell})," = "&{cell}&" dB",": "&{summary.shown(cell)})'
            for symbol, cell in zip(symbols, cells, strict=True)
        ),
    )
    summary.status_line(page, findings)
    summary.ratings_table(page, walls, "dB", walls.labels, list(AIRBORNE_TERMS))
    page.put(page.at(1, 3), "Δ(Rw + term)")
    for column in range(improvements.width):
        page.formula(page.at(4 + column), summary.shown(improvements.column(column)), "term" if column else "result")
    page.down()
    clause = 'IF(TRIM(basic)="heavy wall","5.3.2",IF(TRIM(basic)="heavy floor","5.3.3","5.3.4"))'
    statement = (
        "The basic element is none of those in clause 5.3. The direct differences are not comparable with "
        "results on those."
    )
    element = f'"Basic element: "&basic&" of clause "&{clause}&", "&basic_mass&" kg/m², coincidence at "&basic_fc&" Hz"'
    page.formula(page.across(), f'IFERROR(IF(TRIM(basic)="{_OTHER}","{statement}",{element}),"")', "label")
    page.down()
    summary.verdict_table(page, assessed)
    page.heading("The test", "The spectra and the graph, which are part of this report, are on the next page.")
    for name, label in _TEXTS.items():
        page.put(page.at(1, 4), label)
        page.formula(page.across(5), summary.echo(name), "prose")
        page.height(28)
        page.down()
    dates = list(_DATES.items())
    for pair in zip(dates[:3], dates[3:], strict=True):
        for (name, label), column in zip(pair, (1, 7), strict=True):
            page.put(page.at(column, 4), label)
            page.formula(page.at(column + 4, 2), summary.echo(name), "label", DAY)
        page.down()
    page.heading("Floor covering: ΔLw to ISO 717-2, dB")
    page.columns(
        ["Heavy reference floor", "Light reference floors 1 and 2", "Light reference floor 3"], [4, 4, 4], left=0
    )
    for row, area in enumerate(page.cells([4, 4, 4])):
        page.formula(area, summary.shown(covering.cell(row)), "result")
    page.down()
    summary.signatures(page)


def _fill_graph(page: Page, rows: _Spectra) -> None:
    page.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(
        fitToPage=False
    )  # the graph's scale must survive printing
    page.note("Print at 100 %: the graph has 5 mm a band and 20 mm per 10 dB (clause 9).")
    chart_to_scale(page, page.at(8), "Sound reduction improvement", "ΔR, dB", rows.drawn, *_GRAPH_RANGE)
    page.columns(["f, Hz", "R without, dB", "R with, dB", "ΔR, dB", "ΔR octave, dB", "η"], left=0)
    loss = page.template.inputs["total_loss"]
    for band, frequency in enumerate(THIRDS):
        page.put(page.at(1), frequency, "value", GENERAL)
        cells = (rows.measured.cell(0, band), rows.measured.cell(1, band), rows.delta_r.column(band))
        for column, cell in enumerate(cells, 2):
            page.formula(page.at(column), f'IFERROR({cell},"error")', number_format=TENTHS)
        if band % 3 == 0:
            page.formula(page.at(5, 1, 3), f'IFERROR({rows.octaves.column(band // 3)},"error")', number_format=TENTHS)
        page.formula(page.at(6), summary.echo(loss.column(band)), number_format=THOUSANDTHS)
        page.height(19)
        page.down()
