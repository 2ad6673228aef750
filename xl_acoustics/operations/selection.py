"""Which of the measurements in files are meant, and which fit the use that they are meant for."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from itertools import groupby

from xl_acoustics.errors import InputError
from xl_acoustics.meters.labels import is_numbered, stem
from xl_acoustics.meters.measurements import NO_POSITIONS, SUMS_UP, Measurement

_NUMBERS = re.compile(r"\s*\d{1,7}(\s*-\s*\d{1,7})?(\s*,\s*\d{1,7}(\s*-\s*\d{1,7})?)*\s*", re.ASCII)
NOT_KNOWN = "nothing says what it is, and it is not alone in its file; choose it by number if it is meant"
_ROOMS = {"corner": "corner levels", "background": "background noise"}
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
        found = [at for at, each in enumerate(listed) if matches(each, choice)]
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


def matches(each: Measurement, choice: str) -> bool:
    """Whether a pattern fits its file, sheet or name."""
    pattern = _comparable(choice.strip())
    return any(name == pattern or fnmatchcase(name, pattern) for name in map(_comparable, _names(each)))


def _comparable(name: str) -> str:
    """A path may be written as Windows' shells complete it."""
    return name.casefold().replace("\\", "/").removeprefix("./")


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


def doubts(pointed_at: Sequence[Measurement], quantity: str) -> list[str]:
    """For each of all that a pattern or a file's name points at, why it is not taken as this quantity, if it is not.

    What its labels do not make known is taken only where it is plainly all that there is.
    """
    files = (list(members) for _, members in groupby(pointed_at, lambda each: each.file))
    return [doubt for file in files for doubt in _doubts_in_file(file, quantity)]


def _doubts_in_file(file: list[Measurement], quantity: str) -> list[str]:
    known = [each for each in file if each.is_known and each.quantity != "other"]
    # A library has sheets of improvements and impact levels beside that of its walls.
    crowded = {each.sheet for each in known}
    is_crowded = any(each.quantity in ("level", "time", "insulation") for each in known)
    is_crowded |= any(each.is_damaged and not each.name for each in file)  # the measurement may be in that table
    if quantity == "time":
        is_crowded |= any(each.quantity == "unknown" and not each.passed_over for each in file)
    found = [NOT_KNOWN if not each.is_known and (is_crowded or each.sheet in crowded) else "" for each in file]
    if quantity not in ("level", "time"):
        return found
    # Positions are averaged, so one of another kind would never be seen.
    open_ = [each for each, doubt in zip(file, found, strict=True) if not (doubt or each.passed_over)]
    open_ = [each for each in open_ if not each.meaning.is_own and each.quantity in (quantity, "unknown")]
    single = [each for each in open_ if each.meaning.statistic not in ("mean", *NO_POSITIONS)]
    numbered = sum(is_numbered(each.name) for each in single)
    tables = {(stem(each.sheet), stem(each.title)) for each in single if not each.is_known}

    def doubt(each: Measurement) -> str:
        if each.meaning.statistic in NO_POSITIONS:
            return f"a word marks it as {each.meaning.statistic}; choose it by number if that word is only a name"
        if each.meaning.is_own:
            return ""
        if each.meaning.statistic == "mean" and single:
            return SUMS_UP
        is_stray = numbered > max(1, len(single) / 2) and not is_numbered(each.name)
        is_foreign = each.quantity not in (quantity, "unknown") and any(other.quantity == quantity for other in known)
        return NOT_KNOWN if is_stray or is_foreign or (len(tables) > 1 and not each.is_known) else ""

    return [reason or doubt(each) for each, reason in zip(file, found, strict=True)]


def other_room(each: Measurement, room: str) -> str:
    """Why it is not for this room, if its labels name another."""
    said = each.meaning.room
    return f"it is labelled as {_ROOMS.get(said, f'the {said} room')}" if said not in ("", room) else ""


def without_repeated_reports(found: Sequence[Measurement]) -> list[Measurement]:
    """An XL2 writes a measurement once more, by repeats, in a file of its own."""
    whole = {each.file for each in found if not each.passed_over}
    return [
        each.without("its Report file holds the same measurement")
        if "_Rpt_" in each.file.name and each.file.with_name(each.file.name.replace("_Rpt_", "_")) in whole
        else each
        for each in found
    ]
