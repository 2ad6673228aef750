"""The nine elements of a room pair, their faces, and the paths between them. Arrays and workbooks both follow this."""

from typing import NamedTuple

from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, HORIZONTAL, INSERTS, SIDES


class Slot(NamedTuple):
    """The separating element, or one flank's half in one room. As a face, the separating element has a side too."""

    flank: int | None = None
    side: str = ""

    @property
    def key(self) -> str:
        """Its part of a defined name: sep, src1, rec1, sep_src."""
        room = {"source": "src", "receiving": "rec", "": ""}[self.side]
        return f"{room}{self.flank}" if self.flank else f"sep_{room}".rstrip("_")

    @property
    def label(self) -> str:
        """Return its name in words."""
        if self.flank:
            return f"Flank {self.flank}, {self.side} room"
        return "Separating element" + (f", {self.side} side" if self.side else "")


SEPARATING = Slot()
HALVES = tuple(Slot(n, side) for n in FLANKS for side in SIDES)
SLOTS = (SEPARATING, *HALVES)
FACES = (*(Slot(None, side) for side in SIDES), *HALVES)


class Path(NamedTuple):
    """Over the junction of one flank, from element i in the source room to element j in the receiving room."""

    flank: int
    kind: str

    @property
    def name(self) -> str:
        """Its code, such as Df3."""
        return "Dd" if self.kind == "onward" else f"{self.kind}{self.flank}"

    def face(self, side: str) -> Slot:
        """Return the face by which it leaves the source room, or enters the receiving room."""
        on_flank = self.kind in ("Ff", "Fd" if side == "source" else "Df")
        return Slot(self.flank if on_flank else None, side)

    def element(self, side: str) -> Slot:
        """Return the element that has that face."""
        return self.face(side) if self.face(side).flank else SEPARATING

    @property
    def i(self) -> Slot:
        """Its element in the source room."""
        return self.element("source")

    @property
    def j(self) -> Slot:
        """Its element in the receiving room."""
        return self.element("receiving")


FLANKING = tuple(Path(n, kind) for n in FLANKS for kind in FLANK_PATHS)
DIAGONAL_PATH = Path(1, "onward")  # from floor to ceiling, between rooms that share only an edge
CROSSINGS = (*FLANKING, DIAGONAL_PATH)
DOWNWARD_IMPACT = tuple(Path(n, "Df") for n in FLANKS)
SIDEWAYS_IMPACT = (Path(1, "Ff"), Path(1, "Fd"))
AIRBORNE_PATHS = (
    "Dd",
    *(path.name for path in FLANKING),
    *(f"outer leaf {n}" for n in FLANKS),
    *(f"opening {n}" for n in INSERTS),
    *(f"vent {n}" for n in INSERTS),
)
IMPACT_PATHS = ("Dd", *(path.name for path in (*DOWNWARD_IMPACT, *SIDEWAYS_IMPACT)))


def flank_kind(direction: str, flank: int) -> str:
    """Return what a flank is: floor, ceiling or wall."""
    return {1: "floor", 3: "ceiling"}.get(flank, "wall") if direction == HORIZONTAL else "wall"


def flank_words(direction: str, flank: int) -> str:
    """Return what a flank is called: floor, ceiling or wall 2."""
    kind = flank_kind(direction, flank)
    return f"wall {flank}" if kind == "wall" else kind


def path_words(direction: str, name: str, is_construction: bool = False) -> str:
    """Return a path's code in words: "Floor → wall 3" for Df3.

    An opening that `is_construction` is no door or window.
    """
    beside = direction == HORIZONTAL
    faces = {"D": "separating wall" if beside else "floor", "d": "separating wall" if beside else "ceiling"}
    if name == "Dd":
        words = f"through the {faces['D']}" if direction != "diagonal" else "floor → ceiling"
    elif name[:2] in FLANK_PATHS:
        words = " → ".join(faces.get(letter) or flank_words(direction, int(name[2])) for letter in name[:2])
    elif name.startswith("outer"):
        words = f"outer leaf of {flank_words(direction, int(name[-1]))}"
    else:
        words = name.replace("opening", "other construction" if is_construction else "door or window")
    return words[0].upper() + words[1:]
