"""The worksheet functions. Importing this package fills the registry and loads no host."""

from xl_acoustics.functions import (  # noqa: F401 (imported for the functions they register)
    checks,
    din,
    elements,
    explain,
    facades,
    format_1,
    inputs,
    junctions,
    layers,
    measurement,
    paths,
    ratings,
    requirements,
    residents,
    room_pairs,
    single_number,
)
from xl_acoustics.functions.registry import REGISTRY, call_from_cells

__all__ = ["REGISTRY", "call_from_cells"]
