"""Which of the measurements in files are meant, and which fit the use that they are meant for."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import groupby

from xl_acoustics.errors import InputError
from xl_acoustics.meters.measurements import Measurement

_NUMBERS = re.compile(r"\s*\d{1,7}(\s*-\s*\d{1,7})?(\s*,\s*\d{1,7}(\s*-\s*\d{1,7})?)*\s*", re.ASCII)
_MOST_NAMED = 8
_HELD = {
    "level": "sound pressure levels",
    "time": "reverberation times",
    "insulation": "sound insulation",
    "impact level": "impact levels",
    "improvement": "improvements",
}


def is_numbers(choice: str) -> bool:
    return bool(_NUMBERS.fullmatch(choice))


def chosen(choice: str, listed: Sequence[Measurement]) -> list[int]:
    """Places in the list. The choice is numbers counted from 1, as `3-7,9`, or a pattern for a file, sheet or name."""
    if not is_numbers(choice):
        pattern = choice.strip().casefold()
        found = [at for at, each in enumerate(listed) if any(_matches(name, pattern) for name in _names(each))]
        if not found:
            raise InputError(f"no file, sheet or measurement is called '{choice}'; * stands for any text")
        return found
    found = []
    for part in choice.split(","):
        first, last = int(part.split("-")[0]), int(part.split("-")[-1])
        if not 1 <= first <= last <= len(listed):
            raise InputError(f"{part.strip()} is not among the measurements, which are numbered 1-{len(listed)}")
        found += range(first - 1, last)
    return list(dict.fromkeys(found))


def _matches(name: str, pattern: str) -> bool:
    return name.casefold() == pattern or fnmatchcase(name.casefold(), pattern)


def _names(each: Measurement) -> list[str]:
    in_folder = f"{each.file.parent.name}/{each.file.name}"
    names = [each.name, each.sheet, each.file.name, each.file.stem, in_folder, each.file.as_posix()]
    return [*filter(None, names), f"{each.sheet or each.file.stem}/{each.name}"]


def misfit(each: Measurement, quantity: str, insisted: bool) -> str:
    """Why it is not of this quantity. A user who insists overrules a hint, but not a plain label."""
    if each.quantity in (quantity, "unknown") and (quantity, each.quantity) != ("time", "unknown"):
        return ""
    is_hint = not each.meaning.is_sure or each.quantity == "insulation"  # R is many a file's heading for anything
    if insisted and is_hint and quantity != "time" and (quantity, each.quantity) != ("level", "time"):
        return ""
    held = _HELD.get(each.quantity, "decibels")
    return f"{'it holds' if each.meaning.is_sure else 'it seems to hold'} {held}, not {_HELD[quantity]}"


def without_repeated_reports(found: Sequence[Measurement]) -> list[Measurement]:
    """An XL2 writes a measurement once more, by repeats, in a file of its own."""
    whole = {each.file for each in found if not each.passed_over}
    return [
        each.without("its Report file holds the same measurement")
        if "_Rpt_" in each.file.name and each.file.with_name(each.file.name.replace("_Rpt_", "_")) in whole
        else each
        for each in found
    ]


def _called(each: Measurement) -> str:
    estimate = each.meaning.statistic if each.meaning.statistic in ("T20", "T30") else ""
    return f"'{each.name}'" + (f" ({estimate})" if estimate not in each.name else "") if each.name else each.place


def account(found: Sequence[Measurement]) -> Iterator[str]:
    """A line for all that one sheet or file had passed over for one reason, and for each remark on what was used."""
    for (file, sheet), members in groupby(found, lambda each: (each.file, each.sheet)):
        by_reason: dict[tuple[str, str], list[Measurement]] = {}
        for each in members:
            if each.passed_over or each.remark:
                kind = "Error" if each.is_damaged else "Passed over" if each.passed_over else "Note"
                by_reason.setdefault((kind, each.passed_over or each.remark), []).append(each)
        for (kind, reason), alike in by_reason.items():
            names = list(dict.fromkeys(map(_called, alike)))
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            parts = (kind, str(file), sheet and f"sheet {sheet}", ", ".join(names[:_MOST_NAMED]) + more, reason)
            yield " ".join(": ".join(filter(None, parts)).split())
