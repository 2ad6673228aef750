"""The Workings sheet of the quick estimate."""

from collections.abc import Callable

from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.calc.single_number import DIN_REFERENCE_LENGTHS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.bands import step
from xl_acoustics.workbooks.kit.page import GENERAL, TENTHS, Page

Cells = dict[int, Area]


def _yes_or_no(name: str, yes: str, no: str, blank_is_no: bool = False) -> str:
    """Any other answer is an error, and is never taken for no."""
    means_no = f'OR(TRIM({name})="{no}",{name}="")' if blank_is_no else f'TRIM({name})="{no}"'
    return f'IF(TRIM({name})="{yes}","yes",IF({means_no},"no",VALUE("unknown")))'


def _own_or(own: str, formula: str) -> str:
    return f'IF({own}="",{formula},NUMBERS_READ({own}))'


class Workings:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.calls: list[tuple[str, str, str]] = []  # label, call and condition, for the Checks sheet
        self._sizes()
        self._elements()
        self._layers()
        self._junctions()
        page.new_printed_page()
        self._airborne()
        self._impact()
        self._din()

    def _one(self, label: str, formula: str, style: str = "value", number_format: str = TENTHS) -> Area:
        self.page.put(self.page.at(1), label)
        cell = self.page.formula(self.page.at(2), formula, style, number_format)
        self.page.down()
        return cell

    def _flanks(self, label: str, formula: Callable[[int], str], always: bool = False) -> Cells:
        self.page.put(self.page.at(1), label)
        cells = {}
        for n in FLANKS:
            text = formula(n) if always else f'IF({self.present[n]}="yes",{formula(n)},"")'
            cells[n] = self.page.formula(self.page.at(1 + n), text, number_format=TENTHS)
        self.page.down()
        return cells

    def _flank_columns(self) -> None:
        self.page.columns(["", *(f"Flank {n}" for n in FLANKS)])

    def _sizes(self) -> None:
        self.page.heading("Sizes")
        direction = _yes_or_no("direction", "vertical", "horizontal")
        self.vertical = self._one("The rooms are above each other", direction, number_format=GENERAL)
        names = {
            "sep_length": "Length",
            "sep_width": "Width",
            "source_depth": "Source depth",
            "receiving_depth": "Receiving depth",
        }
        length, width, *depths = (
            self._one(f"{label}, m", f'NUMBERS_READ({name},"length")') for name, label in names.items()
        )
        self.calls += [(label, f'NUMBERS_READ({name},"length")', "") for name, label in names.items()]
        self.calls.append(("Rooms", 'SCATTER("iso",direction,"heavy")', ""))
        self.area = self._one("Ss, m²", f"{length}*{width}")
        self.volume = self._one("Volume of the receiving room, m³", f"{self.area}*{depths[1]}")
        self._flank_columns()
        self.present = self._flanks("Is there", lambda n: f'IF(TRIM(flank{n}_junction)="none","no","yes")', always=True)
        self.length = self._flanks("Junction length, m", lambda n: str(length if n % 2 else width))
        self.source_area, self.receiving_area = (
            self._flanks(f"Area in the {side} room, m²", lambda n, depth=depth: f"{self.length[n]}*{depth}")  # type: ignore[misc]
            for side, depth in zip(("source", "receiving"), depths, strict=True)
        )

    def _of_floor(self, separating: object, flank: object) -> str:
        return f'IF({self.vertical}="yes",{separating},{flank})'

    def _elements(self) -> None:
        step(self.page, "Elements, dB", "RW_MASS", "LNW_MASS")
        self.rw = self._one("Rw of the separating element", _own_or("sep_Rw", "RW_MASS(sep_mass)"))
        self.calls.append(("Separating element", "RW_MASS(sep_mass)", 'sep_Rw=""'))
        self.flank_rw = self._flanks(
            "Rw of flanks 1 to 4", lambda n: _own_or(f"flank{n}_Rw", f"RW_MASS(flank{n}_mass)")
        )
        self.calls += [
            (f"Flank {n}: element", f"RW_MASS(flank{n}_mass)", f'AND({self.present[n]}="yes",flank{n}_Rw="")')
            for n in FLANKS
        ]
        mass = self._of_floor("sep_mass", "flank1_mass")
        self.has_floor = f'AND(OR({self.vertical}="yes",{self.present[1]}="yes"),floor_Lnw&{mass}<>"")'
        self.lnw = self._one(
            "Ln,eq,w of the bare floor", f'IF({self.has_floor},{_own_or("floor_Lnw", f"LNW_MASS({mass})")},"")'
        )
        self.calls.append(("Bare floor", f"LNW_MASS({mass})", f'AND({self.has_floor},floor_Lnw="")'))

    def _layers(self) -> None:
        step(self.page, "Layers, dB", "F0_FLOATING", "DRW_LINING", "DLW_FLOATING")
        floats = 'screed_mass&screed_stiffness<>""'
        f0 = self._one(
            "Resonance of the floating floor, Hz", f'IF({floats},F0_FLOATING(screed_mass,screed_stiffness),"")'
        )
        base = self._of_floor(self.rw, self.flank_rw[1])
        floating = self._one("Its ΔRw", f'IF(OR({f0}="",{base}=""),0,DRW_LINING({f0},{base}))')
        impact = "DLW_FLOATING(screed_mass,screed_stiffness,screed)"
        self.dlw = self._one("ΔLw of the finish", _own_or("floor_dLw", f"IF({floats},{impact},0)"))
        self.calls += [
            ("Floating floor", impact, floats),
            ("Its resonance", f"DRW_LINING({f0},{base})", f"COUNT({f0},{base})=2"),
        ]
        self.sep_source = self._one(
            "ΔRw, separating element, source side", _own_or("sep_dRw_source", self._of_floor(floating, 0))
        )
        self.sep_receiving = self._one("ΔRw, separating element, receiving side", _own_or("sep_dRw_receiving", "0"))

        def on_flank(side: str) -> Cells:
            otherwise = {n: self._of_floor(0, floating) if n == 1 else "0" for n in FLANKS}
            return self._flanks(
                f"ΔRw, flanks 1 to 4, {side} room", lambda n: _own_or(f"flank{n}_dRw_{side}", otherwise[n])
            )

        self.source, self.receiving = on_flank("source"), on_flank("receiving")

    def _junctions(self) -> None:
        page = self.page
        step(page, "Junctions at 500 Hz, dB", "KIJ", "KIJ_MIN")
        page.columns(["Path", "Junction type", "Way", "m_i, kg/m²", "m_perp, kg/m²"])
        arguments = {}
        for n in FLANKS:
            call = f"JUNCTION_PATHS(flank{n}_junction,sep_mass,flank{n}_mass,flank{n}_mass)"
            needed = f'AND({self.present[n]}="yes",OR(flank{n}_K_Ff="",flank{n}_K_Fd=""))'
            block = page.array(page.at(2, 4, 2), f'IF({needed},{call},"")')
            arguments[n] = [",".join(str(block.cell(row, column)) for column in range(4)) for row in range(2)]
            self.calls.append((f"Flank {n}: junction", call, needed))
            page.listing([[f"Flank {n}, Ff"], [f"Flank {n}, Fd and Df"]], [1])
        self._flank_columns()
        along = self._flanks("Kij for Ff", lambda n: _own_or(f"flank{n}_K_Ff", f"KIJ({arguments[n][0]},500)"))
        corner = self._flanks("Kij for Fd and Df", lambda n: _own_or(f"flank{n}_K_Fd", f"KIJ({arguments[n][1]},500)"))

        def bounded(path: str, kij: Cells, area_i: Cells, area_j: Cells) -> Cells:
            return self._flanks(
                f"{path}, at least Kij,min",
                lambda n: f"MAX({kij[n]},KIJ_MIN({self.length[n]},{area_i[n]},{area_j[n]}))",
            )

        separating = dict.fromkeys(FLANKS, self.area)
        self.k_ff = bounded("Ff", along, self.source_area, self.receiving_area)
        self.k_fd = bounded("Fd", corner, self.source_area, separating)
        self.k_df = bounded("Df", corner, separating, self.receiving_area)

    def _airborne(self) -> None:
        step(self.page, "Airborne paths, dB", "RW_DIRECT", "RW_FLANK", "RW_APPARENT")
        self.direct = self._one("Dd", f"RW_DIRECT({self.rw},{self.sep_source},{self.sep_receiving})")
        self._flank_columns()
        flank = {
            side: {n: (self.flank_rw[n], layer[n]) for n in FLANKS}
            for side, layer in (("F", self.source), ("f", self.receiving))
        }
        ends = flank | {
            "D": dict.fromkeys(FLANKS, (self.rw, self.sep_source)),
            "d": dict.fromkeys(FLANKS, (self.rw, self.sep_receiving)),
        }

        def path(name: str, kij: Cells) -> Cells:
            i, j = ends[name[0]], ends[name[1]]
            return self._flanks(
                name,
                lambda n: f"RW_FLANK({i[n][0]},{j[n][0]},{kij[n]},{self.area},{self.length[n]},{i[n][1]},{j[n][1]})",
            )

        self.paths = {"Ff": path("Ff", self.k_ff), "Fd": path("Fd", self.k_fd), "Df": path("Df", self.k_df)}
        r = self._one("R′w", f"RW_APPARENT({self.direct},{self.paths['Ff'][1].to(self.paths['Df'][4])})", "result")
        dnt = self._one("DnT,w = R′w + 10 lg(0.32 V/Ss)", f"{r}+10*LOG10(0.32*{self.volume}/{self.area})")
        self.totals = {"R'w": r, "DnT,w": dnt}

    def _impact(self) -> None:
        step(self.page, "Impact paths, dB", "LNW_FLANK", "LNW_APPARENT")
        down, sideways = (f'AND({self.lnw}<>"",{self.vertical}="{answer}")' for answer in ("yes", "no"))
        self.impact_direct = self._one(
            "Dd = Ln,eq,w − ΔLw − ΔRw below", f'IF({down},{self.lnw}-{self.dlw}-{self.sep_receiving},"")'
        )

        def call(when: str, i: Area, j: Area, kij: Area, area: Area, n: int, layer: Area) -> str:
            return f'IF({when},LNW_FLANK({self.lnw},{i},{j},{kij},{area},{self.length[n]},{self.dlw},{layer}),"")'

        self.impact_df = self._flanks(
            "Df, flanks 1 to 4",
            lambda n: call(down, self.rw, self.flank_rw[n], self.k_df[n], self.area, n, self.receiving[n]),
        )
        floor, area = self.flank_rw[1], self.source_area[1]
        self.impact_sideways = [
            self._one("Ff, flank 1", call(sideways, floor, floor, self.k_ff[1], area, 1, self.receiving[1])),
            self._one("Fd, flank 1", call(sideways, floor, self.rw, self.k_fd[1], area, 1, self.sep_receiving)),
        ]
        every = Area(self.page.name, self.impact_direct.top, 2, self.impact_sideways[1].top, 5)
        ln = self._one("L′n,w", f'IF({self.lnw}="",NA(),LNW_APPARENT({every}))', "result")
        lnt = self._one("L′nT,w = L′n,w − 10 lg(0.032 V)", f"{ln}-10*LOG10(0.032*{self.volume})")
        self.page.template.may_be_unmeasured(ln.to(lnt))
        self.totals |= {"L'n,w": ln, "L'nT,w": lnt}

    def _din(self) -> None:
        step(self.page, "DIN 4109 Beiblatt 1, dB", "RW_FLANK_DIN")
        self._flank_columns()
        kind = self._flanks("Kind", lambda n: self._of_floor('"wall"', {1: '"floor"', 3: '"ceiling"'}.get(n, '"wall"')))
        wall, floor = DIN_REFERENCE_LENGTHS["wall"], DIN_REFERENCE_LENGTHS["floor"]
        l0 = self._flanks("l₀, m", lambda n: f'IF({kind[n]}="wall",{wall},{floor})')
        equal = {
            n: f"{self.paths['Ff'][n]}-10*LOG10({self.area}/10)+10*LOG10({self.length[n]}/{l0[n]})" for n in FLANKS
        }
        index = self._flanks("RL,w: yours, or the equal of Ff above", lambda n: _own_or(f"flank{n}_RLw", equal[n]))
        on_timber = self._flanks(
            "Passes a timber floor", lambda n: _yes_or_no(f"flank{n}_timber_floor", "yes", "no", blank_is_no=True)
        )
        calls = {n: f"RW_FLANK_DIN({index[n]},{self.area},{self.length[n]},{kind[n]})" for n in FLANKS}
        self.din = self._flanks("R′L,w", lambda n: f'IF({on_timber[n]}="yes",65,{calls[n]})')
        self.din_total = self._one("R′w", f"RW_APPARENT({self.direct},{self.din[1].to(self.din[4])})", "result")
