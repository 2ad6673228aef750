"""The two rooms to scale, in plan and section: coordinates on the Parts sheet, and a chart of them on Rooms.

Each room is a box in u (along the length), v (along the width) and d (the depth, positive into the source room).
"""

from xl_acoustics.calc.rooms import FLANKS, SIDES
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.charts import drawing_chart
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, formula_of, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, Page
from xl_acoustics.workbooks.room_pair.parts import at_flank, read

SIZE = (13.0, 6.6)  # cm
_ROOM_FOR_A_VIEW, _LABEL_GAP, _OFF_CHART = (4.8, 4.4), 0.35, -50
BOXES = (*SIDES, "separating")
# The axes across and up, for rooms that are vertical, horizontal and diagonal. A capital runs backward.
VIEWS = {"plan": (("u", "v"), ("D", "u"), ("u", "v")), "section": (("u", "d"), ("D", "v"), ("v", "d"))}
_FLANK_AXES = {1: "v", 2: "u", 3: "v", 4: "u"}


def lay_out(page: Page) -> None:
    """Add the drawing's coordinates to this sheet, and its chart to Rooms."""
    page.end_printing()
    page.heading("For the drawing", "Not printed.")
    _boxes(page)
    for view in VIEWS:
        _project(page, view)
    spans = [
        Names(view)[f"{axis}_span"] / room for view in VIEWS for axis, room in zip("xy", _ROOM_FOR_A_VIEW, strict=True)
    ]
    page.record("Scale, m to a cm", (named.drawing_scale, fx.MAX(*spans)), number_format=HUNDREDTHS)
    lines = [_outline(page, view, box) for view in VIEWS for box in BOXES]
    labels = [label for view in VIEWS for label in _labels(page, view)]
    drawn = [(label.column(0), label.column(1), label.column(2)) for label in labels]
    drawing_chart(page, page.template.areas["drawing"], SIZE, lines, drawn)


def _boxes(page: Page) -> None:
    page.columns(["Box, m", "u from", "u to", "v from", "v to", "d from", "d to"])
    length, width = read.sep_length, read.sep_width
    for box, sign in (("source", 1), ("receiving", -1)):
        one, two, three, four = (fx.IFERROR(fx.MAX(0, sign * at_flank(n).step), 0) for n in FLANKS)
        across: list[Operand] = [-one, width + three]
        depths: list[Operand] = [0, read.source_depth]
        if box == "receiving":
            across, depths = (
                [when(named.diagonal, -width, -one), when(named.diagonal, 0, width + three)],
                [-read.receiving_depth, 0],
            )
        _box(page, box, [-two, length + four, *across, *depths])
    _box(page, "separating", [0, length, 0, when(named.diagonal, 0, width), 0, 0])


def _box(page: Page, box: str, bounds: list[Operand]) -> None:
    names = [Names(f"{box}_box")[f"{axis}_{end}"] for axis in "uvd" for end in ("from", "to")]
    page.record(box.capitalize(), *zip(names, bounds, strict=True))


def _bound(box: str, axis: str, end: str) -> Formula:
    it = Names(f"{box}_box")
    return it[f"{axis}_{end}"] if axis.islower() else -it[f"{axis.lower()}_{'to' if end == 'from' else 'from'}"]


def _project(page: Page, view: str) -> None:
    page.columns([f"{view.capitalize()}, m", "x from", "x to", "y from", "y to"])
    for box in BOXES:
        cells = [
            (
                Names(f"{view}_{box}")[f"{name}_{end}"],
                fx.CHOOSE(named.direction_number, *(_bound(box, axes[at], end) for axes in VIEWS[view])),
            )
            for at, name in enumerate("xy")
            for end in ("from", "to")
        ]
        page.record(box.capitalize(), *cells)
    it, cells = Names(view), []
    for axis in "xy":
        least, most = (
            pick(*(Names(f"{view}_{box}")[f"{axis}_{end}"] for box in SIDES))
            for pick, end in ((fx.MIN, "from"), (fx.MAX, "to"))
        )
        cells += [(it[f"{axis}_span"], most - least), (it[f"{axis}_middle"], (most + least) / 2)]
    page.record("Span and middle of x, and of y", *cells)


