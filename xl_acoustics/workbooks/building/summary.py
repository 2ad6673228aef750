"""The Summary sheet, and the method as About states it."""

from xl_acoustics.workbooks.building.printing import ROWS_A_WORST_PAIR, ROWS_BY_RANK, WORST_PAIRS
from xl_acoustics.workbooks.building.workings import FORMATS, column, heading
from xl_acoustics.workbooks.kit import methods, summary
from xl_acoustics.workbooks.kit.formulas import Formula, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import GENERAL
from xl_acoustics.workbooks.kit.status import NO_VALUE
from xl_acoustics.workbooks.kit.template import Template

METHOD = (
    (
        "Audit",
        "Acoustics > Open this row as a room pair (xl-acoustics extract) writes any row out as a workbook, "
        "with every step and the same result.",
    ),
    *methods.PATHS_AND_JUNCTIONS,
    *methods.ELEMENT_MODELS,
    ("Ratings", "ISO 717-1 and -2, second-hand."),
)
_WORST_SHOWN = 10  # as many as fit on one page
_SHOWN = {"name": 2, "airborne value": 1, "airborne margin": 1, "impact value": 1, "impact margin": 1, "verdict": 1}
_SHOWN |= {"airborne chance": 1, "impact chance": 1, "airborne path in words": 3}


def lay_out(template: Template) -> None:
    """Lay out the Summary sheet."""
    page = summary.summary_page(
        template, "Predicted sound insulation of a building", "EN ISO 12354-1 and -2, detailed model; rated to ISO 717"
    )
    counts = joined(
        named.result_met, " met, ", named.result_not_met, " not met, ", named.result_cannot_tell, " cannot tell"
    )
    summary.headlines(
        page, joined(named.result_pairs, when(named.result_pairs.equals(1), " room pair", " room pairs")), counts
    )
    summary.rule_lines(page, no_rule="The project has no rule, so only pairs that name their own have a verdict")
    page.heading(
        "The worst pairs",
        "A value is the one that the rule judges, or else R′w or L′n,w. Values and margins are in "
        "dB, and a positive margin is good. Pairs with an error come first.",
    )
    titles = [
        heading(title).replace("Airborne path", "Main airborne path, and under it the impact path") for title in _SHOWN
    ]
    page.columns(titles, list(_SHOWN.values()))
    template.define(WORST_PAIRS, page.at(1, len(page.widths), _WORST_SHOWN * ROWS_A_WORST_PAIR))
    for rank in range(1, _WORST_SHOWN + 1):

        def cell(title: str, rank: int = rank) -> Formula:
            found = fx.INDEX(column(template, title), fx.INDEX(named[ROWS_BY_RANK], rank))
            return when(named.result_pairs < rank, "", fx.IFERROR(found, NO_VALUE))

        for area, title in zip(page.cells(list(_SHOWN.values())), _SHOWN, strict=True):
            page.formula(area, cell(title), "running" if title == "name" else "unruled", FORMATS.get(title, GENERAL))
        page.signals(page.at(7), doubt=named[page.at(1).cell(2).local].given)
        page.down()
        page.formula(page.at(1, 9), cell("judged on"), "note")
        page.formula(page.at(10, 3), cell("impact path in words"), "unruled")
        page.down()
        page.formula(page.across(), cell("remarks"), "remark")
        page.height(24)
        page.down()
    page.note(
        "Under each pair stand its first warnings; Results has them all. The main path carries most of the sound, "
        "and is given with its share. A chance is that of passing a field test, where a scatter is published. "
        f"{summary.CHANCE_ASSUMES}"
    )
    summary.finish(page)
