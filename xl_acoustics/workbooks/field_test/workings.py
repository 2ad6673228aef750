"""The sheets Airborne, Impact and Ratings."""

from collections.abc import Sequence
from typing import Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.requirements import CANNOT_TELL, NOT_MET
from xl_acoustics.calc.rooms import SIDES
from xl_acoustics.messages import Level
from xl_acoustics.workbooks.field_test import marking
from xl_acoustics.workbooks.field_test.inputs import DECAYS, REMARK, flag_odd
from xl_acoustics.workbooks.field_test.uses import (
    LOUDSPEAKERS,
    TAPPING_POSITIONS,
    given_count,
    has_measurements,
    if_uses_fit,
    on_given,
)
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import (
    RATED_BANDS,
    Charted,
    band_cells,
    band_page,
    band_row,
    chart_rows,
    curve_of,
    label_row,
    rating_rows,
)
from xl_acoustics.workbooks.kit.formulas import (
    Formula,
    Names,
    Operand,
    check_of,
    fx,
    in_place,
    joined,
    named,
    total,
    when,
)
from xl_acoustics.workbooks.kit.page import GENERAL, HUNDREDTHS, SIGNED_TENTHS, TENTHS, WHOLE, Page
from xl_acoustics.workbooks.kit.template import Template

_IDEAL = {"air": 150, "impact": 1}  # dB, in a band that lets nothing through
# By descriptor: the name of its spectrum, its symbol, and the side that it belongs to.
QUANTITIES = {
    "R'w": ("R", "R′", "air"),
    "Dn,w": ("Dn", "Dn", "air"),
    "DnT,w": ("DnT", "DnT", "air"),
    "D2m,nT,w": ("D2mnT", "D2m,nT", "air"),
    "L'n,w": ("Ln", "L′n", "impact"),
    "L'nT,w": ("LnT", "L′nT", "impact"),
}
_ASTM = {
    "ASTC": (fx.STC, "R"),
    "NIC": (fx.STC, "D"),
    "NNIC": (fx.STC, "DnT"),
    "AIIC": (fx.IIC, "Ln"),
    "NISR": (fx.IIC, "LnT"),
}


def lay_out(template: Template) -> None:
    """Add the sheets of workings."""
    if has_measurements(template):
        marking.lay_out(template)
    air = band_page(template, "Airborne", "Airborne workings", beside=REMARK)
    _rooms(air)
    _airborne(air)
    _impact(band_page(template, "Impact", "Impact workings", beside=REMARK))
    _ratings_page(template)


def _rooms(page: Page) -> None:
    checked = page.template.check_step
    page.heading("The test")
    direction = checked("Direction", fx.CHOICE_READ(named.direction, "tested direction", rooms.VERTICAL))
    page.value("Direction", named.direction_read, direction, GENERAL)
    page.value("It is of a facade", named.is_facade, named.direction_read.equals("facade"), GENERAL)
    page.value(
        "The rooms share an area",
        named.shares_area,
        fx.NOT(fx.OR(named.is_facade, named.direction_read.equals(rooms.DIAGONAL))),
        GENERAL,
    )
    page.value(
        "Microphones",
        named.microphone_read,
        checked("Microphones", fx.CHOICE_READ(named.microphone, "microphone", "fixed")),
        GENERAL,
    )
    moving = named.microphone_read.equals("moving")
    page.value("Fewest in the receiving room", named.fewest_air_receiving, when(moving, 1, 5), GENERAL)
    page.value(
        "Fewest in the source room",
        named.fewest_air_source,
        when(named.is_facade, 1, named.fewest_air_receiving),
        GENERAL,
    )
    page.value("Fewest for a tapping position", named.fewest_impact_receiving, when(moving, 1, 2), GENERAL)
    averaged = checked("Decays are averaged", fx.CHOICE_READ(named.decays_averaged, "yes or no", "no"))
    is_mean = page.value("Decays are averaged", named.decays_averaged_read, averaged, GENERAL).equals("yes")
    if has_measurements(page.template):
        is_mean = fx.OR(is_mean, fx.SUM(named.row_means) > 0)
    page.value("Fewest decays", named.fewest_decays, when(is_mean, 1, DECAYS), GENERAL)
    page.step("The receiving room", "TIME_AVERAGE", "LEVEL_AVERAGE")
    time = on_given(page.template, "reverberation", fx.TIME_AVERAGE)
    band_row(page, "Reverberation time", "T", named.T_room, time, "s", HUNDREDTHS)
    band_row(
        page, "Background noise", "Lb", named.L_background, on_given(page.template, "background", fx.LEVEL_AVERAGE)
    )


