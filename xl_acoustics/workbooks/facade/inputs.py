"""The sheets Facade and Outdoors."""

from xl_acoustics.cells import scalars, spectra
from xl_acoustics.project import choices
from xl_acoustics.project.facades.facade import SHAPE
from xl_acoustics.project.facades.parts import PART_KIND
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.asides import row_notes
from xl_acoustics.workbooks.kit.bands import band_input, band_page
from xl_acoustics.workbooks.kit.constructions import construction_pages
from xl_acoustics.workbooks.kit.formulas import filled_count, fx, named
from xl_acoustics.workbooks.kit.template import Template

_AREA_OR_NUMBER = scalars.Number(scalars.AREA.lowest, scalars.AREA.highest)


def lay_out(template: Template) -> None:
    """Add the input sheets."""
    page = template.page("Facade", "The facade and its room", (33, 30, 13, 11, 13, 80), "input", one_page=True)
    page.heading("The room")
    page.field("Volume", "receiving_volume", scalars.VOLUME, usual="room volume")
    page.field(
        "Area of the facade, seen from inside", "facade_area", scalars.AREA, "Blank for the sum of the parts", ""
    )
    page.field("Shape term ΔLfs", "facade_shape", SHAPE, "Blank for a flat facade; otherwise −1 to +7")
    page.field("Reverberation time", "room_time", scalars.SECONDS, "Blank for 0.5 s")
    page.field("Element model", "model", choices.MODEL, "How a heavy wall is calculated. Keep nordic, or see About")
    page.heading("The noise")
    page.field(
        "Outdoor LA, in a free field",
        "outdoor_LA",
        scalars.RATING,
        "Or paste a spectrum on the Outdoors sheet",
        "outdoor level",
    )
    page.field(
        "Its kind",
        "noise",
        choices.BY_KIND["noise"],
        "Blank for traffic, which takes Ctr. Choose pink for noise that takes C",
    )
    page.field(
        "What LA stands for", "noise_indicator", None, "Optional, for the report: such as Lden, or LAeq at night"
    )
    note = "Give this, a rule, or both. The inputs of DIN 4109-1 stand under the parts"
    page.heading("Requirement")
    page.field("Indoor LA, at most", "indoor_limit", scalars.RATING, note, "indoor limit")
    verdicts.rule_fields(
        page, "The countries' rules are for rooms. Type your own on D2m,nT,w, R′w or OITC on Requirements"
    )
    page.heading(
        "Parts",
        "Choose each construction from the list. A wall of concrete or masonry, or a window or vent from a data sheet, "
        "first needs a row on the sheet Elements. A wall or window takes its area, and a vent its number. Under Kind, "
        "mark the windows, so that the Summary can say which would do. For a room "
        "with several sides or a roof, list the parts of all, and say how much quieter than the loudest each side is.",
    )
    page.columns(["Name", "Construction", "Area, m², or number", "Kind", "Its side is quieter by, dB"], left=2)
    table = page.input(page.at(1, 5, template.table_rows("facade_parts", 20, free=0)), "facade_parts")
    page.restyle(table.column(0, 2), "input text")
    for column, rule in ((1, "list_parts"), (2, _AREA_OR_NUMBER), (3, PART_KIND), (4, scalars.QUIETER)):
        page.restrict(table.column(column), rule)
    row_notes(page, "facade_parts")
    page.down(table.height)
    page.heading("DIN 4109-1", "Only for a verdict by that standard.")
    page.field("Decisive outdoor level La", "din_La", scalars.RATING, "As DIN defines it, on the loudest side", "")
    page.field("The room's use", "room_use", choices.ROOM_USE)
    page.field("Its floor area", "floor_area", scalars.AREA, usual="")
    summary.project_fields(page)
    page = band_page(template, "Outdoors", "The outdoor level as a spectrum", "input")
    page.note(
        "Unweighted, in a free field. In thirds, or with only the octaves 63-4000 Hz filled. It needs all of "
        "125-2000 Hz, and replaces the outdoor LA."
    )
    band_input(page, ["Outdoor level"], "L", "outdoor_spectrum", spectra.LEVEL)
    construction_pages(template, with_layers=False)
    verdicts.requirements_page(template)
    _ask_for_inputs(template)


def _ask_for_inputs(template: Template) -> None:
    template.ask("receiving_volume", "enter the volume of the room")
    has_no_parts = filled_count(named.facade_parts).equals(0)
    template.ask("facade_parts", "under Parts, give each wall, window and vent a row", has_no_parts)
    has_noise = filled_count(named.outdoor_LA, named.outdoor_spectrum) > 0
    asks_nothing = filled_count(named.requirement, named.din_La, named.indoor_limit).equals(0)
    is_due = asks_nothing, (named.warning_count + named.missing_count).equals(0)
    template.ask("outdoor_LA", "for the indoor level, enter the outdoor LA", fx.AND(*is_due, fx.NOT(has_noise)))
    template.ask("indoor_limit", "for a verdict, enter the highest indoor LA that is allowed", fx.AND(*is_due))
