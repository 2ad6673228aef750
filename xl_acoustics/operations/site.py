"""From a folder of meter files to a field test."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xl_acoustics.calc.bands import THIRDS, level_sum, span
from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.files.book import Book
from xl_acoustics.hosts.headless import Calculation, calculate
from xl_acoustics.meters.measurements import Measurement
from xl_acoustics.operations import selection
from xl_acoustics.operations.account import account
from xl_acoustics.operations.create import blank_inputs
from xl_acoustics.operations.loading import band_cells
from xl_acoustics.operations.rating import fitted
from xl_acoustics.operations.settings import settings_from
from xl_acoustics.workbooks.field_test.inputs import LOUDSPEAKERS, TAPPING_POSITIONS
from xl_acoustics.workbooks.templates import build

_MOST_FILES, _MOST_ROWS_IN_INPUT, _MOST_UNUSED_RECORDED = 20_000, 100, 300


class _Use(NamedTuple):
    input_name: str
    words: str
    room: str
    most: float  # positions


_AIR, _TAPPING = len(LOUDSPEAKERS), len(TAPPING_POSITIONS)
_USES = {
    "source": _Use("air{}_source", "Source room, loudspeaker {}", "source", _AIR),
    "outdoor": _Use("air{}_source", "Outdoors, loudspeaker {}", "source", _AIR),
    "receiving": _Use("air{}_receiving", "Receiving room, loudspeaker {}", "receiving", _AIR),
    "impact": _Use("impact{}_receiving", "Receiving room, tapping {}", "receiving", _TAPPING),
    "source-corners": _Use("air{}_source_corners", "Source room's corner, loudspeaker {}", "corner", _AIR),
    "receiving-corners": _Use("air{}_receiving_corners", "Corner, loudspeaker {}", "corner", _AIR),
    "impact-corners": _Use("impact{}_receiving_corners", "Corner, tapping {}", "corner", _TAPPING),
    "background": _Use("background", "Background noise", "background", math.inf),
    "decays": _Use("reverberation", "Reverberation time", "receiving", math.inf),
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
    for option, use in _USES.items():
        if counts[option] > min(use.most, counts[option.removesuffix("-corners")]):
            raise InputError(f"--{option} is given {counts[option]} times, which is more than there are positions")


def _matching(found: Sequence[Measurement], choice: str, quantity: str, room: str) -> list[Measurement]:
    """The listed measurements that a pattern matches, passed over unless they are known to be for this use."""
    matching = [each for each in found if selection.matches(each, choice)]
    judged = [
        each.without(selection.misfit(each, quantity, insisted=not each.meaning.is_own) or doubt)
        for each, doubt in zip(matching, selection.doubts(matching, quantity), strict=True)
        if not each.passed_over
    ]
    rooms = {each.meaning.room for each in judged if not each.passed_over}
    has_unknown = any(each.passed_over == selection.NOT_KNOWN for each in judged)

    def misplaced(each: Measurement) -> str:
        if room == "corner" and room in rooms:
            return "" if each.meaning.room == room else "it is no corner"
        is_ambiguous = len(rooms) > 1 or "corner" in rooms or has_unknown
        return selection.other_room(each, room) if is_ambiguous else ""

    return [each.without(misplaced(each)) for each in judged]


def chosen_for(option: str, choice: str, found: Sequence[Measurement], notes: list[str]) -> list[int]:
    """Places among the listed. A number must fit its use. A pattern may also match what does not."""
    listed = [each for each in found if not each.passed_over]
    quantity, places = "time" if option == "decays" else "level", selection.chosen(choice, listed)
    if selection.is_numbers(choice):
        chosen = [listed[at] for at in places]
    else:
        chosen = _matching(found, choice, quantity, _USES[option].room)
    left = {}
    for at, each in zip(places, chosen, strict=True):
        each = fitted(each, quantity, insisted=True)
        if each.in_octaves:
            each = each.without("it is in octaves, and a field test takes third-octave bands")
        if each.passed_over:
            left[at] = each
    if left and (selection.is_numbers(choice) or len(left) == len(places)):
        at = next((at for at, each in left.items() if each.passed_over == selection.NOT_KNOWN), next(iter(left)))
        raise InputError(f"{at + 1} ('{left[at].name}'): {left[at].passed_over}")
    notes += [
        line.replace("Passed over", f"Passed over for --{option}", 1)
        for line in account([*left.values()], "Passed over")
    ]
    return [at for at in places if at not in left]


def field_test(found: Sequence[Measurement], choices: Choices, assignments: list[str]) -> tuple[Calculation, list[str]]:
    """The calculated test, and a line for what was used, passed over or left out."""
    _refuse_unpaired(choices)
    listed = [each for each in found if not each.passed_over]
    values, uses, notes = blank_inputs("field_test"), dict[int, str](), list[str]()
    for option, (name, words, _, _) in _USES.items():
        for position, choice in enumerate(choices[option], 1):
            with reading(f"--{option} {choice}"):
                taken, rows = chosen_for(option, choice, found, notes), values.get(name.format(position)) or []
                if (count := len(rows) + len(taken)) > _MOST_ROWS_IN_INPUT:
                    raise InputError(f"gives {count:,} measurements, over the limit of {_MOST_ROWS_IN_INPUT}")
                for at in taken:
                    if at in uses:
                        raise InputError(f"{at + 1} ('{listed[at].name}') is used already: {uses[at]}")
                    uses[at] = words.format(position)
                    rows.append(band_cells(listed[at], "time" if option == "decays" else "level"))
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
    """All that is used, and the first of the rest. What is beyond those is counted."""
    number, unused, beyond = 0, 0, Counter[str]()
    for each in found:
        use = f"Passed over: {each.passed_over}" if each.passed_over else uses.get(number, "Not used")
        is_used = not each.passed_over and number in uses
        if not each.passed_over:
            number += 1
        if not is_used:
            unused += 1
        if not is_used and unused > _MOST_UNUSED_RECORDED:
            beyond["Passed over" if each.passed_over else "Not used"] += 1
            continue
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
    for use, count in beyond.items():
        yield [None, f"{count:,} more, not listed here", None, None, None, None, use, *[None] * len(THIRDS)]


def described(each: Measurement) -> str:
    """What a measurement is, in a few words. A question mark follows a quantity that no label confirms."""
    details = (each.meaning.statistic, each.meaning.room, "octaves" if each.in_octaves else "")
    is_guess = not (each.is_known or each.passed_over) and each.quantity != "unknown"
    quantity = f"{each.quantity}?" if is_guess else each.quantity
    return ", ".join(filter(None, (quantity if each.place else "", *details)))
