"""What typed names and numbers stand for."""

from typing import Annotated, Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import NOT_MEASURED, THIRDS, Array
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.spectra import IMPROVEMENT, LEVEL
from xl_acoustics.cells.values import Grid, as_grid, flat, is_blank
from xl_acoustics.functions.arguments import WALL
from xl_acoustics.functions.registry import Arg, Example, at_500_hz, note, worksheet_function
from xl_acoustics.project.constructions import QUANTITY, Constructions, is_none

_NUMBER_KINDS = scalars.Choice({"decibels": scalars.DECIBELS, "length": scalars.LENGTH, "score": scalars.SCORE})
_TABLES = "The workbook's input tables"
ELEMENT_DATA_COLUMNS = (
    *("build", "density", "cl", "eta", "hollow", "thickness_mm", "mass"),
    *("leaf_mass", "second_mass", "cavity_mm", "fc", "data", "flanking_data"),
)

Name = Annotated[str, Arg("A name in the table, or none", read_name)]
Names = Annotated[
    list[str], Arg("One name or a column of them; a blank gives a blank row", lambda v: [*map(read_name, flat(v))])
]
Elements = Annotated[Any, Arg("The elements table, without its header", as_grid)]
Layers = Annotated[Any, Arg("The layers table, without its header", as_grid)]
Spectra = Annotated[Any, Arg("The table of pasted spectra, without its header", as_grid)]


@worksheet_function(
    "m = density × thickness unless given; tied leaves add the second leaf, or half of it in a flank",
    "NT TR 425 clauses 3.1 and 3.2",
    Example('"wall",{"wall","concrete",200}', "460", column=7),
)
def element_data(
    name: Name,
    elements: Elements,
    spectra: Spectra = None,
    place: Annotated[bool, Arg("separating unless given", scalars.Choice({"separating": True, "flank": False}))] = True,
) -> list[Any]:
    """An element as a row: build, density, cL, η, hollow, thickness, mass, leaf masses, cavity, fc, data names."""
    if is_none(name):
        return [None] * len(ELEMENT_DATA_COLUMNS)
    with reading("name"):
        element = Constructions(elements, None, spectra).element(name)
    material = element.material
    return [
        element.build,
        *(
            (material.density, material.cl, material.eta, "yes" if material.hollow else "no")
            if material
            else [None] * 4
        ),
        element.thickness and element.thickness * 1000,
        element.mass_as(place),
        element.mass,
        element.second_mass or None,
        element.cavity and element.cavity * 1000,
        element.fc,
        element.data_name,
        None if element.r_flanking is None else element.data_name,
    ]


@worksheet_function(
    "As DR_LINING, DL_FLOATING or the layer's data. A screed's ΔR is its ΔL, a covering's is 0, and ΔLd is "
    "ΔR unless given",
    "NT TR 425 eq. 2.14 and 3.3; ISO 12354-2 Annex C",
    at_500_hz('"screed","dL",{"screed","wet screed",73.5,"",8}', "29.3"),
)
def layer_data(
    name: Name,
    quantity: Annotated[str, Arg("Quantity", scalars.Choice({"dR": "delta_r", "dL": "delta_l", "dLd": "delta_ld"}))],
    layers: Layers = None,
    spectra: Spectra = None,
) -> Array:
    """The improvement by a layer of the table, the catalogue or the pasted spectra; n/a where it has none, dB."""
    with reading("name"):
        layer = Constructions(None, layers, spectra).layer(name)
    note(lambda: f"'{layer.name}' is of type {layer.kind}")
    return getattr(layer, quantity).copy()


@worksheet_function("As pasted, or as in the catalogue", _TABLES, at_500_hz('"floor-timber","Ln"', "82"))
def spectrum_data(
    names: Names, quantity: Annotated[str, Arg("Quantity", QUANTITY)], spectra: Spectra = None
) -> list[list[Any]]:
    """Pasted or catalogue spectra by name, a row each; n/a where a name lacks the quantity."""
    constructions = Constructions(None, None, spectra)
    with reading("names"):
        found = [constructions.measured(name).get(quantity, NOT_MEASURED) if name else None for name in names]
    return [[None] * len(THIRDS) if row is None else row.tolist() for row in found]


@worksheet_function("As pasted", _TABLES, Example('"left out"', "left out"))
def path_data(names: Names, spectra: Spectra = None) -> list[list[Any]]:
    """For each flanking path: calculated, left out, or the measured quantity (Kij, Dv,ij,n, Dn,f) and its 21 bands."""
    constructions = Constructions(None, None, spectra)
    with reading("names"):
        paths = [constructions.path(name) for name in names]
    unmeasured = (rooms.CALCULATED, rooms.LEFT_OUT)
    return [[path.kind, *([None] * len(THIRDS) if path.kind in unmeasured else path.values.tolist())] for path in paths]


@worksheet_function("Text is read with a decimal point or comma", "This add-in", Example('"4,5"', "4.5"))
def numbers_read(
    cells: Annotated[Grid, Arg("Typed numbers", as_grid)],
    kind: Annotated[scalars.Number, Arg("Sets the limits, decibels unless given", _NUMBER_KINDS)] = scalars.DECIBELS,
) -> Grid:
    """Cells as numbers, so that plain formulas can use them. A blank stays blank, except where a length is needed."""
    with reading("cells"):
        return [
            [None if is_blank(cell) and kind is not scalars.LENGTH else kind(cell) for cell in row] for row in cells
        ]


@worksheet_function(
    "Blanks become n/a, and so do zeros at the ends unless it is an improvement", "This add-in", at_500_hz(WALL, "44")
)
def spectrum_read(
    spectrum: Annotated[Grid, Arg("A typed or pasted spectrum, dB", as_grid)],
    improvement: Annotated[bool, Arg("Whether 0 is a value, no unless given", scalars.FLAG)] = False,
) -> Array:
    """A spectrum as the other functions read it: a row of 21."""
    with reading("spectrum"):
        return (IMPROVEMENT if improvement else LEVEL)(spectrum)
