"""How a workbook notices by itself that it has lost formulas, without the add-in and with no command.

Each sheet's formulas are counted, and held against the number that it was made with. A formula that is typed over,
deleted, or cut down from an array to one cell lowers the count.
"""

from collections.abc import Iterator
from itertools import groupby

from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.formula_text import names_in
from xl_acoustics.messages import UPGRADE, Level
from xl_acoustics.workbooks.kit.formulas import Formula, Names, count_where, fx, joined, when
from xl_acoustics.workbooks.kit.page import GENERAL, Page
from xl_acoustics.workbooks.kit.template import Template

DAMAGED = f"{Level.ERROR.tag}this workbook is damaged: "
REBUILD = f"Undo that, or choose {UPGRADE} to build it again from your inputs"
# A count of cells that follow from a check cannot feed that check, which would be a circle. So the workings' count
# stops the verdict, and the count of the verdict and what shows it reaches only the status line.
WORKINGS, VERDICTS = Names("workings"), Names("verdicts")


def damage_text(sheet: Formula) -> Formula:
    """Return the message that this sheet has lost formulas."""
    return joined(f"{DAMAGED}formulas on the sheet ", sheet, f" were typed over or lost. {REBUILD}")


def count_formulas(template: Template) -> None:
    """Add the counts to the Checks sheet, once all other sheets are laid out."""
    checks = template.page_named("Checks")
    uses = {area: names_in(text) for page in template.pages for area, text in page.formulas.values()}
    after_findings = _following(template, uses, {"error_count", "warning_count", "missing_count", fingerprint.FINDINGS})
    after_status = _following(template, uses, {"status"})
    blocks = [
        block for page in template.pages if page is not checks for block in _blocks(page, after_findings, after_status)
    ]
    checks.heading("Formulas that are in place", "Each sheet must still have as many as it was made with.")
    checks.columns(["Sheet", "", "Made", "Now", "Whole"], left=2)
    first = checks.at(4)
    lists = {}
    for part, follows_findings in ((WORKINGS, False), (VERDICTS, True)):
        own = [(area, count) for area, count, follows in blocks if follows is follows_findings]
        lists[part] = checks.at(1, 5, len(own))
        for area, count in own:
            checks.put(checks.at(1), area.sheet)
            made, now = checks.put(checks.at(3), count, "term"), checks.at(4)
            checks.formula(now, fx.IFERROR(count_where(fx.ISFORMULA(area)), 0), "term")
            checks.formula(checks.at(5), when(Formula(now.local) < made, "no", "yes"), "term")
            checks.down()
    template.define(fingerprint.FORMULA_COUNTS, first.to(checks.at(4).cell(-1)))
    for (part, rows), label in zip(lists.items(), ("Damaged workings", "Damaged verdicts"), strict=True):
        sheet = fx.IFNA(fx.INDEX(rows.column(0), fx.MATCH("no", rows.column(4), 0)), "")
        checks.value(label, part.damaged_sheet, sheet, GENERAL, "label")


def _following(template: Template, uses: dict[Area, set[str]], names: set[str]) -> set[Area]:
    """Return the formulas that use these names, or names of cells that do, and so on."""
    found: set[Area] = set()
    while new := {area for area, used in uses.items() if area not in found and not used.isdisjoint(names)}:
        found |= new
        by_sheet = {sheet: list(areas) for sheet, areas in groupby(sorted(new), lambda area: area.sheet)}
        names = {
            name for name, cells in template.areas.items() if any(map(cells.overlaps, by_sheet.get(cells.sheet, ())))
        }
    return found


def _blocks(page: Page, after_findings: set[Area], after_status: set[Area]) -> Iterator[tuple[Area, int, bool]]:
    """Yield blocks of a sheet's rows, each with its number of formulas and whether they follow from the findings."""
    inputs = [area for area in page.template.inputs.values() if area.sheet == page.name]
    counts: dict[int, int] = {}
    stages: dict[int, int] = {}  # 0 for workings, 1 for what follows from the findings, and 2 for what is not counted
    for area, _ in page.formulas.values():
        # The user may type over a formula that only fills an input.
        is_free = area in after_status or any(map(area.overlaps, inputs))
        stage = 2 if is_free else int(area in after_findings or page.name == "Summary")
        for row in range(area.top, area.bottom + 1):
            counts[row], stages[row] = counts.get(row, 0) + area.width, max(stages.get(row, 0), stage)
    last_column = max((area.right for area, _ in page.formulas.values()), default=1)
    for stage, group in groupby(sorted(counts), stages.__getitem__):
        rows = list(group)
        if stage < 2:
            yield Area(page.name, rows[0], 1, rows[-1], last_column), sum(map(counts.__getitem__, rows)), bool(stage)
