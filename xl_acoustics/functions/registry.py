"""Each worksheet function is declared once, here; hosts, EXPLAIN and the reference page are made from the entries."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property, wraps
from itertools import chain
from typing import Annotated, Any, NamedTuple

import numpy as np

from xl_acoustics.calc.bands import Array
from xl_acoustics.cells.results import to_cells
from xl_acoustics.cells.scalars import Number
from xl_acoustics.cells.spectra import Spectrum, never_zero
from xl_acoustics.cells.values import MOST_CELLS_IN_RANGE, CellError, Grid, first_error, flat, is_blank, is_range
from xl_acoustics.errors import InputError, ValidityWarning
from xl_acoustics.messages import Message
from xl_acoustics.project.labels import sheet_text

# The return type of a function whose spectrum is an insulation or a level, and so can be taken for a typed one.
Levels = Annotated[Array, "never 0"]
_FROM_NUMPY = (np.generic, np.ndarray)
_REQUIRED = inspect.Parameter.empty


class Arg(NamedTuple):
    """Goes in an argument's `Annotated` type: its help text, and what turns cells into its value."""

    help: str
    read: Callable[..., Any]


@dataclass(frozen=True)
class Parameter:
    """One argument of a worksheet function."""

    name: str
    arg: Arg
    default: Any
    repeats: bool

    @property
    def optional(self) -> bool:
        """Tell whether it may be left out."""
        return self.default is not _REQUIRED

    @property
    def help(self) -> str:
        """Return its help text, with what it accepts."""
        accepts = getattr(self.arg.read, "accepts", "")
        detail = "" if not accepts or isinstance(self.arg.read, Spectrum) else f": {accepts}"
        return self.arg.help + detail

    def is_omitted(self, value: Any) -> bool:
        """Tell whether this value means that the argument is left out. Some hosts send a skipped argument as 0."""
        if value is None or isinstance(value, str):
            return is_blank(value)
        cells = flat(value) if is_range(value) else [value]
        if all(map(is_blank, cells)):
            return True
        zero_is_a_value = isinstance(self.arg.read, Number) and self.arg.read.lowest <= 0
        return (
            not zero_is_a_value and len(cells) == 1 and isinstance(cells[0], float | int | np.number) and cells[0] == 0
        )


class Example(NamedTuple):
    """Arguments as typed in a cell, and one value of the result, from print or worked by hand."""

    arguments: str
    gives: str
    row: int = 1
    column: int = 1


def at_500_hz(arguments: str, gives: str) -> Example:
    """Return an example whose result is a spectrum, which gives this at 500 Hz."""
    return Example(arguments, gives, column=11)


