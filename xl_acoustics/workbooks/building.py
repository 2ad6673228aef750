"""building.xlsx: one row per room pair, all calculated in one call."""

from typing import Any

from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions.building import PAIR_COLUMNS
from xl_acoustics.project.pair_inputs import MAIN_FIELDS, RARE_FIELDS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call, guarded, same_rows
from xl_acoustics.workbooks.kit.constructions import (
    EXAMPLE_CONSTRUCTIONS,
    construction_pages,
    field_rule,
    junction_key,
    lists_page,
)
from xl_acoustics.workbooks.kit.page import CHANCE, GENERAL, SIGNED, Page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.room_pair import METHOD
from xl_acoustics.workbooks.room_pair.cases import (
    CROSS,
    FLOOR_FLANKS,
    NORDIC_HORIZONTAL,
    NORDIC_VERTICAL,
    WALL_FLANKS,
    pair,
)

COLUMNS = ("name", "requirement", *MAIN_FIELDS)
_SPARE_COLUMNS = 6
_WORST_SHOWN = 20
_FORMATS = {"airborne margin": SIGNED, "impact margin": SIGNED, "airborne chance": CHANCE, "impact chance": CHANCE}
_TABLES = ",".join(map(guarded, ("elements", "layers", "spectra")))


def pair_rows(pairs: dict[str, dict[str, Any]]) -> list[list[Any]]:
    return [[{**inputs, "name": name}.get(column) for column in COLUMNS] for name, inputs in pairs.items()]


_SCREEDS = {"flank1_layer_source": "screed on wool", "flank1_layer_receiving": "screed on wool"}
_STUD_FLANKS = [
    ("light_separating_on_heavy", element)
    for element in ("220 concrete slab", "150 concrete wall", "220 concrete slab", "180 concrete wall")
]
EXAMPLE: dict[str, Any] = {
    **EXAMPLE_CONSTRUCTIONS,
    **verdicts.requirement_inputs("Denmark BR18 (DS 490 class C)"),
    "project_name": "Example apartment block",
    "project_subject": "All separating walls and floors",
    "pair_columns": list(COLUMNS),
    "pairs": pair_rows(
        {
            "2A living over 1A": NORDIC_VERTICAL | {"sep_layer_source": "screed on wool"},
            "2A bedroom over 1A": pair(
                "vertical", (3, 4, 2.5, 2.5), "260 hollow-core slab", FLOOR_FLANKS, sep_layer_source="floating-parquet"
            ),
            "2A hall over 1A": pair(
                "vertical", (2, 4, 2.5, 2.5), "220 concrete slab", FLOOR_FLANKS, sep_layer_source="covering-linoleum"
            ),
            "1A living to 1B": NORDIC_HORIZONTAL | _SCREEDS,
            "1B bedroom to 1C": pair("horizontal", (3, 2.5, 4, 4), "150 concrete wall", WALL_FLANKS, **_SCREEDS),
            "1C kitchen to 1D": pair(
                "horizontal",
                (4, 2.5, 3, 3),
                "230 brick wall",
                [*WALL_FLANKS[:3], (CROSS, "150 concrete wall")],
                **_SCREEDS,
            ),
            "1D living to 1E": pair("horizontal", (4.5, 2.5, 4, 4), "145 stud partition", _STUD_FLANKS, **_SCREEDS),
        }
    ),
}