def level_label(name: str) -> str:
    """Return what Checks calls a room's level for one source position, from its input's defined name."""
    return name.replace("_", ", ").replace("air", "Loudspeaker ").replace("impact", "Tapping machine ")


def _room_level(page: Page, position: str, side: str) -> Formula:
    """Add the rows that give a room's final level for one source position, and return its name."""
    it, used, name = Names(f"{position}_{side}"), Names(position).used, f"{position}_{side}"

    def row(label: str, symbol: str, cell: Formula, call: Formula, unit: str = "dB") -> Formula:
        return band_row(
            page, f"{side.capitalize()}: {label}", symbol, cell, when(used, call), unit, TENTHS if unit else WHOLE
        )

    level = row("average", "L", it.L_mean, on_given(page.template, name, fx.LEVEL_AVERAGE))
    corner = row("loudest corner", "Lc", it.L_corner, on_given(page.template, f"{name}_corners", fx.LOUDEST_CORNER))
    if side == "receiving":
        row("1 marks a limit", "", Names(position).limit, fx.BACKGROUND_LIMIT(level, named.L_background), "")
        level = row("less background", "L", it.L_clear, fx.LEVEL_CORRECTED(level, named.L_background))
        corner = row("corner less background", "Lc", it.L_corner_clear, fx.LEVEL_CORRECTED(corner, named.L_background))
    volume = named[f"{side}_volume"]
    with_corners = when(fx.AND(used, volume.given), fx.LEVEL_WITH_CORNERS(level, corner, volume), level)
    is_missing = fx.AND(used, given_count(page.template, name).equals(0))
    page.template.step_checks.append(
        (level_label(name), when(is_missing, f"{Level.MISSING.calm_tag}its levels are missing", check_of(with_corners)))
    )
    return band_row(page, f"{side.capitalize()}: with the corners", "L", it.L, with_corners)


def _each_position(
    page: Page, kind: str, name: str, symbol: str, calls: dict[int, Formula], wanted: Operand = True
) -> None:
    page.step(f"{symbol} for each position", calls[1].function)
    page.template.define(Names(name).positions, band_cells(page, len(calls)))
    for n, call in calls.items():
        used = Names(f"{kind}{n}").used
        band_row(
            page,
            f"Position {n}",
            symbol,
            Names(f"{kind}{n}")[name],
            when(used if wanted is True else fx.AND(used, wanted), call),
        )


