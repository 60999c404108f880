"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad data or a bad option. The message is one sentence with the cause and the remedy.

    Examples
    --------
    >>> import tailcore
    >>> try:
    ...     tailcore.fit([5, 5, 5])
    ... except tailcore.InputError as error:
    ...     print(error)
    The data is constant at 5, so it has no tail; check the column.
    """


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one or else all of them."""
    names = list(known)
    nearest = get_close_matches(str(name).lower(), names, n=1)
    if nearest:
        return InputError(f"There is no {kind} {name!r}; did you mean {nearest[0]!r}?")
    remedy = f"choose from {', '.join(names)}" if names else "leave it out"
    return InputError(f"There is no {kind} {name!r}; {remedy}.")
