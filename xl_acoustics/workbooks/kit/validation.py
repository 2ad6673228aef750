"""What an input cell accepts, taken from the reader that the functions use."""

from typing import Any

from openpyxl.worksheet.datavalidation import DataValidation

from xl_acoustics.cells.scalars import Choice, Number, NumberOrName
from xl_acoustics.cells.spectra import Spectrum

DATE = Number(30_000, 80_000)
Accepts = Number | Choice[Any] | Spectrum | str | None  # a str is the defined name of a list


def validation(rule: Accepts) -> DataValidation | None:
    """Return the validation of a cell that accepts this, or None if it accepts anything."""
    if rule is None:
        return None
    if isinstance(rule, NumberOrName):  # any number is welcome too, and the Checks sheet reads it
        return DataValidation(type="list", formula1=f"list_{rule.list_name}", allow_blank=True, showErrorMessage=False)
    if isinstance(rule, Number):
        limits = {"operator": "between", "formula1": f"{rule.lowest:.10g}", "formula2": f"{rule.highest:.10g}"}
        found = DataValidation(type="date" if rule is DATE else "decimal", **limits)  # type: ignore[arg-type]
        hints = " ".join(f"{hint}." for hint in (rule.too_low, rule.too_high) if hint)
        found.error = "Enter a date." if rule is DATE else f"Enter a number from {rule.accepts}. {hints}".strip()
    elif isinstance(rule, Spectrum):
        found = DataValidation(
            type="decimal", operator="between", formula1=f"{rule.lowest:g}", formula2=f"{rule.highest:g}"
        )
        found.errorStyle, found.error = (
            "warning",
            "A band takes a number. Leave it blank, or write n/a, if it was not measured.",
        )
    else:
        found = DataValidation(
            type="list", formula1=rule if isinstance(rule, str) else '"' + ",".join(rule.names) + '"'
        )
        # Only a warning, since the functions also read other spellings.
        found.errorStyle, found.error = (
            "warning",
            "This is not in the list. Keep it? The line under the sheet's title then says if it is not understood.",
        )
    found.allow_blank, found.showErrorMessage, found.errorTitle = True, True, "Check this input"
    return found
