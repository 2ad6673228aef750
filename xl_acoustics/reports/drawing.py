"""A room pair drawn to scale in plan and section, with arrows for the paths that carry most sound.

Lengths are in m. A cut runs across the separating element: `across` goes along that element from one flank to the
opposite one, and `depth` goes from its middle into the source room, or backward into the receiving room.
"""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Polygon
from matplotlib.path import Path

from xl_acoustics.calc import rooms
from xl_acoustics.calc.layout import flank_words
from xl_acoustics.calc.rooms import SIDES, Element, Flank, Layer, RoomPair
from xl_acoustics.project import catalogue
from xl_acoustics.project.library import IN_CATALOGUE
from xl_acoustics.project.pairs.places import path_in_words
from xl_acoustics.project.remarks import AIRBORNE, IMPACT
from xl_acoustics.reports.plots import figure_into
from xl_acoustics.reports.words import Words

Point = tuple[float, float]
Span = tuple[float, float]
Shares = Mapping[str, float]  # of the sound, by the path's code

_LEAST_SHARE, _MOST_ARROWS = 0.05, 6
_UNKNOWN_THICKNESS, _COVERING, _FLOATING_FLOOR, _BOARD, _JOINT, _STUB = 0.12, 0.02, 0.08, 0.05, 0.04, 0.3  # m
_TALLEST_VIEW, _SIDE_ROOM, _ROOM_ABOVE, _ROOM_BELOW = 48, 10, 12, 11  # mm
_SHARE_SIZE, _LETTER_WIDTH = (7.5, 2.6), 1.3  # mm
_INSERT_WIDTHS = {"opening": 0.08, "vent": 0.05}  # as shares of the separating element
_HEAVY, _LIGHT, _SEPARATING_LIGHT, _SEPARATING = "#C9C9C9", "#EAD9B5", "#D2B277", "#8C8C8C"
_LAYER, _INTERLAYER, _INK = "#5FB37C", "#111111", "#404040"
_ARROW_COLOURS = {AIRBORNE: "#C0392B", IMPACT: "#1F4FA8"}
_TOWARD = {"source": 1, "receiving": -1}  # the sign of each room's depths
# These are the junctions whose shape is more than a T or a cross.
_ON_INTERLAYERS, _SEPARATING_ON_INTERLAYER = "flank_on_interlayers", "separating_on_interlayer"
_NOT_JOINED = "thickness_change"
_CUT_BY_THE_FLANK, _ENDING_IN_THE_FLANK = ("clt_cross_flank_unbroken",), ("clt_t", "corner")


def _thickness(element: Element | None) -> float | None:
    """Return an element's whole thickness, or None if it is not known."""
    if element is None:
        return None
    if element.thickness and element.build in (rooms.TIED, rooms.UNTIED):
        return element.thickness * (1 + (element.second_mass or element.mass) / element.mass) + (element.cavity or 0)
    if element.thickness or element.origin != IN_CATALOGUE:
        return element.thickness
    published = catalogue.ENTRIES[element.data_name].thickness_mm
    return published / 1000 if published else None


def _drawn_thickness(element: Element | None) -> float:
    return _thickness(element) or _UNKNOWN_THICKNESS


def _layer_thickness(layer: Layer) -> float:
    if layer is rooms.NO_LAYER:
        return 0
    if layer.kind == rooms.COVERING:
        return _COVERING
    return _FLOATING_FLOOR if layer.is_floor_finish else _BOARD + (layer.cavity or 0)