def build(values: Inputs) -> Template:
    template = Template("building", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Predicted sound insulation of a building")
    page = template.page("Project", "Project and requirement", (27, 36, 50), "input", one_page=True)
    summary.project_fields(page)
    verdicts.requirement_fields(page, "For every pair that names no rule of its own")
    spare = "For doors, vents and other rare inputs, choose a heading for a spare column at the right."
    page.heading("Key to the Pairs sheet", f"One row per pair. {spare}")
    page.listing(
        [
            (name, spec.label)
            for name, spec in MAIN_FIELDS.items()
            if not name.startswith(("flank2", "flank3", "flank4"))
        ],
        [1, 2],
    )
    page.note(
        "Flanks 1 and 3 run along sep_length, 2 and 4 along sep_width. If horizontal, flank 1 is the floor "
        "and 3 the ceiling."
    )
    page.heading("Key to the junctions")
    junction_key(page, [1, 2])
    rows = _pairs_page(template)
    construction_pages(template)
    verdicts.requirements_page(template)
    results = _results_page(template, rows)
    lists_page(template, columns=list(RARE_FIELDS))
    checks = Checks(template, (20, 125))
    checks.add("Requirement", check_call(verdicts.REQUIREMENT_CALL))
    checks.add("Rows", same_rows("pairs", results))
    checks.add(
        "Columns",
        check_call("ROOM_PAIRS(pair_columns,INDEX(pairs,1,0),elements)", f"ISERROR({results.cell(0)})"),
    )
    remarks = results.column(PAIR_COLUMNS.index("remarks"))
    bad, remarked = f'COUNTIF({remarks},"Error*")', f'COUNTIF({remarks},"?*")'
    checks.add(
        "Pairs",
        f'IF({bad}>0,"Error: "&{bad}&" of the pairs cannot be calculated; the Results sheet gives each cause","ok")',
    )
    checks.add(
        "Limits of the method",
        f'IF({remarked}>{bad},"Warning: "&({remarked}-{bad})&" of the pairs have remarks on the Results sheet","ok")',
    )
    checks.add_list(f"TABLE_CHECKS({_TABLES})")
    audit = (
        "Audit",
        "xl-acoustics extract writes any row out as a room_pair workbook, with every step and the same result.",
    )
    about_page(template, (audit, *METHOD[:-1], ("Ratings", "ISO 717-1 and -2, second-hand.")))
    _fill_summary(first, results, checks.close())
    return template


def _pairs_page(template: Template) -> int:
    given = template.values["pair_columns"]
    names = [*(given[0] if isinstance(given[0], list) else given)]
    names += [None] * (len(COLUMNS) + _SPARE_COLUMNS - len(names))
    is_short = [str(name).endswith(("model", "direction", "length", "width", "depth")) for name in names]
    page = template.page("Pairs", "Room pairs", [24, *(13.5 if short else 19 for short in is_short[1:])], "input")
    header = page.input(page.at(1, len(names)), "pair_columns")
    page.restyle(header.column(0, len(COLUMNS)), "column")
    page.restrict(header.column(len(COLUMNS), len(names) - len(COLUMNS)), "list_columns")
    page.down()
    table = page.input(page.at(1, len(names), template.table_rows("pairs", 250, free=0)), "pairs")
    page.restyle(table.column(0), "input text")
    for column, name in enumerate(names):
        page.restrict(table.column(column), field_rule(name) if isinstance(name, str) else None)
    page.sheet.freeze_panes = f"B{table.top}"
    page.sheet.print_title_rows, page.sheet.print_title_cols = f"{header.top}:{header.top}", "A:A"
    page.sheet.page_setup.fitToWidth = 4
    return table.height


def _heading(title: str) -> str:
    return (title[0].upper() + title[1:]).replace("'", "′")


def _results_page(template: Template, rows: int) -> Area:
    page = template.page(
        "Results",
        "Results, in the order of the Pairs sheet",
        (24, 7, 5, 5, 11, 7, 7, 5, 11, 7, 8, 8, 11, 8, 8, 11, 11, 6, 85),
        "report",
    )
    page.columns([_heading(title) for title in PAIR_COLUMNS])
    page.sheet.freeze_panes, page.sheet.print_title_rows = f"B{page.row}", "2:3"
    call = f"ROOM_PAIRS(pair_columns,{guarded('pairs')},{_TABLES},requirement,{guarded('requirements')},safety_margin)"
    table = page.array(page.at(1, len(PAIR_COLUMNS), rows), f'_xlfn.IFNA({call},"not measured")')
    for column, title in enumerate(PAIR_COLUMNS):
        page.style(
            table.column(column),
            {"name": "running", "remarks": "finding"}.get(title, "unruled"),
            _FORMATS.get(title, GENERAL),
        )
    for title in ("verdict", "remarks"):
        page.signals(table.column(PAIR_COLUMNS.index(title)))
    # With the remarks, the printed figures would be too small to read.
    page.sheet.print_area = Area(page.name, 1, 1, table.bottom, table.right - 1).local
    template.results(table=table)
    return table


def _fill_summary(page: Page, results: Area, findings: Area) -> None:
    column = {title: results.column(at) for at, title in enumerate(PAIR_COLUMNS)}
    summary.project_details(page)
    page.heading("Result")
    page.formula(page.across(), summary.RULE_TEXT, "label")
    page.down()
    spans = [2, 2, 2, 2, 4]
    page.columns(["Room pairs", "Met", "Not met", "Cannot tell", "The building"], spans, left=0)
    cells = page.cells(spans)
    count = page.formula(cells[0], f"COUNT({column['rank']})", "headline")
    met, failed, unknown = (
        page.formula(area, f'COUNTIF({column["verdict"]},"{verdict}")', "headline")
        for area, verdict in zip(cells[1:], (MET, NOT_MET, CANNOT_TELL), strict=False)
    )
    whole = f"AND({count}>0,{met}={count},ROWS(pairs)=ROWS({results}))"
    verdict = page.formula(cells[4], f'IF({failed}>0,"{NOT_MET}",IF({whole},"{MET}","{CANNOT_TELL}"))', "headline")
    page.signals(verdict)
    page.template.results(pairs=count, met=met, not_met=failed, cannot_tell=unknown, verdict=verdict)
    page.height(28)
    page.down()
    summary.status_line(page, findings, "not every pair is calculated")
    page.heading(
        "The worst pairs",
        "Pairs with an error come first. A margin is in dB, in the rule's own descriptor; positive is good.",
    )
    shown = {"name": 2, "R'w": 1, "L'n,w": 1, "airborne margin": 1, "impact margin": 1, "verdict": 2}
    shown |= {"airborne chance": 1, "impact chance": 1, "airborne path": 1, "impact path": 1}
    page.columns([_heading(title) for title in shown], list(shown.values()))
    page.signals(page.at(7, 1, _WORST_SHOWN))
    for rank in range(1, _WORST_SHOWN + 1):
        for area, title in zip(page.cells(list(shown.values())), shown, strict=True):
            value = f'IFERROR(INDEX({column[title]},MATCH({rank},{column["rank"]},0)),"error")'
            page.formula(
                area,
                f'IF({count}<{rank},"",{value})',
                "label" if title == "name" else "value",
                _FORMATS.get(title, GENERAL),
            )
        page.down()
    page.note(
        "A path is the one that carries most of the sound, with its share. A chance is that of passing a "
        f"field test, where a scatter is published. {summary.CHANCE_ASSUMES}"
    )
    summary.signatures(page)
