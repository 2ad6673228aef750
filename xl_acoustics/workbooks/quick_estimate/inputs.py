"""The sheets Input and Kij test."""

from xl_acoustics.calc.din import MASS_LAWS
from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.project import catalogue, choices
from xl_acoustics.project.quick.estimate import NAMED
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import band_input, band_page, band_row, chart_rows
from xl_acoustics.workbooks.kit.catalogue import catalogue_page, fixed_lists, sources_of_cells
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import Names, filled_count, fx, named, when
from xl_acoustics.workbooks.kit.junctions import junction_key, junction_pictures
from xl_acoustics.workbooks.kit.page import GENERAL
from xl_acoustics.workbooks.kit.rooms import INPUT_WIDTHS, ROOM_FIELDS, ask_for_rooms, flank_header, timber_fields
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.validation import Accepts

_JUNCTIONS = (
    "rigid_t",
    "rigid_cross",
    "flank_on_interlayers",
    "separating_on_interlayer",
    "light_facade",
    "light_separating_on_heavy",
)
# The label, what the cell accepts, and the kind of real value that it is held against.
_FLANK_INPUTS: dict[str, tuple[str, Accepts, str | None]] = {
    "junction": ("Junction", scalars.one_of((*(ROOM_JUNCTIONS[name].words for name in _JUNCTIONS), "none")), None),
    "mass": ("Mass, kg/m²", scalars.MASS, ""),
    "Rw": ("Own Rw, dB", scalars.RATING, "Rw"),
    "dRw_source": ("ΔRw of a layer, source room, dB", scalars.DECIBELS, "dRw"),
    "dRw_receiving": ("ΔRw of a layer, receiving room, dB", scalars.DECIBELS, "dRw"),
    "K_Ff": ("Own Kij for Ff, dB", scalars.DECIBELS, "Kij"),
    "K_Fd": ("Own Kij for Fd and Df, dB", scalars.DECIBELS, "Kij"),
    "Dnfw": ("A light flank: its Dn,f,w, dB", catalogue.FLANK_RATING, "flanking Rw"),
    "material": ("DIN 4109-2: material", scalars.one_of(MASS_LAWS), None),
    "RLw": ("Beiblatt 1: RL,w from its tables, dB", scalars.RATING, "flanking Rw"),
    "timber_floor": ("Beiblatt 1: passes a timber floor", scalars.FLAG, None),
}
_INSERT_INPUTS: dict[str, tuple[str, Accepts, str]] = {
    "opening{}_Rw": ("Door, window or other part: Rw, dB", catalogue.OPENING_RATING, ""),
    "opening{}_area": ("Its area, m²", scalars.AREA, ""),
    "vent{}_Dnew": ("Vent: its Dn,e,w, dB", catalogue.VENT_RATING, "Dnew"),
    "vent{}_count": ("How many, if more than one", scalars.COUNT, ""),
}


def lay_out(template: Template) -> None:
    """Lay out the sheets that the user fills in."""
    page = template.page("Input", "Rooms and elements", INPUT_WIDTHS, "input", one_page=True)
    page.heading("Rooms")
    page.field(
        "Direction",
        "direction",
        choices.BY_KIND["aligned direction"],
        "vertical: the source room is above. horizontal: side by side",
    )
    for name, (label, note) in ROOM_FIELDS.items():
        page.field(label, name, scalars.LENGTH, note)
    verdicts.requirement_fields(page)
    page.field(
        "Method for the verdict", "method", choices.BY_KIND["method"], "Blank for the rule's own, or else EN 12354"
    )
    page.heading("Separating element")
    page.field("Mass", "sep_mass", scalars.MASS, usual="")
    page.field(
        "Own Rw",
        "sep_Rw",
        catalogue.WALL_RATING,
        "Blank: from the mass. Where a cell has a list, it takes a number or an entry",
        "Rw",
    )
    page.field(
        "ΔRw of a layer, source side",
        "sep_dRw_source",
        scalars.DECIBELS,
        "On a floor, it replaces the floating floor's",
        "dRw",
    )
    page.field(
        "ΔRw of a layer, receiving side", "sep_dRw_receiving", scalars.DECIBELS, "Counts for impact sound too", "dRw"
    )
    page.field(
        "DIN 4109-2: material",
        "sep_material",
        choices.BY_KIND["DIN material"],
        "Blank, here and for flanks: concrete, sand-lime or brick",
    )
    page.heading(
        "Twin party wall, by DIN 4109-2",
        "Only where a joint cuts everything. The mass above is then of the leaf on the receiving side, and the flanks "
        "need only their masses.",
    )
    page.field("Mass of the second leaf", "sep_second_mass", scalars.MASS, usual="leaf")
    page.field("Where the rooms lie", "twin_situation", choices.TWIN_SITUATION)
    page.field("Width of the joint", "joint_mm", scalars.MILLIMETRES, "Filled with wool; blank for 30", "double cavity")
    page.heading(
        "Floor", "The separating element if vertical. If horizontal, flank 1, with the same finish in both rooms."
    )
    page.field("Floating floor: mass", "screed_mass", scalars.MASS, "Blank for none")
    page.field("Stiffness under it", "screed_stiffness", catalogue.STIFFNESS)
    page.field("Kind of screed", "screed", choices.SCREED)
    page.field(
        "Own ΔLw of the finish",
        "floor_dLw",
        catalogue.FINISH_RATING,
        "Beside a floating floor, the larger counts",
        "dLw",
    )
    page.field(
        "It is the ΔLw of a",
        "floor_dLw_of",
        choices.BY_KIND["finish"],
        "A floating floor's replaces the calculated one",
    )
    page.field("Own Ln,eq,w of the bare floor", "floor_Lnw", scalars.RATING, "Of a timber floor: its Ln,w, whole", "")
    page.field("DIN 4109-2: suspended ceiling", "suspended_ceiling", scalars.FLAG)
    page.field(
        "DIN 4109-2: the receiving room is", "impact_position", choices.IMPACT_POSITION, "Blank if it is straight below"
    )
    page.field(
        "Then: mass of the floor walked on",
        "floor_mass",
        scalars.MASS,
        "Only if it is another, such as a landing",
        "masonry",
    )
    timber_fields(page)
    page.field(
        "Solid timber: Ln,w without its ceiling", "floor_Lnw_without_ceiling", scalars.RATING, "Only if it has one", ""
    )
    page.heading(
        "Flanks", "A junction and a mass are enough; or a Dn,f,w alone. Choose none for a flank that is absent."
    )
    flank_header(page)
    for part, (label, rule, usual) in _FLANK_INPUTS.items():
        page.put(page.at(1), label)
        for n in FLANKS:
            page.input(page.at(1 + n), f"flank{n}_{part}", rule, usual=usual)
        page.down()
        if part == "junction":
            junction_pictures(page)
    page.heading("Doors, windows, other constructions and vents in the separating element")
    for name, (label, rule, usual) in _INSERT_INPUTS.items():
        page.put(page.at(1), label)
        for n in INSERTS:
            page.input(page.at(1 + n), name.format(n), rule, usual=usual)
        page.down()
    summary.project_fields(page)
    page.end_printing()
    page.heading("Key to the junctions")
    junction_key(page, [1, 3])
    _ask_for_inputs(template)
    _kij_page(template)
    verdicts.requirements_page(template)
    catalogue_page(template)
    fixed_lists(sources_of_cells(template, list(NAMED)), *dict.fromkeys(NAMED.values()))


