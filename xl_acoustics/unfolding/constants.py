"""The figures that an unfolded copy names: those in `data/constants.csv`, and the tabled curves."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import is_dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from xl_acoustics import calc, data, functions
from xl_acoustics.calc import facades, layers, ratings, residents
from xl_acoustics.calc.bands import EXACT, NOMINAL, OCTAVES, THIRDS, Array
from xl_acoustics.calc.facades import OCTAVE_PLACES
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Material
from xl_acoustics.functions.registry import Parameter
from xl_acoustics.project import constructions
from xl_acoustics.unfolding.expressions import CELL, CONSTANT, NO_BAND, Expression, Label, Step
from xl_acoustics.unfolding.naming import modules_of
from xl_acoustics.unfolding.symbols import Recorder, Symbol

LISTED = {
    row["figure"]: Label(row["symbol"], row["words"], row["source"], row["name"]) for row in data.table("constants")
}
_SOURCES = {row["material"]: row["source"] for row in data.table("materials")}
UNKNOWN_CURVE = Label("table", "Tabled for this step", name="table")
# The ratings also run on plain numbers while a call is traced, so these are known by their values.
_GUARDS = {
    ratings.FLOAT_NOISE: LISTED["guard"],
    ratings.FLOAT_NOISE / ratings.TENTHS: LISTED["guard of tenths"],
    ratings.HALF_UP: LISTED["half up"],
}


class _Curve(NamedTuple):
    label: Label
    values: Array  # in the 21 bands


def _as_name(words: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", words).strip("_")


def _curve(name: str, words: str, source: str, values: Array) -> _Curve:
    if len(values) == len(OCTAVES):
        values, octaves = np.full(len(THIRDS), np.nan), values
        values[OCTAVE_PLACES] = octaves
    return _Curve(Label(_as_name(name), words, source, _as_name(name)), values)


@cache
def _curves() -> list[_Curve]:
    octaves = np.zeros(len(OCTAVES))
    contours = {
        "ISO 717-1": ratings.AIRBORNE,
        "ISO 717-2": ratings.IMPACT,
        "ISO 717-1 in octaves": ratings.airborne_contour(octaves),
        "ISO 717-2 in octaves": ratings.impact_contour(octaves),
        "ASTM E413": ratings.STC,
        "ASTM E989": ratings.IIC,
    }
    relative = [
        _curve(f"ref {name}", f"Reference curve of {name}, less its value at 500 Hz, dB", it.source, it.relative)
        for name, it in (contours | residents.CONTOURS).items()
    ]
    tabled = [
        _curve(name, f"{name[0].upper()}{name[1:]}, dB", row["source"], np.array(data.band_values(row)))
        for row in data.table("curves")
        for name in [row["curve"]]
    ]
    centres = [_Curve(LISTED["exact centres"], EXACT), _Curve(LISTED["nominal centres"], NOMINAL)]
    return [*centres, *relative, *tabled, _Curve(LISTED["A-weighting"], facades.a_weighting(NOMINAL))]


def _known_curve(values: Array, bands: Sequence[int]) -> _Curve | None:
    """The curve that has these values in these bands. Two standards may table the same, so its own array goes first."""
    if NO_BAND in bands:
        return None
    curves = sorted(_curves(), key=lambda curve: curve.values is not values)
    given = ~np.isnan(values)
    return next((it for it in curves if np.array_equal(it.values[list(bands)][given], values[given])), None)


def _row(label: Label, figures: Sequence[float], bands: Sequence[int]) -> Array:
    """Each cell has a name of its own, since not every program takes a named row band by band."""
    row: list[Any] = []
    step = Step(label, row)
    for place, (figure, band) in enumerate(zip(figures, bands, strict=True), 1):
        suffix = f"_{THIRDS[band]}Hz" if band != NO_BAND else f"_{place}" if len(figures) > 1 else ""
        constant = Expression(CONSTANT, band=band, known=float(figure), symbol=label.symbol, step=step, is_fixed=True)
        constant.name = label.name + suffix
        row.append(None if np.isnan(figure) else constant)
    return np.array(row, dtype=object)


class Constants:
    """Makes each named figure once."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._rows: dict[Label, Array] = {}
        self._of_functions: dict[tuple[Any, ...], Array] = {}
        self._in_modules = list(self._module_figures())

    def _once(self, label: Label, figures: Sequence[float], bands: Sequence[int]) -> Array:
        if label not in self._rows:
            self._rows[label] = _row(label, figures, bands)
        return self._rows[label]

    def _single(self, label: Label, figure: float) -> Symbol:
        return Symbol(self._recorder, self._once(label, [figure], [NO_BAND])[0])

    def guard(self, figure: float) -> Any:
        """The figure, with a name if it is a guard against rounding errors."""
        return self._single(_GUARDS[figure], figure) if figure in _GUARDS else figure

    def written(self, figure: float, parameter: Parameter) -> Symbol:
        """A number that stands in the call itself."""
        name = _as_name(f"{parameter.name} {figure!r}".removesuffix(".0").replace("-", "minus "))
        return self._single(
            Label(name, f"The argument {parameter.name}", "As written in the workbook's formula", name), figure
        )

    def counts(self, count: int) -> Array:
        """1, 2, 3 and so on."""
        return self._once(LISTED["count"], range(1, len(THIRDS) + 1), [NO_BAND] * len(THIRDS))[:count]

    def curve(self, values: Array, bands: Sequence[int], function: str = "") -> Array:
        """The cells of a tabled curve in these bands. Any other row of figures is that worksheet function's own."""
        if known := _known_curve(values, bands):
            cells = self._once(known.label, known.values.tolist(), range(len(THIRDS)))[list(bands)]
            return np.where(np.isnan(values), np.array(None), cells)
        key = (function, values.tobytes(), *bands)
        if key not in self._of_functions:
            label, number = LISTED.get(function, UNKNOWN_CURVE), len(self._of_functions) + 1
            label = label._replace(symbol=f"{label.name}_{number}", name=f"{label.name}_{number}")
            self._of_functions[key] = _row(label, values.tolist(), bands)
        return self._of_functions[key]

    def _spectrum(self, values: Array) -> Any:
        return Symbol(self._recorder, self.curve(values, range(len(THIRDS))))

    def in_argument(self, argument: Any) -> Any:
        """A model, a published material or a published line, with symbols for its figures. Any other stays as it is."""
        if isinstance(argument, Model):
            model = replace(argument, frequencies=self._spectrum(argument.frequencies))
            return replace(model, **self._fields(argument, "Model", argument.name, argument.source))
        if isinstance(argument, Material) and argument.name:
            return replace(argument, **self._fields(argument, "Material", argument.name, _SOURCES[argument.name]))
        if isinstance(argument, Material):
            _tell_apart(argument)
        for name, line in residents.SCORE_LINES.items():
            if argument is line:
                return line._replace(**self._fields(line, "ScoreLine", name))
        return argument

    def _fields(self, owner: Any, kind: str, name: str = "", source: str = "") -> dict[str, Any]:
        """Its listed fields. A 0 or an infinity stands for a rule that it lacks, and stays out of the formulas."""

        def named(key: str, figure: float | None) -> Any:
            if not figure or np.isinf(figure):
                return figure
            label = LISTED[key]
            if name:
                label = label._replace(words=f"{label.words} ({name})", name=f"{label.name}_of_{_as_name(name)}")
            return self._single(label._replace(source=label.source or source), figure)

        fields = {}
        for field in _fields_of(kind):
            value = getattr(owner, field)
            if not isinstance(value, tuple):
                fields[field] = named(f"{kind}.{field}", value)
            elif len(set(value)) > 1 or field.endswith("opening"):  # a range of no width is no rule either
                fields[field] = tuple(named(f"{kind}.{field}:{at}", each) for at, each in enumerate(value))
        return fields

    def _module_figures(self) -> Iterator[tuple[Any, str, Any]]:
        """Each module that has a listed figure, the figure's name there, and what stands for it."""
        yield layers, "EXACT", self._spectrum(EXACT)
        for module in (layers, functions.junctions):
            yield module, "NOMINAL", self._spectrum(NOMINAL)
        for name in ("BASIC_ELEMENTS", "REFERENCE_FLOORS"):
            yield functions.ratings, name, {key: self._spectrum(row) for key, row in getattr(ratings, name).items()}
        yield constructions, "_MATERIALS", {key: self.in_argument(it) for key, it in constructions._MATERIALS.items()}
        names = {key.partition(".")[0] for key in LISTED if key.partition(".")[0].isupper()} - set(functions.REGISTRY)
        for module in (*modules_of(calc), *modules_of(functions)):
            for name in names & set(vars(module)):
                value: Any = getattr(module, name)
                if is_dataclass(type(value)):
                    yield module, name, replace(value, **self._fields(value, name))
                else:
                    yield module, name, self._single(LISTED[name], value)

    @contextmanager
    def in_modules(self) -> Iterator[None]:
        """Python would fold these into the figures around them, so they are symbols for the time being."""
        before = [(module, name, getattr(module, name)) for module, name, _ in self._in_modules]
        try:
            for module, name, symbol in self._in_modules:
                setattr(module, name, symbol)
            yield
        finally:
            for module, name, value in before:
                setattr(module, name, value)


def _tell_apart(material: Material) -> None:
    """Where its figures are cells of one range, equations call each by its symbol, and not all by that range's name."""
    for field in _fields_of("Material"):
        if isinstance(figure := getattr(material, field), Symbol):
            leaf = figure.expressions.item()
            if leaf.op == CELL and not leaf.name:
                leaf.symbol = f"{LISTED[f'Material.{field}'].symbol}[{leaf.cell}]"


@cache
def _fields_of(kind: str) -> list[str]:
    keys = (key.removeprefix(f"{kind}.") for key in LISTED if key.startswith(f"{kind}."))
    return list(dict.fromkeys(key.partition(":")[0] for key in keys))
