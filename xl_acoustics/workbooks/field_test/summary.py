"""The certificate, and the method as About states it."""

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, echo, formula_of, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import DAY, GENERAL, HUNDREDTHS, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

METHOD = (
    (
        "Levels",
        "ISO 16283-1 and -2, second-hand: energy averages, background correction, and corners in rooms under 25 m³.",
    ),
    ("Positions", "Each source position is evaluated alone, and the transmitted energy is then averaged."),
    (
        "Limits",
        "Where background noise is within 6 dB, the result is only a limit. A rule that fails only for such "
        "bands gives cannot tell.",
    ),
    ("Facades", "ISO 16283-3, second-hand, with no worked example: D2m,nT from the level 2 m in front of the facade."),
    (
        "Uncertainty",
        "ISO 12999-1:2020, second-hand: the standard uncertainty u of situation B, between teams in one building.",
    ),
    (
        "Ratings",
        "ISO 717-1 and -2, ASTM E413 and E989, all second-hand. The last two are applied to the spectra as "
        "measured here; that NNIC and NISR take 0.5 s is unconfirmed.",
    ),
)


_CHART_ROWS = 16


def lay_out(template: Template) -> None:
    """Add the Summary, which is the test's certificate."""
    air, impact = named.air_count > 0, named.impact_count > 0
    parts = (
        when(air, when(named.is_facade, "ISO 16283-3 (facade). ", "ISO 16283-1 (airborne). ")),
        when(impact, "ISO 16283-2 (impact). "),
    )
    page = summary.summary_page(
        template,
        "Sound insulation measured in a building",
        joined(*parts, "Rated to ISO 717; uncertainty to ISO 12999-1"),
    )
    summary.detail(page, "Construction", echo(named.construction))
    sizes = {
        "Ss ": (named.sep_area, " m², "),
        "source room ": (named.source_volume, " m³, "),
        "receiving room ": (named.receiving_volume, " m³, "),
    }
    summary.detail(
        page,
        "Rooms",
        joined(
            *(when(size.blank, "", joined(label, size, unit)) for label, (size, unit) in sizes.items()), named.direction
        ),
    )
    summary.detail(page, "Equipment", echo(named.equipment))
    page.put(page.at(1, 2), "Date of the test", "note")
    page.formula(page.across(3), echo(named.test_date), "label", DAY)
    page.down()
    summary.headlines(page, *(Names(kind).headline for kind in verdicts.KINDS))
    signs = {kind: named[f"{kind}_sign"] for kind in verdicts.KINDS}
    summary.verdict_table(page, ("Uncertainty", "certainty", GENERAL), signs)
    page.heading("Ratings")
    grid = verdicts.grid_named(template, named.ratings)
    tested = {
        "R'w": fx.AND(air, named.shares_area),
        "DnT,w": fx.AND(air, fx.NOT(named.is_facade)),
        "D2m,nT,w": fx.AND(air, named.is_facade),
    }
    tested |= {"NIC": tested["DnT,w"], "NNIC": tested["DnT,w"], "ASTC": tested["R'w"]} | dict.fromkeys(
        ("L'n,w", "L'nT,w", "AIIC", "NISR"), impact
    )
    tested = {label: fx.IFERROR(condition, True) for label, condition in tested.items()}
    limits = {"airborne": named.sign_air, "impact": named.sign_impact}
    summary.field_ratings(page, grid, ("R'w", "DnT,w", "D2m,nT,w"), signs=limits, tested=tested, is_measured=True)
    spectrum_chart(page, page.at(1, 12, _CHART_ROWS), "Measured, with the shifted reference curves", "dB", "measured")
    page.down(_CHART_ROWS)
    _band_table(page, air, impact)
    page.note(
        "Levels in dB. ≥ and ≤ mark bands where background noise limits the measurement; ratings that use them are "
        "limits too."
    )
    summary.finish(page)


def _band_table(page: Page, air: Formula, impact: Formula) -> None:
    has_r, has_ln = fx.AND(air, fx.COUNT(named.predicted_R) > 0), fx.AND(impact, fx.COUNT(named.predicted_Ln) > 0)
    columns: list[tuple[Operand, Operand, Formula, str]] = [
        ("T, s", True, named.T_room, HUNDREDTHS),
        ("Limit", air, named.limited_air, "≥"),
        ("R′", fx.AND(air, named.shares_area), named.result_R, TENTHS),
        (when(named.is_facade, "D2m,nT", "DnT"), air, named.air_other, TENTHS),
        ("Predicted", has_r, named.expected_air, TENTHS),
        ("Difference", has_r, named.difference_air, SIGNED_TENTHS),
        ("Limit", impact, named.limited_impact, "≤"),
        ("L′n", impact, named.result_Ln, TENTHS),
        ("L′nT", impact, named.result_LnT, TENTHS),
        ("Predicted", has_ln, named.expected_impact, TENTHS),
        ("Difference", has_ln, named.difference_impact, SIGNED_TENTHS),
    ]
    page.put(page.at(1), "f, Hz", "column")
    titles = [
        formula_of(page.formula(page.at(at), fx.IFERROR(when(shown, title), ""), "column"))
        for at, (title, shown, _, _) in enumerate(columns, 2)
    ]
    page.down()
    for band, frequency in enumerate(THIRDS, 1):
        page.put(page.at(1), frequency, "value")
        for at, (title, (_, _, row, style)) in enumerate(zip(titles, columns, strict=True), 2):
            is_mark = style in ("≥", "≤")
            cell = (
                fx.IFERROR(when(fx.INDEX(row, band).equals(1), style), "")
                if is_mark
                else fx.IFERROR(fx.INDEX(row, band), "")
            )
            page.formula(page.at(at), when(title.blank, "", cell), number_format=GENERAL if is_mark else style)
        page.sheet.row_dimensions[page.row].height = 12.5
        page.down()
