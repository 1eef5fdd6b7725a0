"""The one family of exceptions, and the one warning."""

from circuits.support.spelling import for_caller


class PolarError(Exception):
    """The base class of every exception that this package raises on purpose.

    Its message names Python keywords where a command would name its options.

    Examples:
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
    """A value or a file cannot be used. It is also a `ValueError`, and its message names the cause.

    Examples:
        >>> from circuits import Code
        >>> Code.classical(4, 5)
        Traceback (most recent call last):
        circuits.support.errors.InputError: bits must be a whole number from 0 to 4; got 5
    """


class LimitError(InputError):
    """A request is past a limit of size. It is raised before any large allocation.

    Examples:
        >>> from circuits import Code
        >>> try:
        ...     Code.grow(depth=1000)
        ... except LimitError:
        ...     print("too deep")
        too deep
    """


class PolarWarning(UserWarning):
    """A warning that some input was accepted but may not be what was meant.

    Examples:
        >>> import warnings
        >>> from circuits import Code
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     code = Code.classical(8, rate=0.3)  # K is rounded down
        >>> code.bits, caught[0].category is PolarWarning
        (2, True)
    """

    def __str__(self) -> str:
        return for_caller(super().__str__())


def quote(value: object, most: int = 40) -> str:
    """Show a user's value inside a message: short, on one line, and with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= most else text[: most - 1] + "…"