def _ask_for_inputs(template: Template) -> None:
    ask_for_rooms(template)
    lacks_input = named.missing_count > 0
    has_no_element = fx.AND(lacks_input, named.sep_mass.blank, named.sep_Rw.blank)
    template.ask("sep_mass", "enter the mass of the separating element", has_no_element)
    for n in FLANKS:
        junction, mass, tested = (named[f"flank{n}_{part}"] for part in ("junction", "mass", "Dnfw"))
        is_open = lacks_input, tested.blank, named.sep_second_mass.blank
        what = f"under Flanks, choose the junction of flank {n}, or none if it is absent"
        template.ask(f"flank{n}_junction", what, fx.AND(*is_open, junction.blank))
        has_no_mass = fx.AND(*is_open, mass.blank, junction.differs("none"))
        template.ask(f"flank{n}_mass", f"under Flanks, enter the mass of flank {n}", has_no_mass)


def _kij_page(template: Template) -> None:
    page = band_page(template, "Kij test", "Kij from measurements", "input")
    page.heading(
        "Measured",
        "No other sheet uses this one. To use its result, type it as a flank's own Kij. The example is made up.",
    )
    for label, name, rule in (
        ("Junction length", "kij_length", scalars.LENGTH),
        ("Area of element i", "kij_area_i", scalars.AREA),
        ("Area of element j", "kij_area_j", scalars.AREA),
    ):
        page.field(label, name, rule)
    for way in ("ij", "ji"):
        band_input(
            page, [f"Level difference, {way[0]} excited"], f"Dv,{way}", f"kij_dv_{way}", spectra.IMPROVEMENT, "Kij"
        )
    for side in "ij":
        band_input(page, [f"Decay time of {side}; blank if light"], "Ts", f"kij_ts_{side}", spectra.DECAY_TIME)
    page.step("Result", "ABSORPTION_LENGTH", "KIJ_MEASURED")
    used = page.value(
        "There is a test",
        named.has_kij_test,
        fx.AND(
            *(Names(name).placed for name in template.inputs if name.startswith("kij_")),
            filled_count(named.kij_dv_ij, named.kij_dv_ji) > 0,
        ),
        GENERAL,
    )
    for side in "ij":
        length = when(used, fx.ABSORPTION_LENGTH(named[f"kij_area_{side}"], named[f"kij_ts_{side}"], "iso"), "n/a")
        band_row(
            page,
            f"Absorption length of {side}",
            "a",
            named[f"kij_a_{side}"],
            template.check_step(f"Kij test: element {side}", length),
            "m",
        )
    kij = when(
        used, fx.KIJ_MEASURED(named.kij_dv_ij, named.kij_dv_ji, named.kij_length, named.kij_a_i, named.kij_a_j), "n/a"
    )
    band_row(
        page,
        "Vibration reduction index",
        "Kij",
        named.result_Kij,
        template.check_step("Kij test: levels", kij),
        style="result",
    )
    area = page.at(4, 14, 14)
    page.down(area.height)
    page.end_printing()
    chart_rows(page, "Kij", {"Kij": named.result_Kij})
    spectrum_chart(page, area, "Measured Kij", "Kij, dB", "Kij")
    page.sheet.page_setup.fitToHeight = 1
