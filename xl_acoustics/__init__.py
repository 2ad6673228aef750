"""Sound insulation in buildings: the worksheet functions in lower case, and whole room pairs.

Only what is listed in `__all__` is public.
"""

from typing import Any

from xl_acoustics._version import VERSION
from xl_acoustics.errors import InputError, NotMeasuredError, ValidityWarning

__version__ = VERSION
_SUBPACKAGES = ("calc", "cells", "cli", "data", "files", "functions", "hosts", "operations", "project", "workbooks")


def _public() -> dict[str, Any]:
    # Imported on first use, so that a host's launcher and `--help` start without numpy.
    from xl_acoustics.functions import registry
    from xl_acoustics.project.pairs import python_api

    pairs = (python_api.predict_room_pair, python_api.predict_room_pairs, python_api.Prediction)
    faults = (InputError, NotMeasuredError, ValidityWarning)
    return registry.PYTHON_FUNCTIONS | {each.__name__: each for each in (*pairs, *faults)}


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return [*_public(), "__version__"]
    if name.startswith("_") or name in _SUBPACKAGES or name not in _public():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals().update(_public())
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__getattr__("__all__"))
