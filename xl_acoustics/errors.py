"""What the package raises and warns with."""

UPGRADE = "Acoustics > Upgrade, or run xl-acoustics upgrade"  # what a message tells the user to choose


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and what is accepted."""


class NotMeasuredError(InputError):
    """A result needs a band or a quantity that was not measured."""


class ValidityWarning(UserWarning):
    """A method is used outside the range in which it was shown to work."""
