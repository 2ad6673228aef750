"""The Checks sheet."""

from xl_acoustics.messages import Level, Topic
from xl_acoustics.workbooks.building.workings import column
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import check_of, count_where, fx, joined, named, when
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    """Lay out the Checks sheet."""
    checks, results = Checks(template), template.areas["pair_results"]
    checks.requirement(None)
    checks.same_rows("pairs", named.pair_remarks)
    one_row = fx.ROOM_PAIRS(named.pair_columns, fx.INDEX(named.pairs, 1, 0), named.elements)
    checks.add("Columns", when(fx.ISERROR(results.cell(0)), check_of(one_row), "ok"), lines=2)
    remarks, unfinished = column(template, "remarks"), f"{Level.MISSING.calm_tag}*"
    bad, waiting = (fx.COUNTIF(remarks, pattern) for pattern in ("Error*", unfinished))
    # A row that is deleted from Pairs leaves an #N/A at the end, which LibreOffice's COUNTIF takes for text.
    remarked = checks.figure(fx.ROWS(remarks) - fx.COUNTBLANK(remarks) - count_where(fx.ISERROR(remarks)))
    warned = remarked - bad - waiting
    row = checks.figure(fx.IFERROR(fx.MATCH(unfinished, remarks, 0), 0))
    of_pair = joined(": ", fx.INDEX(column(template, "name"), row), ": ")
    checks.add("Pairs", when(row > 0, fx.SUBSTITUTE(fx.INDEX(remarks, row), ": ", of_pair, 1), "ok"), lines=2)
    bad_row = checks.figure(fx.IFERROR(fx.MATCH("Error*", remarks, 0), 1))
    cause = fx.SUBSTITUTE(fx.INDEX(remarks, bad_row), "Error.", ":", 1)
    first_bad = joined(fx.INDEX(column(template, "name"), bad_row), cause)
    checks.warn_if("Pairs that cannot be calculated", bad > 0, "", bad, ". The first is ", first_bad, level="Error")
    label = "Pairs with warnings"
    warned_row = checks.figure(fx.IFERROR(fx.MATCH("?*", remarks, 0), 1))
    first_warned = joined(fx.INDEX(column(template, "name"), warned_row), ": ", fx.INDEX(remarks, warned_row))
    # While a pair has an error or is unfinished, the first remark may be that pair's.
    first = checks.figure(fx.IFERROR(when((bad + waiting).equals(0), joined(". The first is ", first_warned), ""), ""))
    checks.warn_if(label, warned > 0, "", warned, ", under Remarks on the sheet Results", first)
    checks.mark(label, Topic.PAIRS_WITH_WARNINGS)
    checks.add_list(fx.TABLE_FINDINGS(named.elements, named.layers, named.spectra, named.products))
    checks.example_rows("pairs")
    is_untold = fx.AND(
        named.result_pairs > 0, named.result_cannot_tell.equals(named.result_pairs), (bad + waiting).equals(0)
    )
    template.ask("requirement", "for a verdict, choose a rule", fx.AND(named.requirement.blank, is_untold))
    checks.warn_if("Results", fx.ISERROR(results.cell(0)), "the pairs cannot be calculated", level="Error")
    checks.close()
