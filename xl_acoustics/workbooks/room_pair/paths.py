"""The sheets Airborne and Impact."""

from dataclasses import dataclass

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.rooms import AIRBORNE_PATHS, FLANKS, IMPACT_PATHS, INSERTS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.bands import FIRST_BAND_COLUMN, band_block, band_row, step
from xl_acoustics.workbooks.kit.page import PERCENT, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.in_situ import InSitu
from xl_acoustics.workbooks.room_pair.parts import PATHS, SEPARATING, Parts, Path

_BESIDE = {"Rating": 6.5, "Share": 6.5, "Rank": 5.5}
IMPACT_FLANKING = [*(Path(n, "Df") for n in FLANKS), Path(1, "Ff"), Path(1, "Fd")]


@dataclass(frozen=True)
class PathTable:
    rows: dict[str, Area]
    block: Area
    labels: Area
    ratings: Area
    shares: Area
    ranks: Area


def _path_table(page: Page, names: tuple[str, ...], symbol: str, formulas: list[str], kind: str) -> PathTable:
    labels, beside = page.at(1, 1, len(names)), page.at(FIRST_BAND_COLUMN + len(THIRDS), 3, len(names))
    rows = {name: band_row(page, name, symbol, formula) for name, formula in zip(names, formulas, strict=True)}
    block = rows[names[0]].to(rows[names[-1]])
    page.array(beside, f'PATH_SHARES({block},"{kind}")')
    page.style(beside.column(1), "value", PERCENT)
    return PathTable(rows, block, labels, *map(beside.column, range(3)))


class Airborne:
    def __init__(self, template: Template, parts: Parts, situ: InSitu) -> None:
        self.page = page = template.band_page("Airborne", "Airborne paths", beside=_BESIDE)
        self.parts, self.situ = parts, situ
        read, area = parts.read, parts.area
        self._through_separating_element()
        formulas = [
            f"R_PART({self.direct},{parts.net_area},{area})",
            *map(self._flanking, PATHS),
            *map(self._outer_leaf, FLANKS),
        ]
        formulas += [
            f'IF({read[f"opening{n}_data"]}="","",R_PART({self.openings[n]},{read[f"opening{n}_area"]},{area}))'
            for n in INSERTS
        ]
        formulas += [
            f'IF({read[f"vent{n}_data"]}="","",R_SMALL_ELEMENT({self.vents[n]},{area},{read[f"vent{n}_count"]}))'
            for n in INSERTS
        ]
        page.new_printed_page()
        step(
            page,
            "All paths",
            "R_FLANK",
            note="A part of the separating element adds 10 lg(Ss/S); a vent, 10 lg(Ss/(10 n)).",
        )
        self.paths = _path_table(page, AIRBORNE_PATHS, "R", formulas, "airborne")
        step(page, "Between the rooms", "R_APPARENT", "DN_FROM_R", "DNT_FROM_R")
        self.total = band_row(
            page, "Apparent sound reduction index", "R′", f"R_APPARENT({self.paths.block})", style="result"
        )
        band_row(page, "Normalised level difference", "Dn", f"DN_FROM_R({self.total},{area})")
        self.dnt = band_row(
            page, "Standardised level difference", "DnT", f"DNT_FROM_R({self.total},{area},{read['receiving_volume']})"
        )

    def _inserts(self, label: str, kind: str, quantity: str) -> dict[int, Area]:
        names = self.parts.read[f"{kind}{INSERTS[0]}_data"].to(self.parts.read[f"{kind}{INSERTS[-1]}_data"])
        block = band_block(
            self.page, [f"{label} {n}" for n in INSERTS], quantity, f'SPECTRUM_DATA({names},"{quantity}",spectra)'
        )
        return {n: block.row(n - 1) for n in INSERTS}

    def _through_separating_element(self) -> None:
        page, situ, wall = self.page, self.situ, self.parts.elements[SEPARATING]
        step(page, "Second leaf without ties", "DR_DOUBLE")
        double = f'IF({wall.build}="{rooms.UNTIED}",DR_DOUBLE({wall.leaf_mass},{wall.cavity_mm}),"")'
        self.double = band_row(page, "Separating element", "ΔR", double)
        step(page, "Measured parts of the separating element")
        self.measured = band_row(
            page, "The whole construction", "R", f'SPECTRUM_DATA({self.parts.read["sep_measured"]},"R",spectra)'
        )
        self.openings = self._inserts("Door or window", "opening", "R")
        self.vents = self._inserts("Vent or air path", "vent", "Dn")
        step(page, "The separating construction", "R_DIRECT")
        layers = f"{situ.delta_r['sep_layer_source']},{situ.delta_r['sep_layer_receiving']},{self.double}"
        formula = f'IF({self.parts.read["sep_measured"]}="",R_DIRECT({situ.r[SEPARATING]},{layers}),{self.measured})'
        self.direct = band_row(page, "With its layers", "R", formula)

    def _call(self, path: Path, dv: Area) -> str:
        situ, elements = self.situ, self.parts.elements
        areas = f"{self.parts.area},{elements[path.i].area},{elements[path.j].area}"
        layers = f"{situ.delta_r[path.face('source')]},{situ.delta_r[path.face('receiving')]}"
        return f"R_FLANK({situ.r_flanking[path.i]},{situ.r_flanking[path.j]},{dv},{areas},{layers})"

    def _flanking(self, path: Path) -> str:
        situ, rule = self.situ, self.situ.rules[path]
        lengths = f"{situ.length(path.flank)},{self.parts.read[f'flank{path.flank}_lab_length']}"
        tested = f"R_FLANK_TESTED({situ.measured[path]},{self.parts.area},{lengths})"
        return f'IF({rule.counted}="no","",IF({rule.use}="{rooms.DN_F}",{tested},{self._call(path, situ.dv[path])}))'

    def _outer_leaf(self, n: int) -> str:
        return f'IF({self.parts.outer_leaves[n].counted}="no","",{self._call(Path(n, "Ff"), self.situ.dv_outer[n])})'