class _Edge(NamedTuple):
    """One flank in a cut."""

    number: int
    flank: Flank
    at: float  # where its inner face lies across
    outward: int  # the sign of the way out of the rooms

    def half(self, side: str) -> Element | None:
        """Return its element in this room."""
        return self.flank.source if side == "source" else self.flank.receiving

    def face(self, side: str) -> float:
        """Return where this room ends, which is further out for a room that reaches past the edge."""
        return self.at + self.outward * max(_TOWARD[side] * self.flank.step, 0)

    def out(self, distance: float) -> float:
        """Return the place that lies so far outside the edge."""
        return self.at + self.outward * distance

    @property
    def thickness(self) -> float:
        """Return the thickness of its thicker half."""
        return max((_drawn_thickness(self.half(side)) for side in SIDES if self.half(side)), default=_UNKNOWN_THICKNESS)

    @property
    def outermost(self) -> float:
        """Return the furthest place that is drawn of it."""
        carries_on = self.flank.junction and self.flank.junction.onward
        return self.out(self.thickness + max(abs(self.flank.step), _STUB if carries_on else 0))


class _View:
    """One drawing on the page. It turns places in the rooms into places on the paper, which are in mm."""

    title_key = "plan"
    is_turned = False  # so that the source room lies at the left

    def __init__(self, words: Words, pair: RoomPair) -> None:
        self.words, self.pair = words, pair
        self.across: Span = (0, 0)
        self.depth: Span = (0, 0)
        self.axes: Axes
        self.origin: Point = (0, 0)
        self.scale = 1.0

    @property
    def size(self) -> Point:
        """Return its width and height in m."""
        across, depth = self.across[1] - self.across[0], self.depth[1] - self.depth[0]
        return (depth, across) if self.is_turned else (across, depth)

    def paper(self, across: float, depth: float) -> Point:
        """Return a place on the paper."""
        along = across - self.across[0]
        x, y = (self.depth[1] - depth, along) if self.is_turned else (along, depth - self.depth[0])
        return self.origin[0] + self.scale * x, self.origin[1] + self.scale * y

    def box(self, across: Span, depth: Span, colour: str, line: str = "-", order: float = 1) -> None:
        """Draw a rectangle. An empty `line` leaves out its outline."""
        corners = [self.paper(across[a], depth[d]) for a, d in ((0, 0), (1, 0), (1, 1), (0, 1))]
        outline = {"edgecolor": _INK, "linewidth": 0.4, "linestyle": line} if line else {"linewidth": 0}
        self.axes.add_artist(Polygon(corners, facecolor=colour, zorder=order, **outline))

    def element(self, element: Element | None, across: Span, depth: Span, order: float = 1) -> None:
        """Draw a flank's element. One whose thickness is not known is dashed, and one that is absent is blank."""
        colour = "none" if element is None else _HEAVY if element.heavy else _LIGHT
        self.box(across, depth, colour, "-" if _thickness(element) else "--", order)

    def text(self, place: Point, text: str, is_along_depth: bool | None = None, size: float = 6) -> None:
        """Write at a place on the paper: level, or along the depth or across it."""
        is_upright = is_along_depth is not None and is_along_depth != self.is_turned
        turn = 90 if is_upright else 0
        self.axes.text(*place, text, ha="center", va="center", rotation=turn, fontsize=size, color=_INK, zorder=6)

    def dimension(self, start: Point, end: Point, shift: float) -> None:
        """Draw a dimension line between two places in the rooms, moved aside by `shift` in m, with its length."""
        is_along_depth = start[0] == end[0]
        moved = [self.paper(a + shift, d) if is_along_depth else self.paper(a, d + shift) for a, d in (start, end)]
        (x0, y0), (x1, y1) = moved
        is_upright = is_along_depth != self.is_turned
        marker = "_" if is_upright else "|"
        self.axes.plot([x0, x1], [y0, y1], color=_INK, linewidth=0.4, marker=marker, markersize=4, markeredgewidth=0.4)
        length = self.words.number(abs(end[0] - start[0]) + abs(end[1] - start[1]), unit="m")
        self.text(((x0 + x1) / 2, (y0 + y1) / 2), length, is_along_depth)
        self.axes.texts[-1].set_bbox({"color": "white", "pad": 0.8})

    def flank_label(self, number: int, elements: Sequence[Element | None]) -> str:
        """Return a flank's name with its thickness, such as Wall 2, 175 mm."""
        name = self.words.path(flank_words(self.pair.direction, number))
        known = dict.fromkeys(round(1000 * size) for size in map(_thickness, elements) if size)
        return f"{name}, {'/'.join(map(str, known))} mm" if known else name

    def draw(self) -> None:
        """Draw the rooms."""
        raise NotImplementedError

    def describe(self) -> None:
        """Add the names and the sizes."""
        raise NotImplementedError


