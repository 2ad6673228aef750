"""The Checks sheet: input problems in words, and one band again in plain formulas."""

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.cells.scalars import one_of
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.closing import Checks, check_call, guarded
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.verdicts import REQUIREMENT_CALL
from xl_acoustics.workbooks.room_pair.design import GAINS_CALL
from xl_acoustics.workbooks.room_pair.in_situ import InSitu
from xl_acoustics.workbooks.room_pair.parts import PATHS, SEPARATING, Parts, Path
from xl_acoustics.workbooks.room_pair.paths import IMPACT_FLANKING, Airborne, Impact

_TERMS = 5


def checks_page(template: Template, parts: Parts, situ: InSitu, airborne: Airborne, impact: Impact) -> Area:
    checks = Checks(template, (14, 84, *[8] * (_TERMS + 3)))
    page = checks.page
    checks.add("Requirement", check_call(REQUIREMENT_CALL))
    checks.add(
        "Design help", check_call(GAINS_CALL, f"AND(ISNUMBER({parts.area}),ISERROR(result_best_change))"), lines=1
    )
    agreement = page.at(1)
    page.down()
    tables = ",".join(map(guarded, ("elements", "layers", "spectra")))
    checks.add_list(f"PAIR_CHECKS(pair_fields,pair_entered,{tables})")
    findings = checks.close()
    page.sheet.page_setup.fitToHeight = 0
    page.new_printed_page()
    rework = _Rework(page, parts, situ)
    differences = rework.airborne(airborne).to(rework.impact(impact))
    page.row = agreement.top
    differs = f"MAX(MAX({differences}),-MIN({differences}))>0.001"
    wrong = "Error: plain formulas and the add-in disagree; see the end of this sheet"
    verdict = f'IF({differs},"{wrong}","ok: plain formulas, further down this sheet, agree with the add-in")'
    checks.add(
        "One band again",
        f'IF(ISNUMBER({parts.area}),{verdict},"Not possible until the inputs are right")',
        lines=1,
    )
    return findings


