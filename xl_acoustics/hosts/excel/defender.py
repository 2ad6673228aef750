"""Microsoft Defender's rules against what the add-in does, as set locally, by group policy or by Intune."""

import ntpath
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from importlib import import_module
from itertools import count

from xl_acoustics.hosts.diagnosis import Diagnosis, diagnosed

_CHILD_PROCESSES, _WIN32_CALLS = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_BLOCKING = ("1", "6")  # block; warn and block
_LOCAL, _POLICY = (
    rf"SOFTWARE\{policy}Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR" for policy in ("", "Policies\\")
)
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
Registry = Callable[[str], dict[str, str]]  # gives a key's values by their names, in lower case


def machine_values(key: str) -> dict[str, str]:
    """A key of HKEY_LOCAL_MACHINE; empty if it is absent."""
    winreg, values = import_module("winreg"), {}
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            for at in count():
                name, value, _ = winreg.EnumValue(opened, at)
                values[name.lower()] = str(value).lower()
    except OSError:  # no such key, or no more values
        pass
    return values


def _pairs(text: str, between: str = "|") -> dict[str, str]:
    parts = (part.partition("=") for part in text.split(between))
    return {name.strip(" {}"): value.strip() for name, _, value in parts}


def _blocks(rule: str, path: str, values: Registry) -> bool:
    intune = values(_INTUNE)
    # Group policy goes before Intune, and that before the computer's own setting.
    modes = values(rf"{_LOCAL}\Rules") | _pairs(intune.get("asrrules", "")) | values(rf"{_POLICY}\Rules")
    excluded = intune.get("asronlyexclusions", "").split("|")
    excluded += _pairs(intune.get("asronlyperruleexclusions", ""), ">").get(rule, "").split("|")
    for key in (_LOCAL, _POLICY):
        excluded += values(rf"{key}\ASROnlyExclusions")
        excluded += values(rf"{key}\ASROnlyPerRuleExclusions").get(rule, "").replace(">", "|").split("|")
    patterns = [
        ntpath.normcase(ntpath.expandvars(each.strip())).rstrip("\\").replace("[", "[[]")
        for each in excluded
        if each.strip()
    ]
    is_excluded = any(fnmatchcase(ntpath.normcase(path) + "\\", f"{pattern}\\*") for pattern in patterns)
    return modes.get(rule) in _BLOCKING and not is_excluded


def check_rules(python: str, add_in: str, values: Registry = machine_values) -> Iterator[Diagnosis]:
    """Whether a rule blocks this interpreter or this add-in file."""
    for subject, rule, name, path in (
        ("Excel start Python", _CHILD_PROCESSES, "Block all Office applications from creating child processes", python),
        ("the add-in call xlwings' DLL", _WIN32_CALLS, "Block Win32 API calls from Office macros", add_in),
    ):
        remedy = f"Microsoft Defender's rule '{name}' is on. Ask your IT department to exclude {path} from it."
        yield diagnosed(f"Defender lets {subject}", not _blocks(rule, path, values), remedy)
