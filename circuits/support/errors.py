"""The one family of exceptions, and the one warning."""

from circuits.support.spelling import for_caller


class PolarError(Exception):
    """The base of every exception that this project raises on purpose.

    >>> from circuits import Code
    >>> try:
    ...     Code("2F")
    ... except PolarError as error:
    ...     print(error)
    the code ends at position 2 with 1 subtree missing: every 2 needs two subtrees after it
    """

    def __str__(self) -> str:
        return for_caller(super().__str__())


class InputError(PolarError, ValueError):
    """A value or a file that cannot be used. The message names the cause and the remedy.

    >>> from circuits import Code
    >>> Code.classical(4, 5)
    Traceback (most recent call last):
    circuits.support.errors.InputError: bits must be a whole number from 0 to 4; got 5
    """


class LimitError(InputError):
    """A request past one of the limits, refused before any large allocation.

    >>> from circuits import Code
    >>> try:
    ...     Code.grow(depth=1000)
    ... except LimitError:
    ...     print("too deep")
    too deep
    """


class PolarWarning(UserWarning):
    """Something that was accepted but may not be what was meant.

    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", PolarWarning)  # be strict about doubtful files
    """

    def __str__(self) -> str:
        return for_caller(super().__str__())


def quote(value: object, most: int = 40) -> str:
    """Show a user's value inside a message: short, on one line, and with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= most else text[: most - 1] + "…"
