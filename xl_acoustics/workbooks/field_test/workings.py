"""The Airborne and Impact sheets of the field test."""

from collections.abc import Sequence
from dataclasses import dataclass

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.bands import (
    FIRST_BAND_COLUMN,
    band_cells,
    band_row,
    label_row,
    step,
)
from xl_acoustics.workbooks.kit.closing import check_call
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, SIGNED_TENTHS, TENTHS, WHOLE, Page
from xl_acoustics.workbooks.kit.template import Template

LOUDSPEAKERS, TAPPING_POSITIONS = (1, 2, 3, 4), (1, 2, 3, 4, 5, 6)

REMARK = {"Far from the others": 32}


@dataclass(frozen=True)
class Side:
    """The airborne or the impact result: R′ and DnT, or L′n and L′nT."""

    both: Area
    limit: Area
    best_case: Area
    predicted: Area
    difference: Area


def flag_odd(page: Page, levels: Area) -> Area:
    column = FIRST_BAND_COLUMN + len(THIRDS)
    return page.array(
        Area(page.name, levels.top, column, levels.bottom, column), f"ODD_POSITIONS({levels})", "notice small"
    )


class Workings:
    def __init__(self, template: Template) -> None:
        self.air_page = template.band_page("Airborne", "Airborne workings", beside=REMARK)
        self.impact_page = template.band_page("Impact", "Impact workings", beside=REMARK)
        self.remarks: list[Area] = []
        step(self.air_page, "The receiving room", "TIME_AVERAGE", "LEVEL_AVERAGE")
        self.time = band_row(self.air_page, "Reverberation time", "T", "TIME_AVERAGE(reverberation)", "s", HUNDREDTHS)
        self.background = band_row(self.air_page, "Background noise", "Lb", "LEVEL_AVERAGE(background)")
        self.checks = [
            ("Reverberation time", check_call("TIME_AVERAGE(reverberation)")),
            ("Background noise", check_call("LEVEL_AVERAGE(background)")),
        ]

    def _room_level(self, page: Page, name: str, room: str, used: str) -> tuple[Area, Area | None]:
        """A room's final level for one source position and, in the receiving room, its limit marks."""

        def row(label: str, symbol: str, call: str, unit: str = "dB") -> Area:
            return band_row(
                page, f"{room.capitalize()}: {label}", symbol, f'IF({used},{call},"")', unit, TENTHS if unit else WHOLE
            )

        level, limit = row("average", "L", f"LEVEL_AVERAGE({name})"), None
        corner = row("loudest corner", "Lc", f"LOUDEST_CORNER({name}_corners)")
        if room == "receiving":
            limit = row("1 marks a limit", "", f"BACKGROUND_LIMIT({level},{self.background})", "")
            level = row("less background", "L", f"LEVEL_CORRECTED({level},{self.background})")
            corner = row("corner less background", "Lc", f"LEVEL_CORRECTED({corner},{self.background})")
        call = f"LEVEL_WITH_CORNERS({level},{corner},{room}_volume)"
        average = check_call(f"LEVEL_AVERAGE({name})")
        self.checks.append(
            (
                name.replace("_", ", ").replace("air", "Loudspeaker ").replace("impact", "Tapping machine "),
                f'IF({used},IF(ISERROR({level.column(0)}),{average},{check_call(call)}),"ok")',
            )
        )
        return row("with the corners", "L", call), limit

    def airborne(self) -> Side:
        page, calls, limits = self.air_page, [], []
        for n in LOUDSPEAKERS:
            used = f"COUNTA(air{n}_source,air{n}_receiving)>0"
            step(page, f"Loudspeaker position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
            source, _ = self._room_level(page, f"air{n}_source", "source", used)
            receiving, limit = self._room_level(page, f"air{n}_receiving", "receiving", used)
            levels = f"{source},{receiving},{self.time}"
            calls.append((used, f"R_FIELD({levels},sep_area,receiving_volume)", f"DNT_FIELD({levels})"))
            limits.append(limit)
            if n == 3:
                page.new_printed_page()
        return self._result(page, ("R′", "DnT"), calls, limits, "INSULATION_AVERAGE", 150)

    def impact(self) -> Side:
        page, calls, limits = self.impact_page, [], []
        for n in TAPPING_POSITIONS:
            used = f"COUNTA(impact{n}_receiving)>0"
            step(page, f"Tapping machine position {n}", *(("LEVEL_CORRECTED", "LEVEL_WITH_CORNERS") if n == 1 else ()))
            level, limit = self._room_level(page, f"impact{n}_receiving", "receiving", used)
            calls.append((used, f"LN_FIELD({level},{self.time},receiving_volume)", f"LNT_FIELD({level},{self.time})"))
            limits.append(limit)
            if n == 4:
                page.new_printed_page()
        return self._result(page, ("L′n", "L′nT"), calls, limits, "LEVEL_AVERAGE", 1)

    def _result(
        self,
        page: Page,
        symbols: Sequence[str],
        calls: list[tuple[str, str, str]],
        limits: list[Area | None],
        average: str,
        ideal: int,
    ) -> Side:
        blocks = []
        for at, symbol in enumerate(symbols, 1):
            step(page, f"{symbol} for each position", calls[0][at].partition("(")[0])
            rows = [
                band_row(page, f"Position {n}", symbol, f'IF({call[0]},{call[at]},"")')
                for n, call in enumerate(calls, 1)
            ]
            blocks.append(rows[0].to(rows[-1]))
        self.remarks.append(flag_odd(page, blocks[0]))
        self.checks.append((f"{symbols[0]} of position 1", check_call(calls[0][1], calls[0][0])))
        page.new_printed_page()
        step(page, "Result", average)
        any_used = f"OR({','.join(call[0] for call in calls)})"
        totals = [
            band_row(page, "All positions", symbol, f'IF({any_used},{average}({block}),"n/a")', style="result")
            for symbol, block in zip(symbols, blocks, strict=True)
        ]
        label_row(page, "1 marks a limit", "", "")
        limit = band_cells(page)
        for band in range(len(THIRDS)):
            page.formula(limit.column(band), f"MAX({','.join(str(row.column(band)) for row in limits if row)})")
        page.down()
        step(
            page,
            "Best case",
            note=f"Bands that are only a limit are set to {ideal} dB, to see whether they can change the verdict.",
        )
        best = [
            band_row(page, "Best case", symbol, f"IF({limit}=1,{ideal},{total})")
            for symbol, total in zip(symbols, totals, strict=True)
        ]
        step(page, "Against the prediction")
        name = "predicted_R" if symbols[0] == "R′" else "predicted_Ln"
        predicted = band_row(page, "Predicted", symbols[0], f"SPECTRUM_READ({name})")
        difference = band_row(
            page, "Measured − predicted", "", f"BAND_DIFFERENCE({totals[0]},{predicted})", number_format=SIGNED_TENTHS
        )
        self.checks.append((f"Predicted {symbols[0]}", check_call(f"SPECTRUM_READ({name})")))
        return Side(totals[0].to(totals[1]), limit, best[0].to(best[1]), predicted, difference)
