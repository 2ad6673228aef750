"""The sheets As read and Parts: the inputs in standard form, and the single numbers of each element and path."""

from dataclasses import dataclass

from xl_acoustics.calc import junctions, rooms
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, INSERTS
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions.lookups import ELEMENT_DATA_COLUMNS
from xl_acoustics.project.pair_inputs import FIELDS
from xl_acoustics.workbooks.kit.bands import step
from xl_acoustics.workbooks.kit.closing import guarded
from xl_acoustics.workbooks.kit.page import GENERAL, HUNDREDTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

WHOLE_PAIR = "pair_fields,pair_entered,elements,layers,spectra"
SIDES = ("source", "receiving")
SEPARATING = "sep"
LABELS = {SEPARATING: "Separating element"} | {
    f"flank{n}_{side}": f"Flank {n}, {side} room" for n in FLANKS for side in SIDES
}
_ELEMENT_TITLES = (
    *("Element", "Name", "Build", "Density, kg/m³", "cL, m/s", "η internal", "Hollow", "Thickness, mm", "m, kg/m²"),
    *("Leaf, kg/m²", "Second leaf", "Cavity, mm", "Given fc, Hz", "Measured R", "Measured R flanking"),
)


class Record:
    """A row of cells, by column."""

    def __init__(self, cells: dict[str, Area]) -> None:
        self.cells = cells

    def __getattr__(self, column: str) -> Area:
        return self.cells[column]

    @property
    def plate(self) -> str:
        """The first two arguments of the element functions."""
        return f"{self.density.to(self.hollow)},{self.thickness_mm}"


@dataclass(frozen=True)
class Path:
    flank: int
    kind: str

    @property
    def name(self) -> str:
        return f"{self.kind}{self.flank}"

    @property
    def i(self) -> str:
        return SEPARATING if self.kind == "Df" else f"flank{self.flank}_source"

    @property
    def j(self) -> str:
        return SEPARATING if self.kind == "Fd" else f"flank{self.flank}_receiving"

    def face(self, side: str) -> str:
        """The input that names the layer where the path starts or ends."""
        element = self.i if side == "source" else self.j
        return f"sep_layer_{side}" if element == SEPARATING else f"flank{self.flank}_layer_{side}"


PATHS = [Path(n, kind) for n in FLANKS for kind in FLANK_PATHS]


def yes_if(condition: str) -> str:
    return f'IF({condition},"yes","no")'


def record_row(page: Page, label: str, formulas: dict[str, tuple[str, str]]) -> dict[str, Area]:
    """A row of named formulas with their number formats; one may use an earlier one as {name}."""
    page.put(page.at(1), label)
    cells: dict[str, Area] = {}
    for column, (name, (formula, number_format)) in enumerate(formulas.items(), 2):
        cells[name] = page.formula(page.at(column), formula.format(**cells), number_format=number_format)
    page.down()
    return cells