class _Rework:
    """Each path as a sum of terms, from the elements' in-situ values and Kij."""

    def __init__(self, page: Page, parts: Parts, situ: InSitu) -> None:
        self.page, self.parts, self.situ = page, parts, situ
        page.heading("One band worked again in plain formulas")
        page.put(page.at(1), "Band, Hz")
        page.input(page.at(2), "check_band", one_of(map(str, THIRDS)), "input text")
        page.down()
        page.put(page.at(1), "Its column")
        header = Area("Airborne", 3, 4, 3, 3 + len(THIRDS))
        page.template.define("check_column", page.formula(page.at(2), f"MATCH(VALUE(check_band),{header},0)", "label"))
        page.down()

    @staticmethod
    def _at(row: Area) -> str:
        return f"INDEX({row},check_column)"

    def _row(self, name: str, words: str, terms: list[str | None], add_in: Area) -> Area:
        page = self.page
        page.put(page.at(1), name)
        page.put(page.at(2), words, "note")
        cells = page.at(3, _TERMS)
        theirs = page.formula(page.at(4 + _TERMS), self._at(add_in), number_format=HUNDREDTHS)
        page.style(cells, "value")
        for column, term in enumerate(terms):
            if term:
                page.formula(cells.column(column), f'IF(ISNUMBER({theirs}),{term},"")', number_format=HUNDREDTHS)
        return self._compare(f"SUM({cells})", theirs)

    def _compare(self, formula: str, theirs: Area, is_total: bool = False) -> Area:
        page = self.page
        write, style = (page.array, "result") if is_total else (page.formula, "value")
        ours = write(page.at(3 + _TERMS), f'IF(ISNUMBER({theirs}),{formula},"")', style, HUNDREDTHS)
        page.formula(
            page.at(5 + _TERMS), f'IF(ISNUMBER({theirs}),ROUND({ours}-{theirs},6),"")', number_format=HUNDREDTHS
        )
        page.down()
        return ours

    def _total(self, name: str, words: str, paths: list[Area], sign: str, add_in: Area) -> Area:
        page = self.page
        page.put(page.at(1), name)
        page.put(page.at(2), words, "note")
        theirs = page.formula(page.at(4 + _TERMS), self._at(add_in), "result", HUNDREDTHS)
        column = paths[0].to(paths[-1])
        self._compare(f"{sign}10*LOG10(SUM(IF(ISNUMBER({column}),10^({sign}{column}/10),0)))", theirs, is_total=True)
        return Area(page.name, column.top, 5 + _TERMS, theirs.top, 5 + _TERMS)

    def _dv(self, path: Path) -> str:
        situ, rule = self.situ, self.situ.rules[path]
        length, area_i, area_j = situ.length(path.flank), *(self.parts.elements[key].area for key in (path.i, path.j))
        kij = self._at(situ.kij[path.name])
        bounded = f'IF({rule.rule}="light",MAX({kij},10*LOG10({length}*(1/{area_i}+1/{area_j}))),{kij})'
        normalised = f"{self._at(situ.measured[path])}-10*LOG10({length}/SQRT({area_i}*{area_j}))"
        return f'IF({rule.rule}="normalised",{normalised},{self._from_kij(bounded, path)})'

    def _from_kij(self, kij: str, path: Path) -> str:
        a_i, a_j = (self._at(self.situ.a[key]) for key in (path.i, path.j))
        return f"MAX(0,{kij}-10*LOG10({self.situ.length(path.flank)}/SQRT({a_i}*{a_j})))"

    def _flanking_terms(self, path: Path, dv: str) -> list[str]:
        situ, at = self.situ, self._at
        area_i, area_j = (self.parts.elements[key].area for key in (path.i, path.j))
        return [
            f"({at(situ.r_flanking[path.i])}+{at(situ.r_flanking[path.j])})/2",
            at(situ.delta_r[path.face("source")]),
            at(situ.delta_r[path.face("receiving")]),
            dv,
            f"10*LOG10({self.parts.area}/SQRT({area_i}*{area_j}))",
        ]

    def airborne(self, workings: Airborne) -> Area:
        parts, situ, at, rows = self.parts, self.situ, self._at, workings.paths.rows
        read, area = parts.read, parts.area
        self.page.columns(
            ["Airborne", "The terms are added", "R", "ΔR i", "ΔR j", "Dv", "Areas", "Plain", "Add-in", "Difference"],
            left=2,
        )
        direct = [
            at(situ.r[SEPARATING]),
            *(at(situ.delta_r[f"sep_layer_{side}"]) for side in ("source", "receiving")),
            f"N({at(workings.double)})",
        ]
        terms = [
            f'IF({read["sep_measured"]}="",{term},{0 if place else at(workings.measured)})'
            for place, term in enumerate(direct)
        ]
        words = "R,situ + ΔR + ΔR + the gain of an untied second leaf + 10 lg(Ss/S without openings)"
        sums = [self._row("Dd", words, [*terms, f"10*LOG10({area}/{parts.net_area})"], rows["Dd"])]
        words = "(Ri + Rj)/2 + ΔRi + ΔRj + [Kij − 10 lg(l/√(ai aj))] + 10 lg(Ss/√(Si Sj))"
        for path in PATHS:
            lengths = f"{read[f'flank{path.flank}_lab_length']}/(10*{situ.length(path.flank)})"
            tested = [at(situ.measured[path]), "0", "0", "0", f"10*LOG10({area}*{lengths})"]
            both = zip(tested, self._flanking_terms(path, self._dv(path)), strict=True)
            chosen = [f'IF({situ.rules[path].use}="{rooms.DN_F}",{one},{other})' for one, other in both]
            sums.append(self._row(path.name, words, [*chosen], rows[path.name]))
        for n in FLANKS:
            path = Path(n, "Ff")
            terms = self._flanking_terms(path, self._from_kij(at(situ.kij_outer[n]), path))
            sums.append(self._row(f"outer leaf {n}", words, [*terms], rows[f"outer leaf {n}"]))
        for kind, spectra, words in (
            ("opening", workings.openings, "R + 10 lg(Ss/S)"),
            ("vent", workings.vents, "Dn + 10 lg(Ss/(10 n))"),
        ):
            for n in INSERTS:
                part = read[f"opening{n}_area"] if kind == "opening" else f"(10*{read[f'vent{n}_count']})"
                sums.append(
                    self._row(
                        f"{kind} {n}",
                        words,
                        [at(spectra[n]), None, None, None, f"10*LOG10({area}/{part})"],
                        rows[f"{kind} {n}"],
                    )
                )
        return self._total("R′", "−10 lg Σ 10^(−R/10)", sums, "-", workings.total)

    def impact(self, workings: Impact) -> Area:
        situ, at, rows = self.situ, self._at, workings.paths.rows
        self.page.columns(
            ["Impact", "The terms are added", "Ln − ΔL", "R", "−ΔR j", "−Dv", "Areas", "Plain", "Add-in", "Difference"],
            left=2,
        )
        covered = f"{at(workings.ln)}-{at(workings.delta_l)}"
        sums = [self._row("Dd", "Ln,situ − ΔL − ΔLd", [covered, None, f"-{at(workings.delta_ld)}"], rows["Dd"])]
        for path in IMPACT_FLANKING:
            area_i, area_j = (self.parts.elements[key].area for key in (path.i, path.j))
            terms = [
                covered,
                f"({at(situ.r_plain[path.i])}-{at(situ.r_plain[path.j])})/2",
                f"-{at(situ.delta_r[path.face('receiving')])}",
                f"-{self._dv(path)}",
                f"-5*LOG10({area_i}/{area_j})",
            ]
            sums.append(
                self._row(path.name, "Ln,situ − ΔL + (Ri − Rj)/2 − ΔRj − Dv − 5 lg(Si/Sj)", [*terms], rows[path.name])
            )
        return self._total("L′n", "10 lg Σ 10^(Ln/10)", sums, "", workings.total)