class _Plan(_View):
    """Rooms one above the other, or diagonal, as seen from above. Here `depth` runs along their width."""

    def __init__(self, words: Words, pair: RoomPair) -> None:
        super().__init__(words, pair)
        self.is_turned = self.is_diagonal = pair.direction == rooms.DIAGONAL
        places = ((0, -1), (0, -1), (pair.width, 1), (pair.length, 1))
        self.edges = [_Edge(n, pair.flanks[n - 1], *place) for n, place in enumerate(places, 1)]
        one, two, three, four = (edge.out(edge.thickness + abs(edge.flank.step)) for edge in self.edges)
        self.across, self.depth = (two, four), (one - pair.width * self.is_diagonal, three)

    def draw(self) -> None:
        """Draw the source room's walls, and the receiving room's outline where that differs."""
        one, two, three, four = (edge.face("source") for edge in self.edges)
        outer = [edge.face("source") + edge.outward * _drawn_thickness(edge.flank.source) for edge in self.edges]
        for edge, outside in zip(self.edges, outer, strict=True):
            face = edge.face("source")
            wall, lining = (face, outside), (face, face - edge.outward * _layer_thickness(edge.flank.source_layer))
            if edge.number % 2:
                self.element(edge.flank.source, (outer[1], outer[3]), wall)
                self.box((two, four), lining, _LAYER, "")
            else:
                self.element(edge.flank.source, wall, (one, three))
                self.box(lining, (one, three), _LAYER, "")
        one, two, three, four = (edge.face("receiving") for edge in self.edges)
        if self.is_diagonal:
            self.box((two, four), (outer[0] - self.pair.width, outer[0]), "none", ":", 2)
        elif any(edge.flank.step for edge in self.edges):
            self.box((two, four), (one, three), "none", ":", 2)

    def describe(self) -> None:
        """Add the walls' names, and the size that the rooms share."""
        length, width, gap = self.pair.length, self.pair.width, 2.2 / self.scale
        for edge in self.edges:
            if self.is_diagonal and edge.number > 1:
                continue
            outside = edge.out(edge.thickness + gap)
            place = (length / 2, outside) if edge.number % 2 else (outside, width / 2)
            label = self.flank_label(edge.number, (edge.flank.source, edge.flank.receiving))
            self.text(self.paper(*place), label, is_along_depth=not edge.number % 2)
        self.dimension((0, 0), (length, 0), 0.2 * width)
        self.dimension((0, 0), (0, width), 0.2 * length)


