"""Pictures of the junctions. They are drawn in characters, so that a cell can show the one that is chosen."""

from collections.abc import Sequence

from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.workbooks.kit.formulas import Formula, fx, named
from xl_acoustics.workbooks.kit.page import Page

_HOW_TO_READ = (
    "The separating element comes from the left, and the flank is upright. A thin line is light, a double one is "
    "timber, and ≈ is an interlayer."
)
# Each has the flank above the joint, the separating element with the joint, and the flank below it.
_PICTURES = {
    "rigid_t": ("┃", "━━━━━┫", "┃"),
    "rigid_cross": ("┃", "━━━━━╋━━━━━", "┃"),
    "rigid_t_flank_ends": ("┃", "━━━━━┻━━━━━", ""),
    "flank_on_interlayers": ("≈╹≈", "━━━━━━━━━━━", "≈╻≈"),
    "separating_on_interlayer": ("┃", "━━━━≈┃", "┃"),
    "light_facade": ("│", "━━━━━┥", "│"),
    "light_flank_on_heavy": ("│", "━━━━━┿━━━━━", "│"),
    "light_separating_on_heavy": ("┃", "─────┨", "┃"),
    "light_coupled": ("│", "─────┤", "│"),
    "corner": ("┃", "━━━━━┛", ""),
    "thickness_change": ("┃", "━━━━ ┃", "┃"),
    "clt_t": ("║", "══════", "║"),
    "clt_cross": ("║", "═══════════", "║"),
    "clt_cross_flank_unbroken": ("║", "═════║═════", "║"),
    "clt_t_floor_unbroken": ("║", "═════║", "║"),
    "clt_t_wall_unbroken": ("║", "═════║", "║"),
}
_WIDTH, _HEIGHT = 11, 38  # in characters, and in points


def _picture(name: str) -> str:
    above, joint, below = _PICTURES[name]
    lines = above.center(_WIDTH), joint.ljust(_WIDTH), below.center(_WIDTH)
    return "\n".join(lines).replace(" ", "\N{NO-BREAK SPACE}")  # ordinary spaces would not count in centring


def junction_key(page: Page, spans: Sequence[int]) -> None:
    """Add a row for each junction. `spans` are the columns of its name, and of its picture and description."""
    page.note(_HOW_TO_READ)
    pieces = [spans[0], 1, spans[1] - 1, 1]
    for name, first in zip(("words", "pictures", "descriptions", "codes"), page.cells(pieces), strict=True):
        page.template.define(f"aside_junction_{name}", page.at(first.left, 1, len(ROOM_JUNCTIONS)))
    for each in ROOM_JUNCTIONS.values():
        texts = {
            "label": each.words,
            "picture": _picture(each.name),
            "prose": each.description,
            "aside line": each.name,
        }
        for area, (style, text) in zip(page.cells(pieces), texts.items(), strict=True):
            page.put(area, text, style)
        page.height(_HEIGHT)
        page.down()


def from_the_key(part: str, chosen: Formula) -> Formula:
    """Return a formula for the key's picture or description of a junction, which is given in words or by its code."""
    row = fx.IFERROR(fx.MATCH(chosen, named.aside_junction_words, 0), fx.MATCH(chosen, named.aside_junction_codes, 0))
    return fx.IFERROR(fx.INDEX(named[f"aside_junction_{part}"], row), "")


def junction_pictures(page: Page) -> None:
    """Add a row that shows each flank's chosen junction, and one that describes it."""
    page.put(page.at(1, 1, 2), _HOW_TO_READ, "note")
    for part, style, height in (("pictures", "picture", _HEIGHT), ("descriptions", "chosen", 32)):
        for n in FLANKS:
            page.aside(page.at(1 + n), from_the_key(part, named[f"flank{n}_junction"]), style)
        page.height(height)
        page.down()
