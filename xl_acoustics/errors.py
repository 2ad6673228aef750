"""The errors that the package raises, and the warning that it gives to Python programs."""

from typing import Self


class InputError(ValueError):
    """Input cannot be used. The message names where it is, the cause, and what is accepted."""

    def __init__(self, cause: str = "", *places: str) -> None:
        super().__init__(self._worded(cause, places))
        self.cause, self.places = cause, places

    def _worded(self, cause: str, places: tuple[str, ...]) -> str:
        return ": ".join((*places, cause))

    def at(self, place: str) -> Self:
        """Return the same error, with this place in front of those that it names already."""
        return type(self)(self.cause, place, *self.places)

    def stems_from(self, other: "InputError") -> bool:
        """Tell whether this is the other error, seen from further out."""
        inner = self.places[len(self.places) - len(other.places) :]
        return self.cause == other.cause and inner == other.places


class NotMeasuredError(InputError):
    """A result needs a band or a quantity that was not measured."""


class MissingInputError(InputError):
    """An input that is needed has not been entered yet. The cause is a predicate, whose subject is the last place."""

    def _worded(self, cause: str, places: tuple[str, ...]) -> str:
        return f"{': '.join(places) or 'it'} {cause}"


class ErrorValueError(InputError):
    """A cell holds an error value, such as #REF!, whose cause lies elsewhere."""


class ValidityWarning(UserWarning):
    """A method is used outside the range in which it was shown to work."""