class _Cut(_View):
    """The two rooms, cut through the separating element and two opposite flanks."""

    def __init__(self, words: Words, pair: RoomPair, numbers: tuple[int, int]) -> None:
        super().__init__(words, pair)
        self.is_turned = pair.direction == rooms.HORIZONTAL
        self.title_key = "plan" if self.is_turned and 2 in numbers else "section"
        self.span = pair.length if 2 in numbers else pair.width
        places = zip(numbers, (0, self.span), (-1, 1), strict=True)
        self.edges = [_Edge(n, pair.flanks[n - 1], at, outward) for n, at, outward in places]
        self.face = _drawn_thickness(pair.separating) / 2
        self.depths = {"source": pair.source_depth, "receiving": pair.receiving_depth}
        self.across = self.edges[0].outermost, self.edges[1].outermost
        self.depth = self.into("receiving", 1), self.into("source", 1)

    def into(self, side: str, share: float) -> float:
        """Return the depth that lies this share of the way through a room."""
        return _TOWARD[side] * (self.face + share * self.depths[side])

    def room(self, side: str) -> Span:
        """Return where a room starts and ends across."""
        return self.edges[0].face(side), self.edges[1].face(side)

    def draw(self) -> None:
        """Draw the rooms, the elements with their layers, and the junctions."""
        for side in SIDES:
            self.box(self.room(side), (self.into(side, 0), self.into(side, 1)), "white", ":", 0)
        self._separating((self._junction(self.edges[0]), self._junction(self.edges[1])))
        for edge in self.edges:
            for side in SIDES:
                self._half(edge, side)
        for kind, numbers in (("opening", self.pair.openings), ("vent", self.pair.vents)):
            for number in numbers:
                middle, half = self._insert_place(f"{kind} {number}"), _INSERT_WIDTHS[kind] * self.span / 2
                self.box((middle - half, middle + half), (-self.face, self.face), "white", order=4)

    def _separating(self, across: Span) -> None:
        pair, element = self.pair, self.pair.separating
        colour = _SEPARATING if element.heavy else _SEPARATING_LIGHT
        self.box(across, (-self.face, self.face), colour, "-" if _thickness(element) else "--", 2)
        if element.cavity and element.build in (rooms.TIED, rooms.UNTIED):
            self.box(across, (-element.cavity / 2, element.cavity / 2), "white", order=2)
        covering = 0 if self.is_turned else _layer_thickness(pair.covering)
        layers = _layer_thickness(pair.source_layer) + covering, _layer_thickness(pair.receiving_layer)
        for side, thickness in zip(SIDES, layers, strict=True):
            face = self.into(side, 0)
            self.box(self.room(side), (face, face + _TOWARD[side] * thickness), _LAYER, "", 2)

    def _junction(self, edge: _Edge) -> float:
        """Draw what is special about a junction, and return where the separating element ends there."""
        junction, through = edge.flank.junction, (edge.at, edge.out(edge.thickness))
        if junction is None:
            return edge.out(abs(edge.flank.step))
        if junction.wider:
            return edge.outermost
        if junction.name == _ON_INTERLAYERS:
            for sign in (-1, 1):
                self.box(through, (sign * self.face, sign * (self.face + 2 * _JOINT)), _INTERLAYER, "", 4)
        if junction.name == _SEPARATING_ON_INTERLAYER:
            self.box((edge.at, edge.out(-2 * _JOINT)), (-self.face, self.face), _INTERLAYER, "", 4)
        if junction.name in _CUT_BY_THE_FLANK:
            self.element(edge.flank.source, through, (-self.face, self.face), order=3)
        if junction.onward:
            return edge.outermost
        if junction.name in _ENDING_IN_THE_FLANK:
            return through[1]
        return edge.out(-2 * _JOINT if junction.name == _NOT_JOINED else 0)

    def _half(self, edge: _Edge, side: str) -> None:
        element, face, flank = edge.half(side), edge.face(side), edge.flank
        if element is None and not (flank.is_tested_alone or flank.wider == side):
            return
        depth = self.into(side, 1)
        self.element(element, (face, face + edge.outward * _drawn_thickness(element)), (0, depth))
        thickness = _layer_thickness(flank.source_layer if side == "source" else flank.receiving_layer)
        if self.is_turned and edge.number == 1 and side == "source":
            thickness += _layer_thickness(self.pair.covering)
        if element:
            self.box((face, face - edge.outward * thickness), (self.into(side, 0), depth), _LAYER, "", 2)

    def describe(self) -> None:
        """Add the names of the rooms and flanks, the separating element's thickness, and the rooms' sizes."""
        gap = 2.2 / self.scale
        for side in SIDES:
            if self.is_turned:  # the names stand outside the rooms, clear of the arrows
                place = self.paper(self.across[0] - 4.1 * gap, self.into(side, 0.55))
            else:
                place = self.paper(sum(self.room(side)) / 2, self.into(side, 1) + _TOWARD[side] * 0.8 * gap)
            self.text(place, self.words.capital(side), size=6.5)
            self.dimension((self.across[0], self.into(side, 0)), (self.across[0], self.into(side, 1)), -2.7 * gap)
        self.dimension((0, self.depth[0]), (self.span, self.depth[0]), (-1.3 if self.is_turned else -2.4) * gap)
        for edge in self._named_edges():
            label = self.flank_label(edge.number, (edge.flank.source, edge.flank.receiving))
            self.text(self.paper(*self.label_place(edge, 0.8 * gap)), label, is_along_depth=True)

    def label_place(self, edge: _Edge, gap: float) -> Point:
        """Return where a flank's name stands. At a step the flank is the narrower room's, so it stands by that."""
        if not edge.flank.step:
            return edge.outermost + edge.outward * gap, 0
        narrower = "receiving" if edge.flank.step > 0 else "source"
        return edge.out(edge.thickness + gap), self.into(narrower, 0.6)

    def path_label(self, code: str, share: float) -> str:
        """Return an arrow's share, and above it the name of the door, window or vent that it runs through."""
        text = self.words.share(share)
        return (
            f"{self.words.path(path_in_words(self.pair, code))}\n{text}"
            if code.startswith(tuple(_INSERT_WIDTHS))
            else text
        )

    def _named_edges(self) -> list[_Edge]:
        return self.edges

    def _insert_place(self, code: str) -> float:
        number = int(code[-1])
        return self.span * (0.53 + 0.11 * number if code.startswith("opening") else 0.47 - 0.11 * number)

    def route(self, code: str) -> list[Point] | None:
        """Return the corners of a path's arrow, or None for a path that this cut does not show."""
        if code == "Dd" or code.startswith(("opening", "vent")):
            across = self.span / 2 if code == "Dd" else self._insert_place(code)
            return [(across, self.into("source", 0.4)), (across, self.into("receiving", 0.56 if code == "Dd" else 0.3))]
        edge = next((edge for edge in self.edges if edge.number == int(code[-1])), None)
        if edge is None:
            return None
        is_outer_leaf = code[:2] not in rooms.FLANK_PATHS
        kind = "Ff" if is_outer_leaf else code[:2]
        inside, reach = edge.out(edge.thickness * (0.9 if is_outer_leaf else 0.5)), min(0.16 * self.span, 0.9)

        def in_room(side: str, is_by_flank: bool, share: float) -> list[Point]:
            if is_by_flank and edge.flank.wider != side:
                return [(edge.out(-reach), self.into(side, share)), (inside, self.into(side, share))]
            # In line with each other, a tail and a head would read as one arrow straight through the wall.
            from_flank = reach * (1.1 if side == "source" else 2.1)
            across = edge.out(abs(edge.flank.step) / 2 if is_by_flank else -from_flank)
            return [(across, self.into(side, 0.18)), (across, 0)]

        share = 0.97 if is_outer_leaf else 0.85 if kind == "Ff" else 0.47
        start, end = in_room("source", kind[0] == "F", share), in_room("receiving", kind[1] == "f", share)
        return [*start, (inside, 0), *end[::-1]]


