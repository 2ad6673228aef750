"""The worksheet functions. Importing this package fills the registry and loads no host."""

from xl_acoustics.functions import (  # noqa: F401 (imported for the functions they register)
    catalogue,
    checks,
    din,
    elements,
    estimates,
    explain,
    facades,
    inputs,
    junctions,
    layers,
    measurement,
    old_formats,
    paths,
    ratings,
    requirements,
    residents,
    room_pairs,
    single_number,
    whole_jobs,
)
from xl_acoustics.functions.registry import REGISTRY, call_from_cells

__all__ = ["REGISTRY", "call_from_cells"]
