"""Ratings and the requirement: their input table, and their workings."""

from collections.abc import Sequence
from dataclasses import dataclass

from xl_acoustics.calc.ratings import AIRBORNE_TERMS, IMPACT_TERMS
from xl_acoustics.cells import scalars
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions import REGISTRY
from xl_acoustics.project.rules import PUBLISHED_REQUIREMENTS, REQUIREMENT_COLUMNS
from xl_acoustics.workbooks.kit.page import CHANCE, Page
from xl_acoustics.workbooks.kit.template import Template

OWN_LIMITS = "Own limits"
TERMS = ("", *AIRBORNE_TERMS, *IMPACT_TERMS)
RATINGS_WIDTHS = (24, 22, *[10.5] * (len(TERMS) - 1))


def requirement_inputs(rule: str, own_limits: Sequence[object] = ("R'w", 55, "L'n,w", 53)) -> dict[str, object]:
    own = [OWN_LIMITS, *own_limits, None, None, "edit this row, or add more"]
    return {"requirement": rule, "safety_margin": 0, "requirements": [own, *PUBLISHED_REQUIREMENTS]}


def requirement_fields(page: Page, note: str = "") -> None:
    page.heading("Requirement")
    page.field("Rule", "requirement", "list_rules", note or "From the Requirements sheet, where you can add your own")
    page.field("Safety margin", "safety_margin", scalars.SAFETY_MARGIN, "Met only with this much to spare")


def requirements_page(template: Template) -> None:
    page = template.page("Requirements", "Requirements", (38, 17, 10, 19, 10, 13, 11, 28), "input", one_page=True)
    page.note(
        "The national figures are second-hand and of mixed age. Check them against your edition, and correct them here."
    )
    page.note(
        "Descriptors: R'w, DnT,w, Dn,w, L'n,w, L'nT,w, alone or with a term (R'w+C50-3150); ASTC and AIIC, which are "
        "minima; Rw, Ln,w and dRw for laboratory values. Leave a descriptor and its limit blank for no limit."
    )
    titles = (
        "Rule",
        "Airborne",
        "At least, dB",
        "Impact",
        "At most, dB",
        "Impact also without term",
        "Impact for floors only",
        "Note",
    )
    page.columns(titles)
    page.sheet.freeze_panes = f"B{page.row}"
    table = page.at(1, len(REQUIREMENT_COLUMNS), template.table_rows("requirements", 26, free=5))
    page.input(table, "requirements")
    for column in (0, 7):
        page.restyle(table.column(column), "input text")
    for column, rule in ((2, scalars.DECIBELS), (4, scalars.DECIBELS), (5, scalars.FLAG), (6, scalars.FLAG)):
        page.restrict(table.column(column), rule)
    template.define("list_rules", table.column(0))


@dataclass(frozen=True)
class RatingsGrid:
    area: Area  # with its header row and its column of descriptors
    labels: list[str]

    def __getitem__(self, key: str) -> Area:
        label, _, term = key.partition("+")
        return self.area.cell(1 + self.labels.index(label), 1 + TERMS.index(term))

    def named(self) -> dict[str, Area]:
        """The usual ratings of a pair of rooms, under their result names."""
        keys = {"Rw": "R'w", "C": "R'w+C", "Ctr": "R'w+Ctr", "C50_3150": "R'w+C50-3150", "Ctr50_3150": "R'w+Ctr50-3150"}
        keys |= {"DnTw": "DnT,w", "Lnw": "L'n,w", "CI": "L'n,w+CI", "CI50_2500": "L'n,w+CI50-2500", "LnTw": "L'nT,w"}
        return {name: self[key] for name, key in (keys | {"ASTC": "ASTC", "AIIC": "AIIC"}).items()}


def ratings_grid(
    page: Page,
    airborne: tuple[Sequence[str], Area] | None = None,
    impact: tuple[Sequence[str], Area] | None = None,
    single: dict[str, str] | None = None,
) -> RatingsGrid:
    """Rates blocks of spectra with every term, a row each; `single` adds rows that have one formula."""
    header = page.columns(["Descriptor", "Rating", *TERMS[1:]])
    labels = [*(airborne[0] if airborne else ()), *(impact[0] if impact else ()), *(single or {})]
    grid = RatingsGrid(page.at(1, header.width, len(labels)), labels)
    page.style(grid.area, "value")
    page.template.may_be_unmeasured(grid.area)
    for row, label in enumerate(labels):
        page.put(grid.area.cell(row), label)
    for block, rating, term, names in (
        (airborne, "RW_717", "C_717", AIRBORNE_TERMS),
        (impact, "LNW_717", "CI_717", IMPACT_TERMS),
    ):
        if block:
            rows, first = len(block[0]), 1 + TERMS.index(next(iter(names)))
            page.array(page.at(2, 1, rows), f"{rating}({block[1]})", "result")
            page.array(page.at(1 + first, len(names), rows), f"{term}({block[1]},{header.column(first, len(names))})")
            page.down(rows)
    for formula in (single or {}).values():
        page.formula(page.at(2), formula, "result")
        page.down()
    return RatingsGrid(header.to(grid.area), labels)


def ratings_heading(page: Page) -> None:
    sources = f"{REGISTRY['RW_717'].equation}. Source: ISO 717-1 and -2."
    page.heading("Ratings, dB", f"{sources} #N/A stands for a rating that needs a band which was not measured.")


def assessment(
    page: Page, grid: RatingsGrid, direction: str, scatter: Area | None = None, title: str = "Against the requirement"
) -> Area:
    """Three rows (airborne, impact, both) of descriptor, value, limit, margin, verdict and chance."""
    page.heading(title, f"{REGISTRY['ASSESS'].equation}.")
    page.columns(["", "Descriptor", "Value", "Limit", "Margin", "Verdict", "Chance"])
    arguments = f'requirement,requirements,IFERROR({grid.area},"n/a"),{direction},safety_margin'
    area = page.array(page.at(2, 6, 3), f"ASSESS({arguments}{f',{scatter}' if scatter else ''})")
    for place in area.column(5).places():
        page.sheet.cell(*place).number_format = CHANCE
    page.listing([["Airborne"], ["Impact"], ["Both"]], [1])
    return area


# Reads the rule alone, for a Checks sheet.
REQUIREMENT_CALL = 'ASSESS(requirement,requirements,{"","Rating";"Rw",0},"vertical",safety_margin)'