class _DiagonalCut(_Cut):
    """Rooms that share only an edge: the source room lies above and to the left of the receiving room."""

    def __init__(self, words: Words, pair: RoomPair) -> None:
        super().__init__(words, pair, (1, 3))
        self.wall = -self.edges[0].thickness
        self.across = self.wall - self.span, self.span

    def paper(self, across: float, depth: float) -> Point:
        """Return a place on the paper, mirrored so that the source room lies on the same side as in the plan."""
        return super().paper(sum(self.across) - across, depth)

    def room(self, side: str) -> Span:
        """Return where a room starts and ends across."""
        return (0, self.span) if side == "source" else (self.wall - self.span, self.wall)

    def draw(self) -> None:
        """Draw the rooms, and the floor and wall that cross between them."""
        flank = self.edges[0].flank
        self._separating(self.across)
        halves = (flank.source, flank.source_layer, 0.0), (flank.receiving, flank.receiving_layer, self.wall)
        for side, (element, layer, face) in zip(SIDES, halves, strict=True):
            depth = self.into(side, 0), self.into(side, 1)
            self.box(self.room(side), depth, "white", ":", 0)
            self.element(element, (self.wall, 0), depth)
            self.box((face, face + _TOWARD[side] * _layer_thickness(layer)), depth, _LAYER, "", 2)

    def _named_edges(self) -> list[_Edge]:
        return []

    def route(self, code: str) -> list[Point] | None:
        """Return the corners of a path's arrow, which runs through the crossing."""
        middle, far = self.wall / 2, code in ("Dd", "Ff1")

        def in_room(side: str, is_by_wall: bool) -> list[Point]:
            across = middle + _TOWARD[side] * self.span * (0.16 if is_by_wall else 0.86 if far else 0.56)
            depth = self.into(side, (0.66 if far else 0.34) if is_by_wall else 0.25)
            return [(across, depth), (middle, depth) if is_by_wall else (across, 0)]

        return [*in_room("source", code[0] == "F"), (middle, 0), *in_room("receiving", code[1] == "f")[::-1]]