@dataclass
class Remarks:
    """What the calls in progress have to say besides their results."""

    notes: list[Callable[[], str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    are_wanted: bool = True


_remarks: ContextVar[Remarks | None] = ContextVar("remarks", default=None)


@contextmanager
def collecting_remarks(are_wanted: bool = True) -> Iterator[Remarks]:
    """Gather the notes and warnings of the calls in this block, and raise no Python warning."""
    remarks = Remarks(are_wanted=are_wanted)
    token = _remarks.set(remarks)
    try:
        yield remarks
    finally:
        _remarks.reset(token)


def explain_with(describe: Callable[[], str]) -> None:
    """Offer EXPLAIN an intermediate value, which is worked out only when someone asks."""
    if (remarks := _remarks.get()) is not None:
        remarks.notes.append(describe)


def warn(text: str, depth: int = 0) -> None:
    """Hand a warning to whoever collects remarks, or else give it as a Python warning."""
    if (remarks := _remarks.get()) is not None:
        remarks.warnings.append(text)
    else:
        warnings.warn(text, ValidityWarning, stacklevel=5 + depth)


def keep(messages: Iterable[Message]) -> None:
    """Hand these messages to whoever collects remarks, since a cell can hold only their words."""
    if (remarks := _remarks.get()) is not None:
        remarks.messages += messages


def as_finding(message: Message | None) -> str:
    """Return the text of a cell that checks something: the message, or ok where there is none."""
    keep([message] if message else [])
    return sheet_text(message) if message else "ok"


def warn_of(*doubts: Iterable[str]) -> None:
    """Warn of each text. Generators are not run where nobody would see the warnings."""
    remarks = _remarks.get()
    if remarks is None or remarks.are_wanted:
        for text in chain(*doubts):
            warn(text, depth=1)


@dataclass(frozen=True)
class Function:
    """A worksheet function, with all that hosts, EXPLAIN and the reference need of it."""

    name: str
    compute: Callable[..., Any]
    parameters: tuple[Parameter, ...]
    summary: str
    equation: str
    source: str
    example: Example
    is_rating: bool
    sees_errors: bool
    is_advice: bool
    rests_on_words: bool
    gives_levels: bool

    @property
    def signature(self) -> str:
        """Return the function's name and arguments, with optional ones in brackets."""
        names = (f"{p.name}…" if p.repeats else f"[{p.name}]" if p.optional else p.name for p in self.parameters)
        return f"{self.name}({', '.join(names)})"

    @cached_property
    def _defaults(self) -> tuple[Any, ...]:
        return tuple(parameter.default for parameter in self.parameters if not parameter.repeats)

    @cached_property
    def _mixes_spectra(self) -> bool:
        return sum(isinstance(parameter.arg.read, Spectrum) for parameter in self.parameters) > 1

    @cached_property
    def fewest(self) -> int:
        """Return the number of arguments that it needs."""
        return sum(default is _REQUIRED for default in self._defaults)

    def evaluate(self, given: Sequence[Any]) -> Any:
        """Return its result for these cells, and raise InputError if they cannot be used."""
        result = self.compute(*self.read(given))
        if self.gives_levels:
            return never_zero(result)
        return result.item() if isinstance(result, _FROM_NUMPY) and not result.ndim else result

    def read(self, given: Sequence[Any]) -> list[Any]:
        """Return the values of its arguments, read from these cells, with defaults for those left out."""
        count, last = len(given), len(self.parameters) - 1
        if count < self.fewest:
            raise InputError(f"{self.parameters[count].name}: is missing; the function is {self.signature}")
        if count > last + 1 and not self.parameters[last].repeats:
            raise InputError(f"got {count} arguments; the function is {self.signature}")
        values, bands = [*given, *self._defaults[count:]], None
        # Later arguments first, because `bands` says how to read the spectrum, which is always the first.
        for place in range(count - 1, -1, -1):
            parameter = self.parameters[place if place < last else last]
            try:
                if parameter.default is not _REQUIRED and parameter.is_omitted(given[place]):
                    values[place] = parameter.default
                else:
                    read = parameter.arg.read
                    values[place] = read(given[place], bands) if bands and place == 0 else read(given[place])
                    if parameter.name == "bands":
                        bands = values[place]
            except InputError as error:
                raise error.at(parameter.name) from None
        if self._mixes_spectra:
            _refuse_mismatch([value.shape for value in values if isinstance(value, np.ndarray)])
        return values


def _refuse_mismatch(shapes: list[tuple[int, ...]]) -> None:
    if len({shape[-1] for shape in shapes}) > 1:
        raise InputError("octaves and third-octaves are mixed")
    if len({shape[0] for shape in shapes if len(shape) == 2}) > 1:
        raise InputError("the ranges of spectra have different numbers of rows")


REGISTRY: dict[str, Function] = {}
PYTHON_FUNCTIONS: dict[str, Callable[..., Any]] = {}


def worksheet_function(
    equation: str,
    source: str,
    example: Example,
    *,
    is_rating: bool = False,
    sees_errors: bool = False,
    is_advice: bool = False,
    rests_on_words: bool = False,
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Register a function whose docstring is its summary and whose arguments are `Annotated[type, Arg(...)]`.

    Where its equation is in `calc`, give `*citation(that function)` for `equation` and `source`.
    `sees_errors` hands it error cells to report, instead of passing the first one on.
    `is_advice` marks checks in words and trials of other designs, which an unfolded copy stores instead of working out.
    `rests_on_words` marks a result that follows from names and blanks alone, so that a copy keeps it as it is.
    """

    def register(compute: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(compute)
        parameters = tuple(
            Parameter(p.name, p.annotation.__metadata__[-1], p.default, p.kind is p.VAR_POSITIONAL)
            for p in signature.parameters.values()
        )
        name, summary = compute.__name__.upper(), " ".join((compute.__doc__ or "").split())
        function = Function(
            name,
            compute,
            parameters,
            summary,
            equation,
            source,
            example,
            is_rating=is_rating,
            sees_errors=sees_errors,
            is_advice=is_advice,
            rests_on_words=rests_on_words,
            gives_levels=signature.return_annotation == Levels,
        )

        @wraps(compute)
        def from_python(*args: Any, **named: Any) -> Any:
            if named:
                bound = signature.bind(*args, **named).arguments
                args = tuple(bound.get(parameter.name) for parameter in parameters)
            return function.evaluate(args)

        arguments = "\n".join(f"{parameter.name}: {parameter.help}" for parameter in parameters)
        from_python.__doc__ = f"{summary}\n\n{equation}\n\n{arguments}\n\nSource: {source}"
        REGISTRY[name], PYTHON_FUNCTIONS[compute.__name__] = function, from_python
        return from_python

    return register


def call_from_cells(name: str, arguments: Sequence[Any]) -> Grid:
    """Answer a host's call, whose arguments are cells or rows of cells. This never raises."""
    function = REGISTRY.get(name)
    if function is None:
        return [[CellError("#NAME?", f"{name} is not a function of this version")]]
    token = _remarks.set(_remarks.get() or Remarks(are_wanted=False))  # a cell has nowhere to show a Python warning
    try:
        if any(isinstance(a, list) and len(a) * len(a[0]) > MOST_CELLS_IN_RANGE for a in arguments):
            raise InputError(f"a range has over {MOST_CELLS_IN_RANGE:,} cells; select only the cells in use")
        if not function.sees_errors and (passed_on := first_error(arguments)):
            return [[CellError(passed_on.code)]]
        return to_cells(function.evaluate(arguments), function.is_rating)
    except InputError as error:
        return [[CellError.of(error.at(name))]]
    except Exception as error:  # a host shows an escaped exception as a blank, or as text that passes `>= 55`
        return [[CellError("#NUM!", f"{name}: internal fault, please report it: {error!r}")]]
    finally:
        _remarks.reset(token)
