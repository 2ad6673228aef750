"""A list of names and their values, for the functions that take a whole job."""

from collections.abc import Sequence

from xl_acoustics.cells.values import ERROR_MARK
from xl_acoustics.workbooks.kit.formulas import Formula, echo, fx, named
from xl_acoustics.workbooks.kit.page import Page

WHOLE_JOB: tuple[Formula, Formula] = named.job_fields, named.job_entered


def entered_list(page: Page, names: Sequence[str]) -> None:
    """It ends the sheet, and is not printed. No result depends on it."""
    page.end_printing()
    page.heading("For the checks and the design help")
    for column, cells in enumerate(WHOLE_JOB, 1):
        page.template.define(cells, page.at(column, 1, len(names)))
    for name in names:
        page.put(page.at(1), name)
        # LibreOffice calls no function on a range that holds an error.
        page.formula(page.at(2), fx.IFERROR(echo(named[name]), ERROR_MARK))
        page.down()
