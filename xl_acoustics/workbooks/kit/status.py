"""What follows from the findings on Checks: their list, what to enter next, and the lines that other sheets show."""

from xl_acoustics.calc.requirements import MET
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.messages import Level
from xl_acoustics.workbooks.kit.damage import VERDICTS, WORKINGS, damage_text
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, formula_of, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, Page

FINDINGS_SHOWN, _FINDINGS_LISTED = 3, 8  # on the Summary, and at the top of Checks
NO_VALUE = "–"
_NO_ADD_IN = (
    "Error: the xl_acoustics add-in does not answer, so do not use these results. "
    "Choose Acoustics > Check the installation."
)
_TIED = (
    "Error: Excel tied the formulas to its own add-in, so do not use these results here. "
    "Choose Acoustics > Repair links."
)
_FAILED = "Error in the input: do not use these results. Click here for the cause, on the Checks sheet."
_ERRORS, _MISSING, _WARNINGS = named.error_count, named.missing_count, named.warning_count


def count_of(level: Level, texts: Area) -> Formula:
    """Return a formula that counts the findings of this level."""
    return fx.COUNTIF(texts, level.calm_tag.removesuffix(": ") + "*")


def list_findings(page: Page) -> None:
    """Add the list that Checks opens with."""
    page.heading("What the checks found, the gravest first")
    counts = "Wrong inputs: ", _ERRORS, ".  Warnings: ", _WARNINGS, ".  Still missing: ", _MISSING, ".  "
    found = fx.COUNT(named.finding_order)
    more = when(found.equals(0), "There is nothing to list.")
    more = when(found > _FINDINGS_LISTED, "This list is full; the rest are further down.", more)
    is_explained = fx.AND(named.add_in_answers, VERDICTS.damaged_sheet.blank)
    page.signals(page.formula(page.at(1, 2), when(is_explained, joined(*counts, more), named.status), "live"))
    page.height(26)
    page.down()
    page.columns(["Where", "Finding"], left=2)
    page.signals(page.at(2, 1, _FINDINGS_LISTED))
    for n in range(1, _FINDINGS_LISTED + 1):
        row, it = fx.MATCH(fx.SMALL(named.finding_order, n), named.finding_order, 0), Names(str(n))
        place, text = (fx.INDEX(named[fingerprint.FINDINGS], row, column) for column in (1, 2))
        page.formula(page.at(1), fx.IFERROR(joined(place, ""), ""), "finding", name=it.listed_place)
        shown = fx.SUBSTITUTE(text, Level.CAUTION.tag, Level.CAUTION.tag.removeprefix(Level.NOTE.tag))
        page.formula(page.at(2), fx.IFERROR(shown, ""), "finding", name=it.listed_text)
        page.height(25)
        page.down()


def lay_out(page: Page, texts: Area) -> None:
    """Add what to enter next, and the status. `texts` are the cells of all findings."""
    is_held_back = _next_step(page)
    page.heading("Status", "The Summary and the input sheets show these.")
    _state(page, texts, is_held_back)
    _findings(page, texts)
    _lines(page)


def _line(page: Page, label: str, name: Formula, formula: Operand) -> None:
    page.value(label, name, formula, GENERAL, "label")


def _next_step(page: Page) -> list[Formula]:
    """Add a row for each prompt, and return the conditions under which the Summary shows no results."""
    page.heading("What to enter next", "The first of these that is not empty is shown.")
    prompts, is_held_back = page.at(2, 1, len(page.template.prompts)), []
    for number, prompt in enumerate(page.template.prompts, 1):
        page.put(page.at(1), f"Step {number}")
        cell = page.formula(page.at(2), fx.IFERROR(when(prompt.condition, prompt.sentence), ""), "label")
        is_held_back += [formula_of(cell).given] if prompt.holds_back_results else []
        page.down()
    first = fx.INDEX(prompts, fx.MATCH("Next*", prompts, 0))
    _line(page, "The first of them", named.first_prompt, fx.IFERROR(first, ""))
    return is_held_back


