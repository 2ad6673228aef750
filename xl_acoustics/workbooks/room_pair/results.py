"""The sheets Ratings and Summary."""

from openpyxl.formatting.rule import DataBarRule

from xl_acoustics.calc import rooms
from xl_acoustics.calc.residents import HIGHEST_TRUSTED_SCORE
from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import chart_row, chart_step, reference_curve, step
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.page import PERCENT, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.parts import PATHS, SEPARATING, WHOLE_PAIR, Parts
from xl_acoustics.workbooks.room_pair.paths import Airborne, Impact, PathTable

_PATHS_SHOWN = 6


class Ratings:
    def __init__(self, template: Template, parts: Parts, airborne: Airborne, impact: Impact) -> None:
        page = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
        verdicts.ratings_heading(page)
        self.grid = grid = verdicts.ratings_grid(
            page,
            (("R'w", "Dn,w", "DnT,w"), airborne.total.to(airborne.dnt)),
            (("L'n,w", "L'nT,w"), impact.total.to(impact.lnt)),
            {"ASTC": f"STC({airborne.total})", "AIIC": f"IIC({impact.total})"},
        )
        step(page, "Expected scatter", "SCATTER")
        page.columns(["", "Mean", "Deviation", "90 % limits", "Source"])
        self.scatter = page.array(
            page.at(2, 4, 2), f"SCATTER({parts.model},{parts.direction},{parts.elements[SEPARATING].build})"
        )
        page.style(self.scatter.column(3), "running")
        page.listing([["Airborne"], ["Impact"]], [1])
        self.assessed = verdicts.assessment(page, grid, parts.direction, self.scatter.column(0, 2))
        step(page, "Residents' score, below a floor", "IMPACT_SCORE")
        page.put(page.at(1), "Index hagberg03, dB")
        index = page.formula(page.at(2), f'IMPACT_INDEX({impact.total},"hagberg03")')
        page.down()
        page.put(page.at(1), "Expected score")
        self.score = page.formula(
            page.at(2),
            f'IF({parts.direction}="vertical",IMPACT_SCORE({index},"hagberg03"),"n/a")',
            number_format=TENTHS,
        )
        page.down()
        step(page, "Least thickness of the separating element", "LEAST_THICKNESS")
        page.put(page.at(1), "Thickness, mm")
        self.least_thickness = page.array(
            page.at(2, 2), f"LEAST_THICKNESS({WHOLE_PAIR},requirement,requirements,safety_margin)"
        )
        page.style(self.least_thickness.column(1), "running")
        template.may_be_unmeasured(index.to(self.score))
        template.results(**grid.named(), R=airborne.total, Ln=impact.total, DnT=airborne.dnt, LnT=impact.lnt)
        template.results(score=self.score, least_thickness_mm=self.least_thickness.cell(0))


def _chart(summary_page: Page, area: Area, workings: Airborne | Impact, rating: Area, symbol: str, kind: str) -> None:
    page = workings.page
    chart_step(page)
    rows = {
        symbol: chart_row(page, symbol, workings.total),
        "Shifted reference curve": reference_curve(page, rating, kind),
    }
    spectrum_chart(summary_page, area, f"{kind.capitalize()} sound", f"{symbol}, dB", rows)


def _ranked_paths(page: Page, tables: dict[str, PathTable]) -> None:
    page.heading("Paths, by their share of the transmitted sound")
    spans = [2, 1, 3] * 2
    page.columns(["Airborne", "Rw, dB", "Share", "Impact", "Ln,w, dB", "Share"], spans, left=0)
    for side, (kind, table) in enumerate(tables.items()):
        block = page.at(1 + 6 * side, 6, _PATHS_SHOWN + 1)
        for row in range(_PATHS_SHOWN):
            cells = (block.row(row).column(0, 2), block.cell(row, 2), block.row(row).column(3, 3))
            for area, column in zip(cells, (table.labels, table.ratings, table.shares), strict=True):
                formula = f'IFERROR(INDEX({column},MATCH({row + 1},{table.ranks},0)),"")'
                page.formula(area, formula, number_format=PERCENT if column is table.shares else "0")
        shares, rest = block.column(3), block.row(_PATHS_SHOWN)
        listed = shares.cell(0).to(shares.cell(_PATHS_SHOWN - 1))
        more = f"COUNT({table.ranks})>{_PATHS_SHOWN}"
        page.formula(rest.column(0, 3), f'IF({more},"the other "&(COUNT({table.ranks})-{_PATHS_SHOWN})&" paths","")')
        page.formula(rest.column(3, 3), f'IF({more},1-SUM({listed}),"")', number_format=PERCENT)
        bars = DataBarRule("num", 0, "num", 1, color="9DB7DD", minLength=0, maxLength=100)  # type: ignore[no-untyped-call]
        page.sheet.conditional_formatting.add(shares.local, bars)
        page.template.results(**{f"limiting_{kind}_path": block.cell(0), f"limiting_{kind}_share": shares.cell(0)})
    page.down(_PATHS_SHOWN + 1)
    page.note(
        "D and d: the separating element. F and f: a flank, by number. Sound enters at the first letter and "
        "leaves at the second."
    )


