"""Windows Pythons that the add-in cannot work with."""

import sys
import sysconfig

_REMEDY = (
    "Install 64-bit Python (Windows installer, x86-64) from python.org, which also runs on ARM laptops, "
    "and install xl_acoustics with that."
)
_PROCESSORS = {"win32": "32-bit", "win-arm64": "ARM64"}


def store_fault(path: str) -> str:
    """The cause and remedy, if this path is the Microsoft Store's Python; otherwise empty."""
    if "windowsapps" not in path.lower().replace("/", "\\").split("\\"):
        return ""
    return f"Python from the Microsoft Store writes the add-in to a private folder that Excel never sees. {_REMEDY}"


def running_python_fault() -> str:
    """With the remedy; empty if there is none."""
    if kind := _PROCESSORS.get(sysconfig.get_platform()):
        return f"This is {kind} Python, for which formualizer or xlwings' DLL is not built. {_REMEDY}"
    return store_fault(sys.base_prefix)