def _cuts(words: Words, pair: RoomPair) -> list[_Cut]:
    if pair.direction == rooms.DIAGONAL:
        return [_DiagonalCut(words, pair)]
    return [_Cut(words, pair, (2, 4)), _Cut(words, pair, (1, 3))]


def main_paths(shares: Shares) -> dict[str, float]:
    """Return the paths that get an arrow, with their shares, the largest first."""
    ranked = sorted(shares, key=lambda code: -shares[code])[:_MOST_ARROWS]
    return {code: shares[code] for code in ranked if shares[code] >= _LEAST_SHARE}


def _free_place(wanted: Point, taken: Sequence[Point], away: int = 0, overhang: Point = (0, 0)) -> Point:
    """Return the place on the paper for a share: the wanted one, or the nearest one that is free.

    `away` is 1 or -1 where only places above or below will do, as the arrow itself lies on the other side.
    `overhang` is how far a label with a name reaches past a plain share on each side, and above and below.
    """
    width, height = _SHARE_SIZE[0] + overhang[0], _SHARE_SIZE[1] + overhang[1]
    shifts = ((aside, height * step / 2) for aside in (0, -1.5, 1.5) for step in range(-24, 25) if step * away >= 0)
    places = ((wanted[0] + x, wanted[1] + y) for x, y in sorted(shifts, key=lambda shift: math.hypot(*shift)))
    return next(
        place for place in places if all(abs(place[0] - x) >= width or abs(place[1] - y) >= height for x, y in taken)
    )