class Parts:
    def __init__(self, template: Template) -> None:
        self._read_inputs(template)
        self.model, self.direction = "used_model", "used_direction"
        self.page = template.page("Parts", "Elements and paths: single numbers", (24, 20, 15, *[9.5] * 10, 14, 14))
        self.elements = self._describe_elements()
        self._place_elements()
        self.area = self.elements[SEPARATING].area
        self.page.new_printed_page()
        self.kij_arguments = self._turn_junctions()
        self.outer_leaves = self._find_outer_leaves()

    def _read_inputs(self, template: Template) -> None:
        page = template.page("As read", "The inputs as they are read", (46, 23, 24, 24), one_page=True)
        page.note(
            "All workings start from the last column. While any input is wrong it holds errors, so no rating "
            "can result."
        )
        page.columns(["Input", "Defined name", "Entered", "As read"], left=2)
        page.sheet.freeze_panes, page.sheet.print_title_rows = f"A{page.row}", "2:4"
        table = page.at(2, 3, len(FIELDS))
        template.define("pair_fields", table.column(0))
        template.define("pair_entered", table.column(1))
        page.array(table.column(2), f"PAIR_INPUTS({WHOLE_PAIR})")
        self.read = {name: table.cell(row, 2) for row, name in enumerate(FIELDS)}
        for name, spec in FIELDS.items():
            page.put(page.at(1), spec.label)
            page.put(page.at(2), name)
            page.formula(page.at(3), guarded(name))
            page.down()
        template.define("used_model", self.read["model"])
        template.define("used_direction", self.read["direction"])

    def _describe_elements(self) -> dict[str, Record]:
        page = self.page
        step(page, "What the elements are", "ELEMENT_DATA")
        page.columns(_ELEMENT_TITLES)
        records = {}
        for key, label in LABELS.items():
            page.put(page.at(1), label)
            name = page.formula(page.at(2), str(self.read["sep_element" if key == SEPARATING else key]))
            place = "separating" if key == SEPARATING else "flank"
            row = page.array(page.at(3, len(ELEMENT_DATA_COLUMNS)), f'ELEMENT_DATA({name},elements,spectra,"{place}")')
            records[key] = Record(
                {"name": name} | {column: row.column(at) for at, column in enumerate(ELEMENT_DATA_COLUMNS)}
            )
            page.down()
        return records

    def _place_elements(self) -> None:
        page, read = self.page, self.read
        step(
            page,
            "Where they stand",
            "CRITICAL_FREQUENCY",
            note="Other edges = length · α far + width · (α of both sides).",
        )
        flags = ("Damped by edges", "Own size (iso)", "Single light leaf")
        page.columns(["Element", "Role", "fc, Hz", "Length, m", "Width, m", "S, m²", "Other edges, m", *flags])
        own_size = next(name for name, model in MODELS.items() if model.own_size_in_situ)
        for key, e in self.elements.items():
            n = None if key == SEPARATING else int(key[5])
            roles = ['"slab"' if rooms.is_slab(way, n) else '"wall"' for way in rooms.DIRECTIONS]
            far, side1, side2 = (read.get(f"flank{n}_alpha_{edge}") for edge in ("far", "side1", "side2"))
            heavy = ",".join(f'{e.build}="{build}"' for build in (rooms.HEAVY, rooms.TIED, rooms.UNTIED))
            formulas = {
                "role": (f'IF({self.direction}="vertical",{",".join(roles)})', GENERAL),
                "fc_used": (f'IF({e.cl}="",{e.fc},CRITICAL_FREQUENCY({e.plate},{self.model}))', TENTHS),
                "length": (str(read["sep_width" if n in (2, 4) else "sep_length"]), HUNDREDTHS),
                "width": (str(read[f"{key[7:]}_depth" if n else "sep_width"]), HUNDREDTHS),
                "area": ("{length}*{width}", HUNDREDTHS),
                "other_edges": (f"{{length}}*{far}+{{width}}*({side1}+{side2})" if n else '""', HUNDREDTHS),
                "heavy": (yes_if(f"OR({heavy})"), GENERAL),
                "own_size": (yes_if(f'AND({self.model}="{own_size}",{{heavy}}="yes",{e.data}="")'), GENERAL),
                "leaf": (yes_if(f'OR({e.build}="{rooms.LIGHT_LEAF}",{e.fc}<>"")'), GENERAL),
            }
            e.cells |= record_row(page, LABELS[key], formulas)
        openings = ",".join(str(read[f"opening{n}_area"]) for n in INSERTS)
        net = {"area": (f"{self.elements[SEPARATING].area}-SUM({openings})", HUNDREDTHS)}
        self.net_area = record_row(page, "Ss less its openings, m²", net)["area"]

    def _turn_junctions(self) -> dict[str, Area]:
        page, arguments = self.page, {}
        step(
            page,
            "The paths over each junction",
            "JUNCTION_PATHS",
            note="Onward is along the separating element, past the flank.",
        )
        page.columns(["Path", "Junction type", "Way", "m_i, kg/m²", "m_perp, kg/m²"])
        for n in FLANKS:
            masses = ",".join(
                str(self.elements[key].mass) for key in (SEPARATING, f"flank{n}_source", f"flank{n}_receiving")
            )
            block = page.array(page.at(2, 4, 4), f"JUNCTION_PATHS({self.read[f'flank{n}_junction']},{masses})")
            for row, kind in enumerate(junctions.JUNCTION_PATHS):
                page.put(page.at(1), f"Flank {n}, {kind}")
                arguments[f"{kind}{n}"] = block.row(row)
                page.down()
        return arguments

    def _find_outer_leaves(self) -> dict[int, Record]:
        page, leaves = self.page, {}
        page.heading("Outer leaves of tied flanks")
        page.columns(["Flank", "Is a path", "Inner leaf, kg/m²", "Outer leaf"])
        for n in FLANKS:
            one, other = (self.elements[f"flank{n}_{side}"] for side in SIDES)
            tied = f'{one.build}="{rooms.TIED}",{other.build}="{rooms.TIED}",{self.read[f"flank{n}_outer_leaf"]}="yes"'
            formulas = {
                "counted": (yes_if(f"AND({tied})"), GENERAL),
                "inner": (f'IF({{counted}}="yes",({one.leaf_mass}+{other.leaf_mass})/2,"")', TENTHS),
                "outer": (f'IF({{counted}}="yes",({one.second_mass}+{other.second_mass})/2,"")', TENTHS),
            }
            leaves[n] = Record(record_row(page, f"Flank {n}", formulas))
        return leaves

    def choose_path_rules(self, uses: dict[Path, Area]) -> dict[Path, Record]:
        page, rules = self.page, {}
        page.new_printed_page()
        page.heading("How each flanking path is calculated")
        page.columns(["Path", "From", "Rule for Dv", "Counted"])
        for path in PATHS:
            heavy = f'AND({self.elements[path.i].heavy}="yes",{self.elements[path.j].heavy}="yes")'
            exists = f'{self.kij_arguments[path.name].column(0)}<>""'
            formulas = {
                "use": (str(uses[path]), GENERAL),
                "rule": (f'IF({{use}}="{rooms.DV_N}","normalised",IF({heavy},"heavy","light"))', GENERAL),
                "counted": (yes_if(f'AND({exists},{{use}}<>"{rooms.LEFT_OUT}")'), GENERAL),
            }
            rules[path] = Record(record_row(page, path.name, formulas))
        return rules

    def choose_floor(self) -> Record:
        page = self.page
        page.heading(
            "The floor under the tapping machine",
            "The separating element if vertical; else flank 1 in the source room.",
        )
        above, beside = self.elements[SEPARATING], self.elements["flank1_source"]
        page.columns(_ELEMENT_TITLES)
        page.put(page.at(1), "Floor")
        whole = [record.name.to(record.flanking_data) for record in (above, beside)]
        row = page.array(page.at(2, whole[0].width), self.by_direction(*whole))
        page.down()
        page.columns(["", "Layer on it", "Damped by edges", "Own size (iso)", "Length, m", "Width, m"])
        formulas = {
            "layer": (self.by_direction(self.read["sep_layer_source"], self.read["flank1_layer_source"]), GENERAL)
        }
        for column in ("heavy", "own_size", "length", "width"):
            formulas[column] = (self.by_direction(above.cells[column], beside.cells[column]), GENERAL)
        described = {column: row.column(at) for at, column in enumerate(("name", *ELEMENT_DATA_COLUMNS))}
        return Record(described | record_row(page, "Floor", formulas))

    def by_direction(self, vertical: Area, horizontal: Area) -> str:
        return f'IF({self.direction}="vertical",{vertical},{horizontal})'

    def column(self, name: str) -> Area:
        """One column of the elements, over all nine."""
        first, *_, last = self.elements.values()
        return first.cells[name].to(last.cells[name])
