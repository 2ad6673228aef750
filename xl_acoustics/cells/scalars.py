"""Readers of single values: numbers within limits, choices, flags and names."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import astuple, dataclass, field
from typing import Any, Generic, TypeVar

from xl_acoustics.calc.symbolic import Symbolic
from xl_acoustics.cells.text import DIGIT_SEPARATOR, name_key, near_miss, number_readings, shown, unknown_name
from xl_acoustics.cells.values import is_blank, single
from xl_acoustics.errors import InputError, MissingInputError

_T = TypeVar("_T")


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Put this place in front of any InputError that is raised meanwhile."""
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


@dataclass(frozen=True)
class Number:
    """Reads a number within limits, also from text."""

    lowest: float
    highest: float
    unit: str = ""
    too_low: str = ""  # the likely mistake behind a small positive value
    too_high: str = ""
    whole: bool = False

    @property
    def accepts(self) -> str:
        """Return in words what it takes."""
        return f"{self.lowest:g} to {self.highest:g} {self.unit}".strip()

    def __call__(self, value: Any) -> float:
        """Return the cell's number. Raise InputError if it is none, or is out of range."""
        value = single(value)
        if isinstance(value, Symbolic):
            return value.within(self.lowest, self.highest, self.unit, self.whole)
        if is_blank(value):
            raise MissingInputError(f"is blank; it takes {self.accepts}")
        number = self._from_text(value) if isinstance(value, str) else value
        if isinstance(number, bool) or not isinstance(number, int | float) or math.isnan(number):
            raise InputError(f"{shown(value)} is not a number; it takes {self.accepts}")
        if not self.lowest <= number <= self.highest:
            hint = self.too_high if number > self.highest else self.too_low if number > 0 else ""
            raise InputError(f"{number:g} is outside {self.accepts}" + (f". {hint}" if hint else ""))
        if self.whole and number != round(number):
            raise InputError(f"{number:g} is not a whole number")
        return float(number)

    def _from_text(self, text: str) -> float | None:
        readings = number_readings(text, self.unit)
        if len(readings) == 2 and self.lowest <= readings[1] <= self.highest:
            raise InputError(f"{shown(text)} may be {readings[0]:g} or {readings[1]:g}; enter it as a number")
        return readings[0] if readings else None


@dataclass(frozen=True)
class NumberOrName(Number):
    """A number, or the name of something published that has one."""

    list_name: str = ""
    figures: Mapping[str, float] = field(default_factory=dict, compare=False)
    names_by_key: Mapping[str, str] = field(default_factory=dict, compare=False)

    @classmethod
    def of(
        cls, number: Number, list_name: str, figures: Mapping[str, float], also: Mapping[str, str] | None = None
    ) -> "NumberOrName":
        """Return a choice among these options. `also` has other spellings of their names."""
        names = {name: name for name in figures} | dict(also or {})
        return cls(*astuple(number), list_name, figures, {name_key(given): name for given, name in names.items()})  # type: ignore[call-arg]

    def name_in(self, cell: Any) -> str:
        """Return the cell's choice in its standard spelling, or "" if the cell holds none."""
        return self.names_by_key.get(name_key(cell), "") if isinstance(cell, str) else ""

    def _from_text(self, text: str) -> float | None:
        if name := self.name_in(text):
            return self.figures[name]
        if (number := super()._from_text(text)) is None:
            hint = near_miss(text, self.figures)
            raise InputError(f"{shown(text)} is not a number; it takes {self.accepts}, or a name from its list.{hint}")
        return number


class Choice(Generic[_T]):
    """Reads one of some names, in any case or spacing, and gives what it stands for. `also` is taken, but not
    offered."""

    def __init__(self, options: Mapping[str, _T], also: Mapping[str, _T] | None = None) -> None:
        self.names = tuple(options)
        self.accepts = ", ".join(self.names)
        self._by_key = {name_key(name): value for name, value in {**options, **(also or {})}.items()}
        # These words are ours, and no two differ by a separator alone, so C503150 can only be C50-3150.
        self._by_key = {key.replace(DIGIT_SEPARATOR, ""): value for key, value in self._by_key.items()} | self._by_key

    def __call__(self, value: Any) -> _T:
        """Return what the cell names. Raise InputError if it names none of the choices."""
        value = single(value)
        if is_blank(value):
            raise MissingInputError(f"is blank; it takes {self.accepts}")
        try:
            return self._by_key[name_key(f"{value:g}" if isinstance(value, float) else str(value))]
        except KeyError:
            raise unknown_name(value, self.names) from None


def one_of(names: Iterable[str]) -> Choice[str]:
    """Return a choice that gives the name itself, as it is spelt here."""
    return Choice({name: name for name in names})


def read_name(value: Any) -> str:
    """Read a name of the user's own, or "" for a blank. A name like 200 arrives from a cell as a number."""
    value = single(value)
    return "" if is_blank(value) else f"{value:.15g}" if isinstance(value, float) else str(value).strip()


FLAG = Choice({"yes": True, "no": False}, also={"true": True, "false": False, "1": True, "0": False})
MILLIMETRES = Number(3, 2000, "mm", too_low="Were metres meant? Give millimetres")
LENGTH = Number(0.1, 100, "m", too_high="Were millimetres meant? Give metres")
AREA = Number(0.01, 10_000, "m²")
VOLUME = Number(0.001, 1_000_000, "m³")
MASS = Number(1, 10_000, "kg/m²")
DENSITY = Number(50, 12_000, "kg/m³")
WAVE_SPEED = Number(100, 7000, "m/s")
INTERNAL_LOSS = Number(0.0001, 0.5, too_high="Give a fraction, not per cent")
STIFFNESS = Number(0.5, 1000, "MN/m³", too_high="Was N/m³ meant? Give MN/m³")
FREQUENCY = Number(1, 250_000, "Hz")
ALPHA = Number(0, 5)
COUNT = Number(1, 1000)
SECONDS = Number(0.05, 30, "s")
STEP = Number(-100, 100, "m", too_high="Were millimetres meant? Give metres")
DECIBELS = Number(-100, 200, "dB")
RATING = Number(1, 200, "dB")
SAFETY_MARGIN = Number(0, 20, "dB")
QUIETER = Number(0, 40, "dB", too_high="Give the difference from the loudest side, not the level")
SCORE = Number(1, 7)