def _arrow(cut: _Cut, route: Sequence[Point], code: str, share: float, colour: str, taken: list[Point]) -> None:
    """Draw an arrow with its share at its head, and add that label's place to those that are `taken`."""
    corners = [cut.paper(*place) for place in route]
    look: dict[str, Any] = {"linewidth": 0.5 + 3.5 * share, "mutation_scale": 6 + 6 * share, "zorder": 5}
    cut.axes.add_artist(FancyArrowPatch(path=Path(corners), arrowstyle="-|>", color=colour, **look))
    (x0, y0), (x, y) = corners[-2:]
    step_x, step_y = (x > x0) - (x < x0), (y > y0) - (y < y0)
    text = cut.path_label(code, share)
    overhang = _LETTER_WIDTH * (max(map(len, text.splitlines())) - len(cut.words.share(share))) / 2
    rise = text.count("\n") * _SHARE_SIZE[1] / 2
    wanted = x + (0.55 * _SHARE_SIZE[0] + overhang) * step_x, y + (0.7 * _SHARE_SIZE[1] + rise) * step_y
    x, y = _free_place(wanted, taken, step_y, (overhang, rise))
    if abs(y - wanted[1]) > _SHARE_SIZE[1]:  # a share that gave way must not be read as another arrow's
        cut.axes.plot([corners[-1][0], x], [corners[-1][1], y], color=colour, linewidth=0.25, zorder=5)
    taken += ((x + overhang * part, y + up) for part in (-1, -0.5, 0, 0.5, 1) for up in (-rise, rise))
    label = cut.axes.text(x, y, text, ha="center", va="center", zorder=7)
    label.set(color=colour, fontsize=6.5, weight="bold", bbox={"facecolor": "white", "linewidth": 0, "pad": 0})


def _rows(words: Words, pair: RoomPair, shares: Mapping[str, Shares]) -> Iterator[tuple[str, list[_View]]]:
    """Yield each kind of sound with its views: all cuts, and then any plan with the cuts that impact sound needs."""
    yield AIRBORNE, [*_cuts(words, pair)]
    views: list[_View] = [] if pair.direction == rooms.HORIZONTAL else [_Plan(words, pair)]
    if paths := main_paths(shares.get(IMPACT, {})):
        cuts = _cuts(words, pair)
        views += [cut for cut in cuts if any(code != "Dd" and cut.route(code) for code in paths)] or cuts[:1]
    if views:
        yield IMPACT, views


def _draw_row(axes: Axes, kind: str, views: Sequence[_View], paths: dict[str, float]) -> None:
    """Draw views that have their places on the paper. Each path gets its arrow in the first cut that shows it."""
    taken: list[Point] = []
    for view in views:
        view.axes = axes
        view.draw()
        view.describe()
        title = view.words.capital(view.title_key)
        if isinstance(view, _Cut):
            routes = {code: route for code in paths if (route := view.route(code))}
            # The share at an upright head can give way only in one direction, so it has the first choice of place.
            for code in sorted(routes, key=lambda code: len({view.paper(*end)[0] for end in routes[code][-2:]})):
                _arrow(view, routes[code], code, paths.pop(code), _ARROW_COLOURS[kind], taken)
            title += f": {view.words(f'{kind} sound')}" * bool(routes)
        width, height = (view.scale * size for size in view.size)
        middle, top = view.origin[0] + width / 2, view.origin[1] + height
        axes.text(middle, top + 7.5, title, ha="center", va="bottom", weight="bold", color=_INK)
        if isinstance(view, _Cut) and (thickness := _thickness(view.pair.separating)):
            view.text((middle, top + 5.7), f"{view.words('separating element')}, {round(1000 * thickness)} mm")


def pair_drawings(words: Words, pair: RoomPair, shares: Mapping[str, Shares], width: float) -> Iterator[bytes]:
    """Yield a PNG of this width in mm for each row of views. `shares` are by kind of sound."""
    scale = math.inf
    for kind, views in _rows(words, pair, shares):
        wide, tall = sum(view.size[0] for view in views), max(view.size[1] for view in views)
        scale = min(scale, (width - 2 * _SIDE_ROOM * len(views)) / wide, _TALLEST_VIEW / tall)
        top, gap = _ROOM_BELOW + scale * tall, (width - scale * wide) / len(views)
        left, png = gap / 2, io.BytesIO()
        for view in views:
            view.scale, view.origin = scale, (left, top - scale * view.size[1])
            left += scale * view.size[0] + gap
        with figure_into(width, top + _ROOM_ABOVE, png) as figure:
            axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, top + _ROOM_ABOVE))
            axes.set_axis_off()
            _draw_row(axes, kind, views, main_paths(shares.get(kind, {})))
        yield png.getvalue()