def _middle(view: str, axis: str) -> float:
    return SIZE[0] * (0.25 + 0.5 * list(VIEWS).index(view)) if axis == "x" else SIZE[1] / 2 - 0.25


def _on_paper(view: str, axis: str, metres: Formula) -> Formula:
    return _middle(view, axis) + (metres - Names(view)[f"{axis}_middle"]) / named.drawing_scale


def _outline(page: Page, view: str, box: str) -> tuple[Area, Area, str]:
    it, rows = Names(f"{view}_{box}"), []
    for axis, ends in (("x", "from to to from from"), ("y", "from from to to from")):
        page.put(page.at(1), f"{view.capitalize()}, {box}: {axis}, cm")
        for column, end in enumerate(ends.split(), 2):
            page.formula(
                page.at(column),
                fx.IFERROR(_on_paper(view, axis, it[f"{axis}_{end}"]), _OFF_CHART),
                number_format=HUNDREDTHS,
            )
        rows.append(page.template.define(it[f"drawn_{axis}"], page.at(2, 5)))
        page.down()
    return rows[0], rows[1], box


def _label(page: Page, title: str, text: Operand, x: Operand, y: Operand) -> Area:
    """Add a row with a label's text, and its x and y."""
    page.put(page.at(1), title)
    for column, (cell, otherwise) in enumerate(((text, " "), (x, _OFF_CHART), (y, _OFF_CHART)), 2):
        page.formula(page.at(column), fx.IFERROR(cell, otherwise), number_format=HUNDREDTHS)
    row = page.at(2, 3)
    page.down()
    return row


def _labels(page: Page, view: str) -> list[Area]:
    labels = [
        _label(page, f"{view.capitalize()}: title, x and y", view.capitalize(), _middle(view, "x"), SIZE[1] - 0.3)
    ]
    for box, apart in zip(SIDES, (0.4, -0.4), strict=True):
        it = Names(f"{view}_{box}")
        x, y = (_on_paper(view, axis, (it[f"{axis}_from"] + it[f"{axis}_to"]) / 2) for axis in "xy")
        if view == "plan":  # one above the other, their names stand together in the part that they share
            shared = Names("plan_separating")
            y = when(named.vertical, _on_paper(view, "y", (shared.y_from + shared.y_to) / 2), y)
        across, up = (fx.ROUND(it[f"{axis}_to"] - it[f"{axis}_from"], 2) for axis in "xy")
        size = joined(f"{box}\n", across, " × ", up, " m")
        labels.append(_label(page, f"{box.capitalize()} room", size, x, y + apart))
    for n in FLANKS:
        it, own_axis, shared = at_flank(n), _FLANK_AXES[n], Names(f"{view}_separating")
        # A flank that is still to be entered is numbered, so that one sees which it is.
        is_open = fx.AND(named[f"flank{n}_junction"].blank, fx.NOT(named.diagonal))
        is_shown = fx.IFERROR(fx.OR(it.present, is_open), True)
        outward, place = -1 if n < 3 else 1, []
        for at, axis in enumerate("xy"):
            drawn = page.template.area(shared[f"drawn_{axis}"])
            low, high = (formula_of(drawn.column(corner)) for corner in (0, 2))
            middle, beside = (low + high) / 2, (low if n < 3 else high) + outward * _LABEL_GAP
            ways = [
                beside if axes[at] == own_axis else middle if own_axis in axes else _OFF_CHART for axes in VIEWS[view]
            ]
            place.append(when(is_shown, fx.CHOOSE(named.direction_number, *ways), _OFF_CHART))
        step = fx.IFERROR(when(it.wider.blank, "", joined(" (", fx.ABS(it.step), " m)")), "")
        labels.append(_label(page, f"Flank {n}", joined(n, step), *place))
    return labels