class Impact:
    def __init__(self, template: Template, parts: Parts, situ: InSitu) -> None:
        self.page = page = template.band_page("Impact", "Impact paths", beside=_BESIDE)
        self.parts, self.situ = parts, situ
        self._floor()
        formulas = [f'IF({parts.direction}="vertical",LN_DIRECT({self.ln},{self.delta_l},{self.delta_ld}),"")']
        step(page, "All paths", "LN_DIRECT", "LN_FLANK")
        self.paths = _path_table(page, IMPACT_PATHS, "Ln", [*formulas, *map(self._flanking, IMPACT_FLANKING)], "impact")
        step(page, "In the receiving room", "LN_APPARENT", "LNT_FROM_LN")
        total = f'IF(SUMPRODUCT(--({self.paths.block.column(0)}<>""))=0,"n/a",LN_APPARENT({self.paths.block}))'
        self.total = band_row(page, "Normalised impact level", "L′n", total, style="result")
        self.lnt = band_row(
            page, "Standardised impact level", "L′nT", f"LNT_FROM_LN({self.total},{parts.read['receiving_volume']})"
        )

    def _floor(self) -> None:
        page, parts, situ = self.page, self.parts, self.situ
        floor = parts.choose_floor()

        def of_floor(rows: dict[str, Area]) -> str:
            return parts.by_direction(rows[SEPARATING], rows["flank1_source"])

        step(page, "The bare floor", "LN_SLAB", "LN_SITU")
        lab = (
            f'IF({floor.data}="",LN_SLAB({floor.plate},{parts.model},{floor.mass}),SPECTRUM_DATA({floor.data},'
            '"Ln",spectra))'
        )
        lab_row = band_row(page, "In the laboratory", "Ln", f'IF({floor.mass}="","",{lab})')
        own = f"LN_OWN_SIZE({floor.plate},{floor.length},{floor.width},{of_floor(situ.eta)},{parts.model},{floor.mass})"
        corrected = f"LN_SITU({lab_row},{of_floor(situ.ts)},{of_floor(situ.ts_lab)})"
        in_building = f'IF({floor.heavy}="no",{lab_row},IF({floor.own_size}="yes",{own},{corrected}))'
        self.ln = band_row(page, "In the building", "Ln,situ", in_building)
        step(page, "Its layers")
        self.delta_l = band_row(page, "On top", "ΔL", f'LAYER_DATA({floor.layer},"dL",layers,spectra)')
        below = f'LAYER_DATA({parts.read["sep_layer_receiving"]},"dLd",layers,spectra)'
        self.delta_ld = band_row(page, "Below", "ΔLd", f'IF({parts.direction}="vertical",{below},"")')

    def _flanking(self, path: Path) -> str:
        situ, elements = self.situ, self.parts.elements
        direction = "vertical" if path.i == SEPARATING else "horizontal"
        crossing = (
            f"{situ.r_plain[path.i]},{situ.r_plain[path.j]},{situ.dv[path]},{elements[path.i].area},"
            f"{elements[path.j].area}"
        )
        call = f"LN_FLANK({self.ln},{crossing},{self.delta_l},{situ.delta_r[path.face('receiving')]})"
        return f'IF(AND({self.parts.direction}="{direction}",{situ.rules[path].counted}="yes"),{call},"")'
