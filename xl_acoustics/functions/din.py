"""DIN 4109-2:2018."""

from collections.abc import Iterable
from typing import Annotated, Any

from xl_acoustics.calc import din, junctions
from xl_acoustics.calc.bands import Values
from xl_acoustics.calc.citations import citation
from xl_acoustics.cells import scalars
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Mass
from xl_acoustics.functions.registry import Arg, Example, worksheet_function


class _Covered(scalars.Choice[str]):
    """Names what the standard has, and this add-in leaves out."""

    def __init__(self, covered: Iterable[str], left_out: Iterable[str], remedy: str, what: str = "") -> None:
        super().__init__({name: name for name in covered}, also={name: name for name in left_out})
        self._remedy, self._what = remedy, what

    def __call__(self, value: Any) -> str:
        if (name := super().__call__(value)) not in self.names:
            raise InputError(f"{self._what or name} is left out of DIN 4109-2 as it is built in here; {self._remedy}")
        return name


_MATERIAL = _Covered(
    din.MASS_LAWS,
    (*din.LEFT_OUT, "light partition"),
    "it has mass laws for solid single leaves only, so a light partition needs its own Rw",
)
_ONLY_RIGID = "it has rigid T and cross junctions only"
_JUNCTION = _Covered(din.JUNCTIONS, junctions.FORMULAS, _ONLY_RIGID, "this junction")
_PATH = _Covered(("through", "corner"), ("across",), _ONLY_RIGID, "this junction")


def _refuse_outside(mass: float, lightest: float, heaviest: float, what: str) -> None:
    if mass < lightest or mass > heaviest:
        raise InputError(
            f"mass: {mass:g} kg/m² is outside the {lightest:g}-{heaviest:g} kg/m² that DIN 4109-2 has for {what}"
        )


@worksheet_function(
    *citation(din.reduction_index),
    Example('"concrete",432', "59.2"),
)
def rw_mass_din(material: Annotated[str, Arg("Material", _MATERIAL)], mass: Mass) -> Values:
    """Rw of a solid single-leaf element from its mass, dB."""
    laws = din.MASS_LAWS[material]
    _refuse_outside(mass, laws[0].lightest, laws[-1].heaviest, material)
    return din.reduction_index(laws, mass)


@worksheet_function(
    *citation(din.kij),
    Example('"rigid_t","through",308,432', "7.9"),
)
def kij_din(
    junction: Annotated[str, Arg("Junction type; DIN's others are left out", _JUNCTION)],
    path: Annotated[str, Arg("Way over the junction", _PATH)],
    m_i: Annotated[float, Arg("Surface mass of the element that carries the path", scalars.MASS)],
    m_perp: Annotated[float, Arg("Surface mass of the element that stands across it", scalars.MASS)],
) -> Values:
    """Vibration reduction index Kij of a rigid junction, dB."""
    return din.kij(junction, path, m_i, m_perp)


@worksheet_function(
    *citation(din.impact_correction),
    Example("442,300", "1.5"),
)
def k_impact_din(
    mass: Annotated[float, Arg("Surface mass of the bare slab", scalars.MASS)],
    flank_mass: Annotated[float, Arg("Mean surface mass of the solid flanks", scalars.MASS)],
    ceiling: Annotated[bool, Arg("Whether there is a suspended ceiling, no unless given", scalars.FLAG)] = False,
) -> Values:
    """Correction K of a heavy floor's impact level for flanking, dB."""
    _refuse_outside(mass, *din.FLOOR_MASSES, "heavy floors")
    return din.impact_correction(mass, flank_mass, ceiling)
