"""Prints what a recalculation found."""

import json
from typing import Any

import click

from xl_acoustics.cli.output import print_lines, print_table
from xl_acoustics.files import fingerprint
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.messages import Level, Message, Remedy, Topic, is_for_the_menu
from xl_acoustics.operations.audit import workbook_messages
from xl_acoustics.operations.failures import failures
from xl_acoustics.operations.results import results as results_of
from xl_acoustics.operations.results import stale_cells

_FEW_PASSED_ON = 12


def _cell_text(value: Any, decimals: int) -> str:
    if isinstance(value, list):
        are_shares = all(0 <= cell <= 1 for cell in value if isinstance(cell, float))
        return " ".join(_cell_text(cell, 2 if are_shares else 1) for cell in value)
    return f"{round(value, decimals) + 0.0:.10g}" if isinstance(value, float) else "" if value is None else str(value)


def _json_value(value: Any) -> Any:
    """Return a value for JSON: a whole number without its .0, and an error as its code."""
    if isinstance(value, list):
        return [_json_value(cell) for cell in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    return value if value is None or isinstance(value, str | bool) else str(value)


def _for_the_terminal(message: Message) -> str:
    """Return the message in words. Where it names an item of the menu, add the terminal's command."""
    is_outdated = message.topic is Topic.OUTDATED and not is_for_the_menu()
    return f"{message}. In a terminal, {Remedy.UPGRADE}" if is_outdated else str(message)


def report(calculation: Calculation, as_json: bool = False, check_stale: bool = False) -> None:
    """Print the results on standard output, and all else on standard error. Exit with 1 if cells fail."""
    book = calculation.book
    results, failed = results_of(book, calculation.values), failures(calculation)
    messages, typed_over = workbook_messages(calculation), list(fingerprint.typed_over(book))
    problems = [_for_the_terminal(each) for each in messages if each.level <= Level.WARNING]
    notes = [str(each) for each in messages if each.level > Level.WARNING]
    stale = [str(area) for area in stale_cells(calculation)] if check_stale else []
    if as_json:
        errors = [{"cell": str(each.area), "error": each.error, "cause": each.cause} for each in failed]
        details = {
            "errors": errors,
            "checks": problems,
            "notes": notes,
            "typed_over": typed_over,
            "stale": stale,
        }
        click.echo(json.dumps({name: _json_value(value) for name, value in results.items()} | details))
    else:
        _print_results(results, unmeasured="#N/A" if failed else "not measured")
    if book.named(fingerprint.FROZEN):
        click.echo("This is a frozen copy: its results were not calculated again.", err=True)
    print_lines(f"Working cells that were typed over; to restore them, {Remedy.UPGRADE}:", typed_over)
    if stale:
        click.echo(
            f"Warning: the stored values are stale or missing in {len(stale)} formulas, first {stale[0]}; "
            f"{Remedy.STORE_VALUES}.",
            err=True,
        )
    print_lines("Checks:", [*problems, *notes])
    origins, passed_on = ([each for each in failed if each.passed_on == flag] for flag in (False, True))
    print_lines("Cells that fail:", origins, most=200)
    print_lines(
        "Cells that pass those errors on:", passed_on, most=_FEW_PASSED_ON if len(passed_on) <= _FEW_PASSED_ON else 3
    )
    if failed or any(each.level.stops_results for each in messages):
        raise SystemExit(1)


def report_loaded(calculation: Calculation, with_ratings: bool = False) -> None:
    """Print what a half-filled workbook still lacks. Exit with 1 only for errors that nothing missing explains."""
    messages, failed = workbook_messages(calculation), failures(calculation)
    has_errors = any(each.level.stops_results for each in messages)
    missing = [each.words for each in messages if each.level is Level.MISSING]
    if with_ratings and not has_errors:
        results = results_of(calculation.book, calculation.values)
        _print_results({name: value for name, value in results.items() if isinstance(value, float)}, "")
    print_lines("Still missing:", missing)
    print_lines("Checks:", [each for each in messages if each.level is not Level.MISSING])
    if not missing and (has_errors or failed):
        print_lines("Cells that fail:", failed, most=3)
        raise SystemExit(1)


def _print_results(results: dict[str, Any], unmeasured: str) -> None:
    tables = {name: rows for name, rows in results.items() if isinstance(rows, list) and isinstance(rows[0], list)}
    lines = [
        (name, _cell_text(value, 2).replace("#N/A", unmeasured))
        for name, value in results.items()
        if name not in tables
    ]
    if lines:
        print_table(("", ""), sorted(lines, key=lambda line: isinstance(results[line[0]], list)))
    for name, rows in tables.items():
        texts = ("\t".join(_cell_text(cell, 2) for cell in row).rstrip() for row in rows)
        click.echo("\n".join([name, *filter(None, texts)]))
    if not results:
        click.echo("The workbook has no names that start with result_.")