def _state(page: Page, texts: Area, is_held_back: list[Formula]) -> None:
    _line(page, "Inputs are in place", named.inputs_in_place, fx.AND(named.input_places))
    # Volatile, so that even a program which trusts stored values tries the add-in on opening.
    _line(page, "Trial of the add-in", named.add_in_trial, fx.ISNUMBER(fx.NUMBERS_READ(0 * fx.TODAY())))
    _line(page, "The add-in answers", named.add_in_answers, fx.IFERROR(named.add_in_trial, False))
    is_tied = fx.ISNUMBER(fx.SEARCH("[", fx.FORMULATEXT(named.add_in_trial)))
    _line(page, "If not, why", named.add_in_fault, when(named.add_in_answers, "", when(is_tied, _TIED, _NO_ADD_IN)))
    _line(page, "Inputs that are wrong", _ERRORS, count_of(Level.ERROR, texts))
    _line(page, "Inputs that are still missing", _MISSING, count_of(Level.MISSING, texts))
    _line(page, "Warnings", _WARNINGS, count_of(Level.WARNING, texts))
    is_sound = fx.AND(named.add_in_answers, (_ERRORS + _MISSING).equals(0))
    _line(page, "Results can be used", named.usable, fx.IFERROR(is_sound, False))
    is_waiting = fx.AND(named.add_in_answers, _ERRORS.equals(0), fx.OR(_MISSING > 0, *is_held_back))
    _line(page, "It waits for input", named.is_waiting, is_waiting)


def _with_place(finding: Formula, place: Formula) -> Formula:
    """Return a formula that puts the label of a finding's row after its tag."""
    return when(place.blank, finding, fx.SUBSTITUTE(finding, ": ", joined(": ", place, ": "), 1))


def _findings(page: Page, texts: Area) -> None:
    for n in range(1, FINDINGS_SHOWN + 1):
        place, text = Names(str(n)).listed_place, Names(str(n)).listed_text
        is_shown = fx.AND(named.add_in_answers, fx.OR(fx.NOT(named.is_waiting), n <= _WARNINGS))
        _line(page, f"Finding {n}", named[f"finding_{n}"], when(is_shown, _with_place(text, place)))
    row = named.first_missing_row
    _line(
        page, "Row of the first that is missing", row, fx.IFERROR(fx.MATCH(f"{Level.MISSING.calm_tag}*", texts, 0), "")
    )
    place = fx.INDEX(named[fingerprint.FINDINGS], row, 1)
    missing = _with_place(fx.INDEX(texts, row), place)
    _line(page, "The first that is missing", named.first_missing, when(row.blank, "", missing))
    _line(page, "Next", named.next_step, when(named.first_prompt.blank, named.first_missing, named.first_prompt))


def _lines(page: Page) -> None:
    counted = joined("Warnings: ", _WARNINGS, ". Click here for all of them, on the Checks sheet.")
    found = when(named.is_waiting, named.next_step, when(_WARNINGS > 0, counted, "OK: the checks found no problem."))
    _line(page, "Of the inputs", named.input_status, when(_ERRORS > 0, _FAILED, found))
    is_whole = joined(WORKINGS.damaged_sheet, VERDICTS.damaged_sheet).blank
    damaged = damage_text(when(WORKINGS.damaged_sheet.blank, VERDICTS.damaged_sheet, WORKINGS.damaged_sheet))
    _line(page, "Of the formulas", named.damage_status, when(is_whole, named.input_status, damaged))
    _line(page, "Status", named.status, when(named.add_in_answers, named.damage_status, named.add_in_fault))
    is_in_doubt = fx.AND(named.result_verdict.equals(MET), _WARNINGS > 0)
    verdict = when(is_in_doubt, f"{MET}, but see the warnings", named.result_verdict)
    _line(page, "The verdict in words", named.verdict_in_words, when(named.is_waiting, "", verdict))
    has_gaps_only = fx.AND(named.usable, fx.NOT(named.is_waiting))
    _line(page, "In the place of a rating", named.not_measured, when(has_gaps_only, "not measured", NO_VALUE))
    no_headline = when(named.add_in_answers, when(named.is_waiting, "No result yet"), "not calculated")
    _line(page, "In the place of a headline", named.no_headline, no_headline)
    advice = when(named.next_step.given, named.next_step, when(_WARNINGS > 0, named.finding_1))
    advice = when(_ERRORS > 0, named.finding_1, when(is_whole, advice, named.status))
    _line(page, "Advice on the input sheets", named.live_advice, when(named.add_in_answers, advice, named.status))
    results = joined(named.headline_1, ";  ", named.headline_2, ";  requirement: ", named.verdict_in_words, ".   ")
    has_results = fx.AND(named.no_headline.blank, _ERRORS.equals(0))
    _line(page, "On the input sheets", named.live_line, joined(when(has_results, results), named.live_advice))
