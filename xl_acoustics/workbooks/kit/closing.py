"""The last two sheets of every template: Checks and About."""

from collections.abc import Sequence

from xl_acoustics.cells.values import ERROR_MARK
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions.room_pairs import CHECK_ROWS
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.template import FORMAT_VERSION, Template

_SECOND_HAND = (
    "A source marked second-hand was not at hand; its figures come from public implementations and their "
    "transcriptions of its worked examples. Check them against your own copy of the standard."
)
_USE = (
    "The formulas need the xl_acoustics add-in; without it they give #NAME? when recalculated. Send others a copy made "
    'with the command xl-acoustics freeze. =EXPLAIN("R_MASS",…), with a call\'s name and arguments, '
    "describes that call."
)


def check_call(call: str, only_if: str = "") -> str:
    """A check that says in words what is wrong with `NAME(arguments)`."""
    name, _, arguments = call.partition("(")
    check = f'CHECK_CALL("{name}",{arguments}'
    return f'IF({only_if},{check},"ok")' if only_if else check


def guarded(table: str) -> str:
    """The table with its error cells marked, since LibreOffice calls no function on a range that holds one."""
    return f'IFERROR(IF({table}="","",{table}),"{ERROR_MARK}")'


def same_rows(table: str, workings: Area) -> str:
    warning = "Error: rows were added to or removed from the table. Run xl-acoustics upgrade to rebuild the workbook"
    return f'IF(ROWS({table})=ROWS({workings}),"ok","{warning}")'


class Checks:
    """A list of findings, each starting with ok, Warning or Error."""

    def __init__(self, template: Template, widths: Sequence[float] = (34, 88)) -> None:
        self.page = template.page("Checks", "Checks", widths, one_page=True)
        self.page.heading("Inputs and limits of the method")
        self._first = self.page.at(1)

    def add(self, label: str, formula: str, lines: int = 2) -> Area:
        page = self.page
        page.put(page.at(1), label, "prose")
        cell = page.formula(
            page.across(2), f'IFERROR({formula},"Error: a cell that this step uses holds an error")', "prose"
        )
        page.height(13.5 * lines + 1)
        page.signals(cell)
        page.down()
        return cell

    def add_results(self, *names: str) -> None:
        """Whatever the other checks miss, the Summary must not say OK beside an error."""
        failed = ",".join(f"ISERR(result_{name})" for name in names)
        self.add(
            "Results",
            f'IF(OR({failed}),"Error: a result cannot be calculated; follow the errors in the workings","ok")',
            lines=1,
        )

    def add_list(self, call: str) -> Area:
        """The two columns that PAIR_CHECKS and TABLE_CHECKS give."""
        page = self.page
        area = page.array(page.at(1, 2, CHECK_ROWS), call, "finding")
        page.signals(area.column(0))
        page.down(CHECK_ROWS)
        return area

    def close(self) -> Area:
        """Every finding so far: those that the Summary counts and `calc` prints."""
        return self.page.template.define(
            fingerprint.FINDINGS, Area(self.page.name, self._first.top, 1, self.page.row - 1, 2)
        )


def about_page(template: Template, method: Sequence[tuple[str, str]]) -> Page:
    page = template.page("About", "About this workbook", (22, 88), "report", one_page=True)
    template.define(fingerprint.TEMPLATE, page.at(2))
    template.define(fingerprint.FORMAT, page.at(2, 1, 2).cell(1))
    page.listing([("Template", template.name), ("Format version", str(FORMAT_VERSION)), ("Add-in", _USE)], [1, 1])
    page.heading("Method and sources")
    page.listing([*method, ("Second-hand", _SECOND_HAND)], [1, 1])
    page.heading("Colour key")
    for style, sample, meaning in (
        ("input", "Input", "Type or choose here, on the sheets with yellow tabs. Paste values only."),
        ("value", "Working", "A formula. Do not type over it; xl-acoustics calc lists those that were."),
        ("result", "Result", "A formula whose value is reported."),
        ("value", "n/a", "A band that was not measured. It is never taken as 0."),
    ):
        page.put(page.at(1), sample, style)
        page.put(page.at(2), meaning, "prose")
        page.down()
    return page