def _airborne(page: Page) -> None:
    levels = {}
    for n in LOUDSPEAKERS:
        page.step(f"Loudspeaker position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
        given = given_count(page.template, *(f"air{n}_{side}" for side in SIDES))
        page.value("Is used", Names(f"air{n}").used, given > 0, GENERAL)
        levels[n] = [_room_level(page, f"air{n}", side) for side in SIDES]
    time, volume = named.T_room, named.receiving_volume
    page.value(
        "Loudspeaker positions used", named.air_count, total(1 * Names(f"air{n}").used for n in LOUDSPEAKERS), GENERAL
    )
    _each_position(page, "air", "D", "D", {n: fx.BAND_DIFFERENCE(*each) for n, each in levels.items()})
    _each_position(page, "air", "DT", "DnT", {n: fx.DNT_FIELD(*each, time) for n, each in levels.items()})
    flag_odd(page, Names("DT").positions)
    apparent = {n: fx.R_FIELD(*each, time, named.sep_area, volume) for n, each in levels.items()}
    _each_position(page, "air", "R", "R′", apparent, named.shares_area)
    page.step(
        "Result", "INSULATION_AVERAGE", note="Dn = DnT − 10 lg(0.032 V). In front of a facade, DnT is called D2m,nT."
    )
    tested = page.value(
        "It was tested, and inputs are in place",
        named.air_tested,
        in_place(if_uses_fit(page.template, named.air_count > 0)),
        GENERAL,
    )
    inside = fx.NOT(named.is_facade)

    def average(symbol: str, name: Formula, block: str, condition: Formula, style: str = "result") -> None:
        band_row(
            page,
            "All positions",
            symbol,
            name,
            when(condition, fx.INSULATION_AVERAGE(Names(block).positions), "n/a"),
            style=style,
        )

    average("D", named.result_D, "D", tested, "value")
    average("R′", named.result_R, "R", fx.AND(tested, named.shares_area))
    average("DnT", named.result_DnT, "DT", fx.AND(tested, inside))
    average("D2m,nT", named.result_D2mnT, "DT", fx.AND(tested, named.is_facade))
    normalised = when(fx.AND(tested, inside), fx.LNT_FROM_LN(named.result_DnT, volume), "n/a")
    band_row(page, "All positions", "Dn", named.result_Dn, normalised, style="result")
    band_row(
        page,
        "Reported: R′, or else DnT or D2m,nT",
        "",
        named.air_other,
        when(named.is_facade, named.result_D2mnT, named.result_DnT),
    )
    band_row(page, "Reported", "", named.air_reported, when(named.shares_area, named.result_R, named.air_other))
    _results(page, "air", LOUDSPEAKERS, named.air_reported, named.predicted_R)


def _impact(page: Page) -> None:
    levels = {}
    for n in TAPPING_POSITIONS:
        page.step(f"Tapping machine position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
        page.value("Is used", Names(f"impact{n}").used, given_count(page.template, f"impact{n}_receiving") > 0, GENERAL)
        levels[n] = _room_level(page, f"impact{n}", "receiving")
    page.value(
        "Tapping positions used",
        named.impact_count,
        total(1 * Names(f"impact{n}").used for n in TAPPING_POSITIONS),
        GENERAL,
    )
    _each_position(
        page,
        "impact",
        "Ln",
        "L′n",
        {n: fx.LN_FIELD(level, named.T_room, named.receiving_volume) for n, level in levels.items()},
    )
    flag_odd(page, Names("Ln").positions)
    _each_position(page, "impact", "LnT", "L′nT", {n: fx.LNT_FIELD(level, named.T_room) for n, level in levels.items()})
    page.step("Result", "LEVEL_AVERAGE")
    is_tested = in_place(if_uses_fit(page.template, named.impact_count > 0))
    tested = page.value("It was tested, and inputs are in place", named.impact_tested, is_tested, GENERAL)
    for name, symbol in (("Ln", "L′n"), ("LnT", "L′nT")):
        average = when(tested, fx.LEVEL_AVERAGE(Names(name).positions), "n/a")
        band_row(page, "All positions", symbol, named[f"result_{name}"], average, style="result")
    _results(page, "impact", TAPPING_POSITIONS, named.result_Ln, named.predicted_Ln)


def _results(page: Page, kind: str, positions: Sequence[int], reported: Formula, predicted: Formula) -> None:
    template, it = page.template, Names(kind)
    label_row(page, "1 marks a limit", "", "")
    limit = template.define(it.limited, band_cells(page))
    for band in range(len(THIRDS)):
        page.formula(
            limit.column(band), fx.MAX(*(template.area(Names(f"{kind}{n}").limit).column(band) for n in positions))
        )
    page.down()
    in_rating = fx.COUNTIF(limit.column(RATED_BANDS.start, RATED_BANDS.stop - RATED_BANDS.start), 1) > 0
    page.value("A rating is", it.sign, when(in_rating, "≥" if kind == "air" else "≤", "="), GENERAL)
    own = {descriptor: (name, symbol) for descriptor, (name, symbol, side) in QUANTITIES.items() if side == kind}
    for descriptor, (name, _) in own.items():
        rating_rows(page, descriptor, named[f"{name}w_rated"], named[f"result_{name}"])
    page.step(
        "Best case",
        note=f"Bands that are only a limit are set to {_IDEAL[kind]} dB, to see whether they can change the verdict.",
    )
    symbols = dict(own.values())
    if kind == "air":
        symbols["D"] = "D"
    for name, symbol in symbols.items():
        row = named[f"result_{name}"]
        band_row(page, "Best case", symbol, Names(name).best, when(it.limited * fx.ISNUMBER(row), _IDEAL[kind], row))
    page.step("Against the prediction")
    band_row(page, "Predicted", "", it.expected, fx.SPECTRUM_READ(predicted))
    band_row(
        page,
        "Measured − predicted",
        "",
        it.difference,
        fx.BAND_DIFFERENCE(reported, it.expected),
        number_format=SIGNED_TENTHS,
    )
    if kind == "air":
        page.heading("Shifted reference curves")
        other = when(named.is_facade, named.curve_D2mnTw_rated, named.curve_DnTw_rated)
        band_row(page, "Of DnT or D2m,nT", "", named.curve_other, other)
        curve = when(named.shares_area, named.curve_Rw_rated, named.curve_other)
        band_row(page, "Of what is reported", "", named.curve_reported, curve)
    else:
        drawn: Charted = {"Airborne": named.air_reported, "Airborne curve": (named.curve_reported, RATED_BANDS)}
        drawn |= {"Airborne, predicted": named.expected_air, "Impact": reported}
        drawn |= {"Impact curve": curve_of(named.Lnw_rated), "Impact, predicted": it.expected}
        chart_rows(page, "measured", drawn)


def _ratings_page(template: Template) -> None:
    page = verdicts.ratings_page(template)
    rated: dict[str, Any] = {
        descriptor: (named[f"{name}w_rated"], named[f"result_{name}"])
        for descriptor, (name, _, _) in QUANTITIES.items()
    }
    grid = verdicts.ratings_grid(
        page, named.ratings, rated | {key: rate(named[f"result_{name}"]) for key, (rate, name) in _ASTM.items()}
    )
    template.results(**grid.field_results(), NIC=grid["NIC"], Dnw=grid["Dn,w"], D2mnTw=grid["D2m,nT,w"])
    verdicts.assessment(page, grid, named.direction_read, "measurement")
    page.heading("Best case: as if the bands limited by background noise let nothing through")
    rated = {
        key: ((fx.LNW_717 if "L" in key else fx.RW_717)(Names(name).best), Names(name).best)
        for key, (name, _, _) in QUANTITIES.items()
    }
    best = verdicts.ratings_grid(
        page, named.best_ratings, rated | {key: rate(Names(name).best) for key, (rate, name) in _ASTM.items()}
    )
    verdicts.assessment(page, best, named.direction_read, "measurement", suffix="best")
    final = {}
    for kind in (*verdicts.KINDS, "both"):
        verdict = named[f"{kind}_verdict"]
        doubtful = fx.AND(verdict.equals(NOT_MET), named[f"{kind}_verdict_best"].differs(NOT_MET))
        final[kind] = page.value(
            f"{kind.capitalize()}, unless the best case passes",
            named[f"{kind}_verdict_clear"],
            when(doubtful, CANNOT_TELL, verdict),
            GENERAL,
        )
    verdicts.final_verdicts(page, final)
    page.step(
        "Limits and uncertainty of the rule's values",
        "UNCERTAINTY",
        note="A limit is shown to be met at 95 % when the margin is 1.65 u.",
    )
    page.columns(["", "The value is", "u is of", "u, dB", "In words"])
    for kind, side in zip(verdicts.KINDS, ("air", "impact"), strict=True):
        value, descriptor, u = named[f"{kind}_value"], named[f"{kind}_descriptor"], named[f"result_{kind}_u"]
        limited = fx.AND(
            fx.ISNUMBER(value), fx.OR(Names(side).sign.differs("="), value.differs(named[f"{kind}_value_best"]))
        )
        bound = fx.CHOOSE(1 + fx.LEFT(descriptor, 1).equals("L"), "≥", "≤")
        margin, uncertain = named[f"{kind}_margin"], named[f"{kind}_uncertain"]
        shown = when(fx.ISNUMBER(margin), fx.CHOOSE(1 + (margin >= 1.65 * u), "; not shown at 95 %", "; shown at 95 %"))
        headline = fx.CHOOSE(1 + named.is_facade, "R'w", "D2m,nT,w") if side == "air" else "L'n,w"
        has_value = fx.OR(fx.ISNUMBER(value), fx.AND(descriptor.equals("no limit"), named[f"{side}_count"] > 0))
        page.record(
            kind.capitalize(),
            (named[f"{kind}_sign"], when(limited, bound, "=")),
            (uncertain, when(descriptor.equals("no limit"), headline, descriptor)),
            (u, when(has_value, fx.UNCERTAINTY(uncertain), "n/a")),
            (named[f"{kind}_certainty"], when(fx.ISNUMBER(u), joined("u = ", fx.FIXED(u, 1), " dB", shown))),
        )
    page.heading("In words")
    for label, (name, _, side) in QUANTITIES.items():
        missing = when(named[f"{side}_count"] > 0, "not measured", "not tested")
        page.put(page.at(1), label)
        page.formula(
            page.at(2, 4),
            summary.grid_text(grid, label, Names(side).sign, missing),
            "label",
            name=named[f"{name}w_in_words"],
        )
        page.down()
    rule, words = fx.LEFT(named.airborne_descriptor, 3), [named[f"{name}w_in_words"] for name in ("R", "DnT", "D2mnT")]
    choice = (
        1
        + fx.IFERROR(fx.OR(rule.equals("DnT"), rule.equals("NNI"), fx.NOT(named.shares_area)), False)
        + fx.IFERROR(named.is_facade, False)
    )
    page.value("Which is the headline", named.air_choice, choice, GENERAL)
    page.value("Airborne", named.air_in_words, fx.CHOOSE(named.air_choice, *words), GENERAL, "running")
    standardised = fx.IFERROR(
        fx.OR(fx.LEFT(named.impact_descriptor, 4).equals("L'nT"), named.impact_descriptor.equals("NISR")), False
    )
    page.value(
        "Impact", named.impact_in_words, when(standardised, named.LnTw_in_words, named.Lnw_in_words), GENERAL, "running"
    )
    for kind, usual in zip(verdicts.KINDS, (named.air_in_words, named.impact_in_words), strict=True):
        summary.judged_first(page, kind, usual, sign=named[f"{kind}_sign"])
