"""Where the pages of a template break."""

from xl_acoustics.workbooks.kit.printing import set_up_printing
from xl_acoustics.workbooks.kit.template import Template


def printed(*steps, one_page=False):
    """A portrait sheet at full size has room for 745 points: the title takes 39, a heading 24 and a row 15."""
    page = Template("trial", {}, {}).page("Workings", "Workings", (40, 40), one_page=one_page)
    for rows in steps:
        page.heading("Step")
        page.listing([["row"]] * rows, [1], "label")
    set_up_printing(page, has_inputs=False)
    return page, [each.id + 1 for each in page.sheet.row_breaks.brk]


def test_a_step_that_does_not_fit_starts_the_next_page():
    page, starts = printed(20, 20, 20, 20, 20)
    assert starts == [page.steps[2], page.steps[4]]


def test_a_step_longer_than_a_page_leaves_no_single_row_over():
    page, starts = printed(46, 3)
    assert starts == [page.steps[1] - 6]


def test_a_sheet_for_one_page_gets_more_only_where_it_would_be_too_small():
    page, starts = printed(20, 20, 20, one_page=True)
    assert (page.sheet.page_setup.fitToHeight, starts) == (1, [])
    page, starts = printed(20, 20, 20, 20, one_page=True)
    assert (page.sheet.page_setup.fitToHeight, starts) == (0, [page.steps[2]])
