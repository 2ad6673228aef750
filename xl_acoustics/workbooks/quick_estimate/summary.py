"""The Summary sheet, and the method as About states it."""

from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.project.quick.estimate import TOTALS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.formulas import Names, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.quick_estimate.steps import flank, read

_LIMITS = (
    (
        "EN 12354",
        "The simplified model, second-hand. For heavy homogeneous elements only, never for frames or plasterboard. "
        "It has no adaptation terms and no published scatter. Its mass laws hold over 150 kg/m² (Rw) and for 100-600 "
        "kg/m² (Ln,eq,w).",
    ),
    (
        "DIN 4109-2",
        "The edition of 2018, second-hand; the twin wall and K_T are from digests, with no worked case. Its other "
        "junctions, timber floors between heavy walls, and its additions for twin walls of light blocks are left out.",
    ),
    (
        "Beiblatt 1",
        "DIN 4109 of 1989, now superseded, after Nightingale and Alber. It counts only the direct path and Ff, which "
        "suits a light partition between heavy flanks and flatters a heavy one. Where you give no RL,w, the one that "
        "equals EN 12354's Ff is used.",
    ),
    (
        "ÖNORM",
        "B 8115-4:2003 is described, in a program's manual, as EN 12354's simplified model with the smaller room "
        "receiving. It was not read.",
    ),
)
_LEFT_OUT = when(named.usable, "left out")
METHOD = (*_LIMITS, ("Kij test", "Kij from velocity level differences and decay times: Nightingale and Alber, eq. 2."))


def lay_out(template: Template) -> None:
    """Lay out the sheet Summary."""
    by_en = joined(
        "EN 12354-1 and -2, simplified model", when(named.impact_by_din, "; impact sound by DIN 4109-2:2018")
    )
    standard = when(named.by_din, "DIN 4109-2:2018", by_en)
    page = summary.summary_page(template, "Quick estimate from single numbers", standard)
    _described(page)
    grid = verdicts.grid_named(template, named.ratings)
    is_turned = fx.AND(named.is_judged_other_way, fx.LEFT(named.airborne_descriptor, 3).equals("DnT"))
    for kind, label, how in (("airborne", "R'w", when(is_turned, summary.SMALLER_ROOM)), ("impact", "L'n,w", "")):
        usual = summary.rating_text(label.replace("'", "′"), grid[label], missing="not calculated")
        summary.judged_first(template.page_named("Ratings"), kind, usual, how)
    summary.headlines(page, *(Names(kind).headline for kind in verdicts.KINDS))
    summary.verdict_table(page)
    page.heading("Ratings, by each method")
    spans = [2, 2, 2, 3, 3]
    page.columns(
        ["dB", "EN 12354", "DIN 4109-2:2018", "Beiblatt 1 (superseded)", "Smaller room receiving (ÖNORM)"], spans
    )
    for label, name in TOTALS.items():
        first, en, din, supplement, smaller = page.cells(spans)
        page.put(first, label.replace("'", "′"))
        page.formula(en, summary.shown(named[f"result_{name}"]), "result", TENTHS)
        page.formula(din, fx.IFERROR(named[f"result_{name}_DIN2018"], _LEFT_OUT), "result", TENTHS)
        for area, result in {
            "Rw": [(supplement, named.result_Rw_DIN)],
            "DnTw": [(smaller, named.result_DnTw_smaller_room)],
        }.get(name, []):
            page.formula(area, summary.shown(result), "result", TENTHS)
        page.down()
    _paths(page)
    page.heading("Limits of the methods")
    page.listing(_LIMITS, [2, 10])
    summary.finish(page)


def _described(page: Page) -> None:
    depths = joined(", depths ", read.source_depth, " and ", read.receiving_depth, " m")
    summary.detail(
        page, "Rooms", joined(read.direction, ", sharing ", read.sep_length, " × ", read.sep_width, " m", depths)
    )
    twin = when(named.is_twin, joined(" + ", read.sep_second_mass, " (twin wall, ", named.twin_situation, ")"))
    masses = (part for n in FLANKS for part in (", " if n > 1 else "; flanks ", read[f"flank{n}_mass"]))
    summary.detail(
        page, "Masses, kg/m²", when(read.sep_mass.given, joined("separating element ", read.sep_mass, twin, *masses))
    )
    position = when(
        named.has_KT, joined("; ", named.m_walked, " kg/m²; K_T ", named.K_T_din, " dB: ", named.impact_position)
    )
    screed = joined("floating, ", named.screed_mass, " kg/m² on ", named.screed_stiffness, " MN/m³; ")
    heavy = joined(when(named.floats, screed), "ΔLw ", fx.ROUND(named.dLw_finish, 1), " dB", position)
    it = Names("timber")
    timber = joined("L′n,w is Ln,w ", it.Lnw_whole, " + K1 ", it.K_deck, " + K2 ", it.K_edge, " dB")
    summary.detail(page, "Floor", when(it.is_covered, "timber, by DIN 4109-2", heavy))
    summary.detail(page, "", when(it.is_covered, timber))


def _paths(page: Page) -> None:
    page.heading("Paths, dB")
    spans = [4, 2, 2, 2, 2]
    page.columns(["", *(f"Flank {n}" for n in FLANKS)], spans)
    words = {"Ff": "flank → flank", "Fd": "flank → separating", "Df": "separating → flank"}
    rows = {"Junction": [named[f"flank{n}_junction"] for n in FLANKS]}
    for method, title in (("en", "EN 12354"), ("din", "DIN 4109-2")):
        rows[f"{title}: straight through"] = [
            when(named.is_twin, "", named.R_Dd_en) if method == "en" else named.R_Dd_din
        ]
        rows |= {f"{title}: {text}": [flank(n, method)[f"R_{path}"] for n in FLANKS] for path, text in words.items()}
    rows["Doors and other parts 1 to 3"], rows["Vents 1 to 3"] = (
        [named[f"R_{kind}{n}"] for n in INSERTS] for kind in ("opening", "vent")
    )
    rows["Beiblatt 1: flank → flank"] = [flank(n).R_supplement for n in FLANKS]
    rows |= {"Impact: straight through": [named.Ln_Dd], "Impact: floor → wall below": [flank(n).Ln_Df for n in FLANKS]}
    rows |= {"Impact: floor → floor": [named.Ln_Ff], "Impact: floor → separating wall": [named.Ln_Fd]}
    for label, cells in rows.items():
        page.style(page.across(), "value")
        first, *areas = page.cells(spans)
        page.put(first, label)
        for area, cell in zip(areas, cells, strict=False):
            page.formula(area, fx.IFERROR(cell, _LEFT_OUT if label.startswith("DIN") else ""), number_format=TENTHS)
        page.down()
