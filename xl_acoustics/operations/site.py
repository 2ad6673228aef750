"""From a folder of meter files to a field test."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from xl_acoustics.calc.bands import level_sum, span
from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.files.book import Book
from xl_acoustics.hosts.headless import Calculation, calculate
from xl_acoustics.meters.measurements import Measurement
from xl_acoustics.operations import selection
from xl_acoustics.operations.create import blank_inputs
from xl_acoustics.operations.inspection import settings_from
from xl_acoustics.operations.loading import band_cells
from xl_acoustics.operations.rating import fitted
from xl_acoustics.workbooks.field_test.inputs import LOUDSPEAKERS, TAPPING_POSITIONS
from xl_acoustics.workbooks.templates import build

_MOST_FILES, _MOST_ROWS_IN_INPUT = 20_000, 100
# By option: the input, the use in words, and how many positions there may be.
_USES = {
    "source": ("air{}_source", "Source room, loudspeaker {}", len(LOUDSPEAKERS)),
    "outdoor": ("air{}_source", "Outdoors, loudspeaker {}", len(LOUDSPEAKERS)),
    "receiving": ("air{}_receiving", "Receiving room, loudspeaker {}", len(LOUDSPEAKERS)),
    "impact": ("impact{}_receiving", "Receiving room, tapping {}", len(TAPPING_POSITIONS)),
    "source-corners": ("air{}_source_corners", "Source room's corner, loudspeaker {}", len(LOUDSPEAKERS)),
    "receiving-corners": ("air{}_receiving_corners", "Corner, loudspeaker {}", len(LOUDSPEAKERS)),
    "impact-corners": ("impact{}_receiving_corners", "Corner, tapping {}", len(TAPPING_POSITIONS)),
    "background": ("background", "Background noise", math.inf),
    "decays": ("reverberation", "Reverberation time", math.inf),
}
Choices = Mapping[str, Sequence[str]]  # by option, one for each position


def files_in(paths: Sequence[Path], out: Path | None) -> list[Path]:
    """Each once, in the order of their names. The workbook that is being made is none of them."""
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"{path} does not exist")
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            is_hidden = any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            if file.is_file() and not is_hidden:
                found.setdefault(file.resolve(), file)
        if len(found) > _MOST_FILES:
            raise InputError(f"{path} holds over the limit of {_MOST_FILES:,} files")
    if out:
        found.pop(out.resolve(), None)
    return list(found.values())


def overall(each: Measurement) -> str:
    """A figure by which the tester knows it again."""
    if each.quantity == "time":
        times = each.values[span(400, 1250)]
        return f"{times[times > 0].mean():.2f} s" if (times > 0).any() else ""
    measured = each.values[~np.isnan(each.values)]
    return f"{level_sum(np.clip(measured, -300, 300), axis=-1):.1f} dB" if each.quantity in ("level", "unknown") else ""


def _refuse_unpaired(choices: Choices) -> None:
    if choices["source"] and choices["outdoor"]:
        raise InputError("--outdoor takes the place of --source in a facade test; give only one")
    counts = {option: len(given) for option, given in choices.items()} | {
        "source": len([*choices["source"], *choices["outdoor"]])
    }
    if counts["source"] != counts["receiving"]:
        raise InputError(
            "each loudspeaker position needs one --source (or --outdoor) and one --receiving; "
            f"there are {counts['source']} and {counts['receiving']}"
        )
    for option, (_, _, most) in _USES.items():
        if counts[option] > min(most, counts[option.removesuffix("-corners")]):
            raise InputError(f"--{option} is given {counts[option]} times, which is more than there are positions")


def _taken(option: str, choice: str, listed: Sequence[Measurement], notes: list[str]) -> Iterator[int]:
    """A number must fit its use. A pattern may also match what does not."""
    quantity, reasons, places = "time" if option == "decays" else "level", {}, selection.chosen(choice, listed)
    has_corners = any(listed[at].meaning.room == "corner" for at in places)
    for at in places:
        each = fitted(listed[at], quantity, insisted=True)
        is_corner = each.meaning.room == "corner"
        if each.in_octaves:
            each = each.without("it is in octaves, and a field test takes third-octave bands")
        elif has_corners and is_corner != option.endswith("-corners") and not selection.is_numbers(choice):
            each = each.without("it is a corner" if is_corner else "it is no corner")
        if each.passed_over:
            reasons[at] = f"{at + 1} ('{each.name}'): {each.passed_over}"
    if reasons and (selection.is_numbers(choice) or len(reasons) == len(places)):
        raise InputError(next(iter(reasons.values())))
    notes += [f"Passed over for --{option}: {reason}" for reason in reasons.values()]
    return (at for at in places if at not in reasons)


def field_test(found: Sequence[Measurement], choices: Choices, assignments: list[str]) -> tuple[Calculation, list[str]]:
    """The calculated test, and a line for what was used, passed over or left out."""
    _refuse_unpaired(choices)
    listed = [each for each in found if not each.passed_over]
    values, uses, notes = blank_inputs("field_test"), dict[int, str](), list[str]()
    for option, (name, words, _) in _USES.items():
        for position, choice in enumerate(choices[option], 1):
            with reading(f"--{option} {choice}"):
                taken, rows = list(_taken(option, choice, listed, notes)), values.get(name.format(position)) or []
                for at in taken:
                    if at in uses:
                        raise InputError(f"{at + 1} ('{listed[at].name}') is used already: {uses[at]}")
                    uses[at] = words.format(position)
                    rows.append(band_cells(listed[at], "time" if option == "decays" else "level"))
                if len(rows) > _MOST_ROWS_IN_INPUT:
                    raise InputError(f"gives {len(rows)} measurements, over the limit of {_MOST_ROWS_IN_INPUT}")
            values[name.format(position)] = rows
            notes.append(f"{words.format(position)}: {_ranges(taken)}")
    if unused := [at for at in range(len(listed)) if at not in uses]:
        notes.append(f"Not used: {_ranges(unused)}")
    values["measurements"] = list(_record(found, uses))
    values["direction"] = "facade" if choices["outdoor"] else None
    book = Book(build("field_test", values).parts())
    return calculate(book, settings_from(book, assignments)), notes


def _ranges(places: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for number in (at + 1 for at in places):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("-".join(map(str, run)) for run in runs)


def _record(found: Sequence[Measurement], uses: Mapping[int, str]) -> Iterator[list[object]]:
    number = 0
    for each in found:
        use = f"Passed over: {each.passed_over}" if each.passed_over else uses.get(number, "Not used")
        number += not each.passed_over
        bands = [value if math.isfinite(value) else None for value in each.values.tolist()]
        words = [
            each.file.name,
            each.where,
            each.name,
            each.time,
            described(each),
            "; ".join(filter(None, (use, each.remark))),
        ]
        yield [None if each.passed_over else number, *(text or None for text in words), *bands]


def described(each: Measurement) -> str:
    details = (each.meaning.statistic, each.meaning.room, "octaves" * each.in_octaves)
    return ", ".join(filter(None, (each.quantity if each.place else "", *details)))
