"""The sheets Laboratory, Junctions and In situ."""

from collections.abc import Callable

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.bands import FIRST_BAND_COLUMN, band_block, band_row, step
from xl_acoustics.workbooks.kit.page import GENERAL, HUNDREDTHS, TENTHS, THOUSANDTHS, WHOLE, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.parts import LABELS, PATHS, SEPARATING, SIDES, Parts, Path, Record

Rows = dict[str, Area]


class InSitu:
    def __init__(self, template: Template, parts: Parts) -> None:
        self.parts = parts
        self._laboratory(template.band_page("Laboratory", "Elements and layers as tested or calculated"))
        junctions = template.band_page("Junctions", "Junctions")
        in_situ = template.band_page("In situ", "Elements in the building")
        self._vibration_reduction(junctions)
        self._edge_absorption(junctions)
        self._losses(in_situ)
        self._reduction(in_situ)
        self._velocity_differences(template.band_page("Velocity", "Velocity level differences in the building"))

    def _each(
        self,
        page: Page,
        symbol: str,
        formula: Callable[[str, Record], str],
        unit: str = "dB",
        number_format: str = TENTHS,
    ) -> Rows:
        return {
            key: band_row(page, LABELS[key], symbol, formula(key, e), unit, number_format)
            for key, e in self.parts.elements.items()
        }

    def _laboratory_arguments(self, e: Record) -> str:
        return f"{e.plate},{self.parts.model},{e.mass},{e.role}"

    def _laboratory(self, page: Page) -> None:
        parts, labels = self.parts, list(LABELS.values())
        step(page, "Measured R of the elements that have one")
        measured = band_block(page, labels, "R", f'SPECTRUM_DATA({parts.column("data")},"R",spectra)')
        step(page, "Laboratory sound reduction index", "R_MASS")
        rows = dict(zip(LABELS, map(measured.row, range(len(labels))), strict=True))
        self.r_lab = self._each(
            page,
            "R",
            lambda key, e: f'IF({e.mass}="","",IF({e.data}="",R_MASS({self._laboratory_arguments(e)}),{rows[key]}))',
        )
        step(page, "Structural reverberation time in the laboratory", "TS_LAB")
        self.ts_lab = self._each(
            page,
            "Ts,lab",
            lambda _, e: f'IF({e.heavy}="yes",TS_LAB({self._laboratory_arguments(e)}),"")',
            "s",
            THOUSANDTHS,
        )
        page.new_printed_page()
        step(page, "Measured R for flanking, where it differs")
        flanking = band_block(page, labels, "R", f'SPECTRUM_DATA({parts.column("flanking_data")},"R flanking",spectra)')
        self._measured_flanking = dict(zip(LABELS, map(flanking.row, range(len(labels))), strict=True))
        step(page, "Improvement by the layers", "LAYER_DATA")
        faces = {f"sep_layer_{side}": f"Separating element, {side} side" for side in SIDES}
        faces |= {f"flank{n}_layer_{side}": LABELS[f"flank{n}_{side}"] for n in FLANKS for side in SIDES}
        self.delta_r = {
            name: band_row(page, label, "ΔR", f'LAYER_DATA({parts.read[name]},"dR",layers,spectra)')
            for name, label in faces.items()
        }

    def _vibration_reduction(self, page: Page) -> None:
        parts = self.parts
        step(page, "Paths that were measured or left out")
        self.measured: dict[Path, Area] = {}
        uses = {}
        for n in FLANKS:
            names = parts.read[f"flank{n}_Ff"].to(parts.read[f"flank{n}_Df"])
            block = page.array(
                page.at(FIRST_BAND_COLUMN - 1, len(THIRDS) + 1, 3), f"PATH_DATA({names},spectra)", number_format=TENTHS
            )
            for row, path in enumerate(path for path in PATHS if path.flank == n):
                page.put(page.at(1, 2), path.name)
                uses[path], self.measured[path] = block.cell(row), block.row(row).column(1, len(THIRDS))
                page.down()
        self.rules = parts.choose_path_rules(uses)
        step(page, "Vibration reduction index", "KIJ")
        self.kij: Rows = {}
        by_name = {path.name: path for path in PATHS}
        for name, arguments in parts.kij_arguments.items():
            formula = f"KIJ({','.join(str(arguments.column(at)) for at in range(4))})"
            if name in by_name:
                path = by_name[name]
                formula = f'IF({self.rules[path].use}="{rooms.KIJ}",{self.measured[path]},{formula})'
            self.kij[name] = band_row(
                page, name.replace("onward", "onward "), "Kij", f'IF({arguments.column(0)}="","",{formula})'
            )
        page.new_printed_page()
        step(page, "Outer leaves", "KIJ_OUTER_LEAF")
        self.kij_outer = {
            n: band_row(
                page, f"outer leaf {n}", "Kij", f'IF({leaf.counted}="yes",KIJ_OUTER_LEAF({leaf.inner},{leaf.outer}),"")'
            )
            for n, leaf in parts.outer_leaves.items()
        }

    def _edge_absorption(self, page: Page) -> None:
        fc = {key: e.fc_used for key, e in self.parts.elements.items()}

        def alpha(label: str, *neighbours: tuple[str, object]) -> Area:
            arguments = ",".join(f"{self.kij[path]},{frequency}" for path, frequency in neighbours)
            return band_row(page, label, "α", f"EDGE_ABSORPTION({arguments})", "", THOUSANDTHS)

        step(
            page,
            "Absorption at the junctions",
            "EDGE_ABSORPTION",
            note="A separating element that carries on counts twice.",
        )
        edges = [
            alpha(
                f"Separating element at flank {n}",
                (f"Fd{n}", fc[f"flank{n}_source"]),
                (f"Df{n}", fc[f"flank{n}_receiving"]),
                (f"onward{n}", fc[SEPARATING]),
            )
            for n in FLANKS
        ]
        self.alpha = {SEPARATING: edges[0].to(edges[-1])}
        for n in FLANKS:
            beyond = f'IF({self.parts.kij_arguments[f"onward{n}"].column(0)}="","",{fc[SEPARATING]})'
            for side, other, corner in (("source", "receiving", f"Fd{n}"), ("receiving", "source", f"Df{n}")):
                key = f"flank{n}_{side}"
                self.alpha[key] = alpha(
                    LABELS[key], (f"Ff{n}", fc[f"flank{n}_{other}"]), (corner, fc[SEPARATING]), (corner, beyond)
                )
        page.heading("Length of the separating element's edges")
        lengths = []
        for n in FLANKS:
            page.put(page.at(1), f"At flank {n}, m")
            lengths.append(
                page.formula(page.at(2), str(self.parts.elements[f"flank{n}_source"].length), number_format=GENERAL)
            )
            page.down()
        self._edge_lengths = lengths[0].to(lengths[-1])

    def _losses(self, page: Page) -> None:
        model = self.parts.model
        frequency = band_row(page, "Frequency of the model", "f", f"FREQUENCIES({model})", "Hz", WHOLE)
        step(page, "Radiation factor", "RADIATION_FACTOR")
        sigma = self._each(
            page,
            "σ",
            lambda _, e: f'IF({e.heavy}="yes",RADIATION_FACTOR({e.fc_used},{e.length},{e.width},{model}),"")',
            "",
            HUNDREDTHS,
        )

        def loss(key: str, e: Record) -> str:
            edges = f"{self._edge_lengths if key == SEPARATING else e.length},{self.alpha[key]},{e.other_edges}"
            return (
                f'IF({e.heavy}="yes",LOSS_FACTOR({e.eta},{e.mass},{e.fc_used},{sigma[key]},{e.area},{edges},'
                f'{model}),"")'
            )

        step(page, "Total loss factor", "LOSS_FACTOR")
        self.eta = eta = self._each(page, "η", loss, "", THOUSANDTHS)
        step(page, "Structural reverberation time", note="Ts = 2.2/(f η). Source: EN 12354-1 Annex C.")
        self.ts = self._each(
            page,
            "Ts,situ",
            lambda k, _: f"IF(ISNUMBER({eta[k]}),2.2/({frequency}*{eta[k]}),{eta[k]})",
            "s",
            THOUSANDTHS,
        )
        page.new_printed_page()
        step(page, "Equivalent absorption length", "ABSORPTION_LENGTH")
        self.a = self._each(
            page, "a", lambda k, e: f'IF({e.mass}="","",ABSORPTION_LENGTH({e.area},{self.ts[k]},{model}))', "m"
        )

    def _reduction(self, page: Page) -> None:
        def in_building(key: str, e: Record) -> str:
            own = f"R_OWN_SIZE({e.plate},{e.length},{e.width},{self.eta[key]},{self.parts.model},{e.mass},{e.role})"
            corrected = f"R_SITU({self.r_lab[key]},{self.ts[key]},{self.ts_lab[key]})"
            return f'IF({e.heavy}="no",{self.r_lab[key]},IF({e.own_size}="yes",{own},{corrected}))'

        def resonant(key: str, e: Record) -> str:
            leaf = (
                f'IF({e.data}="",R_MASS_RESONANT({self._laboratory_arguments(e)}),R_RESONANT({self.r_plain[key]},'
                f"{e.fc_used}))"
            )
            return f'IF({e.leaf}="yes",{leaf},{self.r_plain[key]})'

        step(
            page,
            "Sound reduction index",
            "R_SITU",
            note="The iso model works from the element's own size and η instead.",
        )
        self.r = self._each(page, "R,situ", in_building)
        step(
            page,
            "R for flanking impact paths",
            note="The measured R for flanking where there is one; otherwise R,situ.",
        )
        self.r_plain = self._each(
            page, "R", lambda k, e: f'IF({e.flanking_data}="",{self.r[k]},{self._measured_flanking[k]})'
        )
        page.new_printed_page()
        step(
            page,
            "R for flanking airborne paths",
            "R_RESONANT",
            note="Only a single light leaf differs from the step before.",
        )
        self.r_flanking = self._each(page, "R*", resonant)

    def _velocity_differences(self, page: Page) -> None:
        elements = self.parts.elements
        step(page, "Velocity level difference", "DV_SITU")
        self.dv: dict[Path, Area] = {}
        for path, rule in self.rules.items():
            kij = f'IF({rule.rule}="normalised",{self.measured[path]},{self.kij[path.name]})'
            sizes = (
                f"{self.length(path.flank)},{self.a[path.i]},{self.a[path.j]},{rule.rule},{elements[path.i].area},"
                f"{elements[path.j].area}"
            )
            self.dv[path] = band_row(page, path.name, "Dv", f'IF({rule.counted}="yes",DV_SITU({kij},{sizes}),"")')
        self.dv_outer = {}
        for n, leaf in self.parts.outer_leaves.items():
            call = (
                f"DV_SITU({self.kij_outer[n]},{self.length(n)},{self.a[f'flank{n}_source']},"
                f"{self.a[f'flank{n}_receiving']})"
            )
            self.dv_outer[n] = band_row(page, f"outer leaf {n}", "Dv", f'IF({leaf.counted}="yes",{call},"")')

    def length(self, flank: int) -> Area:
        return self.parts.elements[f"flank{flank}_source"].length
