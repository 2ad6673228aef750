"""A quick estimate as its checks see it: the inputs, and the figures that its workings gave."""

import math
from functools import cached_property

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import energy
from xl_acoustics.calc.requirements import Assessment
from xl_acoustics.calc.room_junctions import RoomJunction
from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, INSERTS
from xl_acoustics.calc.timber_floors import Build
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.project import catalogue, choices
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, RESULTS

TOTALS = {"R'w": "Rw", "Dn,w": "Dnw", "DnT,w": "DnTw", "L'n,w": "Lnw", "L'nT,w": "LnTw"}
DESCRIPTORS = tuple(TOTALS)
FLANK_PARTS = (
    *("junction", "mass", "Rw", "dRw_source", "dRw_receiving", "K_Ff", "K_Fd"),
    *("Dnfw", "material", "RLw", "timber_floor"),
)
# The inputs that take a published name for their number.
NAMED = {
    "sep_Rw": catalogue.WALL_RATING,
    "floor_dLw": catalogue.FINISH_RATING,
    "screed_stiffness": catalogue.STIFFNESS,
    **{f"flank{n}_Dnfw": catalogue.FLANK_RATING for n in FLANKS},
    **{f"opening{n}_Rw": catalogue.OPENING_RATING for n in INSERTS},
    **{f"vent{n}_Dnew": catalogue.VENT_RATING for n in INSERTS},
}
_METHODS = ("en", "din")
# By path, the defined name of its rating; {} stands for the method.
_AIRBORNE_PATHS = {
    "Dd": "R_Dd_{}",
    **{f"{path}{n}": f"R_{path}_flank{n}_{{}}" for n in FLANKS for path in FLANK_PATHS},
    **{f"{kind} {n}": f"R_{kind}{n}" for kind in ("opening", "vent") for n in INSERTS},
}
_IMPACT_PATHS = {"Dd": "Ln_Dd", **{f"Df{n}": f"Ln_Df_flank{n}" for n in FLANKS}, "Ff1": "Ln_Ff", "Fd1": "Ln_Fd"}
WORKINGS = (
    *("by_din", "is_light_partition", "has_floor", "m_walked", "dLw_screed", "area_s"),
    *("impact_by_din", "is_twin", "KT_left_out", "m_flanks_din", "sep_mass_read", "finish_is_here"),
    "covering_left_out",
    *("is_timber_floor", *(f"{name}_timber" for name in ("is_covered", "Lnw_whole", "ceiling_gain"))),
    *(f"known_{part}_timber" for part in Build._fields),
    *(f"{name}_{method}" for name in ("f0", "Rw_floor") for method in _METHODS),
    *(f"result_{name}{method}" for name in ("Rw", "Lnw") for method in ("", "_DIN2018")),
    *(f"{result}_{column}" for result in RESULTS for column in ("margin", "verdict")),
    *(f"K_min_{path}_flank{n}" for n in FLANKS for path in FLANK_PATHS),
    *dict.fromkeys(name.format(method) for method in _METHODS for name in _AIRBORNE_PATHS.values()),
    *_IMPACT_PATHS.values(),
)


class QuickEstimate:
    """The inputs and workings of a quick estimate. What cannot be read counts as blank, as its step gives the error."""

    def __init__(self, entered: Entered) -> None:
        self.entered = entered
        self.direction = entered.readable("direction", choices.DIRECTION) or rooms.VERTICAL
        self.is_vertical = self.direction == rooms.VERTICAL
        self.by_din, self.has_floor = entered.is_yes("by_din"), entered.is_yes("has_floor")
        self.is_light = entered.is_yes("is_light_partition")
        self.is_twin, self.impact_by_din = entered.is_yes("is_twin"), entered.is_yes("impact_by_din")
        self.is_timber_floor = entered.is_yes("is_timber_floor")
        self.position = entered.readable("impact_position", choices.IMPACT_POSITION)
        self.light_flanks = [n for n in FLANKS if entered.has(f"flank{n}_Dnfw") and not self.is_twin]
        joined = [] if self.is_twin else [n for n in FLANKS if self.junction(n)]
        self.solid_flanks = [n for n in joined if n not in self.light_flanks]
        self.paths_of_separating = ["Dd", *(f"{path}{n}" for n in FLANKS for path in ("Fd", "Df"))]
        self.paths_of_floor = ["Dd", *(f"Df{n}" for n in FLANKS)] if self.is_vertical else ["Ff1", "Fd1", "Df1"]

    def number(self, name: str) -> float | None:
        """Return a typed or calculated number, or that of a published name."""
        if name in NAMED and self.published(name):
            return self.entered.read(name, NAMED[name])
        return self.entered.number("sep_mass_read" if name == "sep_mass" else name)

    def published(self, name: str) -> str:
        """Return the published name that this input holds, if any."""
        return self.entered.readable(name, NAMED[name].name_in) or ""

    def junction(self, n: int) -> RoomJunction | None:
        """Return a flank's junction, or None if the flank is absent."""
        return self.entered.readable(f"flank{n}_junction", choices.ROOM_JUNCTION)

    def working(self, name: str) -> float | None:
        """Return a figure of the chosen method."""
        return self.number(f"{name}_{_METHODS[self.by_din]}")

    def total(self, name: str, by_din: bool = False) -> float | None:
        """Return R′w or L′n,w by the chosen method, or by DIN's."""
        by_din = by_din or (self.impact_by_din if name == "Lnw" else self.by_din)
        return self.number(f"result_{name}_DIN2018" if by_din else f"result_{name}")

    def outcome(self, result: str) -> Assessment | None:
        """Return how a result stands against its limit, or None where the rule has none."""
        verdict, margin = self.entered.readable(f"{result}_verdict", read_name), self.number(f"{result}_margin")
        return Assessment(math.nan, math.nan if margin is None else margin, verdict) if verdict else None

    @cached_property
    def shares(self) -> dict[str, dict[str, float]]:
        """Return, by result, each path's share of the sound."""
        method = _METHODS[self.by_din]
        airborne = {path: self.number(name.format(method)) for path, name in _AIRBORNE_PATHS.items()}
        impact = (
            {"Dd": self.total("Lnw")} if self.impact_by_din else {p: self.number(n) for p, n in _IMPACT_PATHS.items()}
        )
        return {AIRBORNE: _shares(airborne, -1), IMPACT: _shares(impact, +1)}


def _shares(ratings: dict[str, float | None], sign: int) -> dict[str, float]:
    energies = {path: float(energy(sign * rating)) for path, rating in ratings.items() if rating is not None}
    return {path: each / sum(energies.values()) for path, each in energies.items()}