def _constructions(page: Page, parts: Parts) -> None:
    read, spans = parts.read, [2, 4, 4, 2]

    def side(element: str, layer: str) -> str:
        it = parts.elements[SEPARATING if element == "sep_element" else element]
        thickness = f'IF({it.thickness_mm}="","",ROUND({it.thickness_mm},1)&" mm, ")'
        size = f'IF({it.mass}="",""," ("&{thickness}&ROUND({it.mass},0)&" kg/m²)")'
        return f'IFERROR({it.name}&{size}&IF({read[layer]}="none",""," + "&{read[layer]}),"")'

    page.heading("Construction")
    page.columns(["", "Source side", "Receiving side", "Size, junction"], spans, left=4)
    size = f'{read["sep_length"]}&" × "&{read["sep_width"]}&" m, "&{parts.direction}'
    rows = {
        "Separating element": [
            side("sep_element", "sep_layer_source"),
            side("sep_element", "sep_layer_receiving"),
            size,
        ]
    }
    for n in FLANKS:
        halves = [side(f"flank{n}_{room}", f"flank{n}_layer_{room}") for room in ("source", "receiving")]
        rows[f"Flank {n}"] = [*halves, str(read[f"flank{n}_junction"])]
    for label, (*halves, last) in rows.items():
        first, *cells = page.cells(spans)
        page.put(first, label)
        for area, formula in zip(cells, (*halves, f'IFERROR({last},"")'), strict=True):
            page.formula(area, formula, "label")
        page.down()
    doors = [(read[f"opening{n}_data"], read[f"opening{n}_area"]) for n in INSERTS]
    vents = [(read[f"vent{n}_data"], read[f"vent{n}_count"]) for n in INSERTS]
    inserts = [f'IF({name}="","",{name}&", "&{area}&" m². ")' for name, area in doors]
    inserts += [f'IF({name}="","",{count}&" × "&{name}&". ")' for name, count in vents]
    page.put(page.at(1, 2), "Doors, windows, vents")
    page.formula(page.across(3), f'IFERROR({"&".join(inserts)},"")', "label")
    page.down()
    left_out = "&".join(f'IF({read[f"flank{p.flank}_{p.kind}"]}="{rooms.LEFT_OUT}"," {p.name}","")' for p in PATHS)
    any_left_out = f'COUNTIF({read["flank1_Ff"].to(read["flank4_Df"])},"{rooms.LEFT_OUT}")>0'
    page.formula(
        page.across(), f'IFERROR(IF({any_left_out},"Paths left out of the result:"&{left_out},""),"")', "notice"
    )
    page.down()


def _scatter(page: Page, parts: Parts, scatter: Area) -> None:
    page.heading("Expected scatter: calculated minus measured in the field, dB")
    spans = [2, 1, 1, 2, 6]
    page.columns(["", "Mean", "Deviation", "90 % within ±", "Source"], spans)
    for row, label in enumerate(("R′w", "L′n,w")):
        first, *cells = page.cells(spans)
        page.formula(first, f'IFERROR("{label}, model "&{parts.model},"{label}")', "label")
        for column, area in enumerate(cells):
            page.formula(
                area, f'IFERROR({scatter.cell(row, column)},"")', number_format=TENTHS if column else SIGNED_TENTHS
            )
        page.down()
    page.note(summary.CHANCE_ASSUMES)


def fill_summary(page: Page, parts: Parts, airborne: Airborne, impact: Impact, rated: Ratings, findings: Area) -> None:
    grid, score = rated.grid, rated.score
    summary.project_details(page)
    summary.field_headlines(page, grid)
    summary.status_line(page, findings)
    summary.field_ratings(page, grid)
    words = (
        f'IF({score}>{HIGHEST_TRUSTED_SCORE},"over {HIGHEST_TRUSTED_SCORE}",FIXED({score},1))&" of 7; 4.4 is just '
        'acceptable"'
    )
    page.formula(
        page.across(),
        f'"Residents\' expected score for impact sound: "&IF(ISNUMBER({score}),{words},"needs a floor between '
        'the rooms, and L′n from 50 Hz")',
        "label",
    )
    page.down()
    summary.verdict_table(page, rated.assessed, with_chance=True)
    page.down()
    _chart(page, page.at(1, 6, 17), airborne, grid["R'w"], "R′", "airborne")
    _chart(page, page.at(7, 6, 17), impact, grid["L'n,w"], "L′n", "impact")
    page.down(17)
    _ranked_paths(page, {"airborne": airborne.paths, "impact": impact.paths})
    _constructions(page, parts)
    _scatter(page, parts, rated.scatter)
    summary.signatures(page)
