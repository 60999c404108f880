"""Options of methods and rules: how they are declared, and the one place that checks them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np

from tailcore._base.errors import InputError, unknown_name
from tailcore._base.messages import Message

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Option:
    """A keyword of a method or a rule.

    It takes a value of its `kind` between `low` and `high`, or one of the words in `choices`.
    A default of None means that the value comes from the data.

    Examples
    --------
    >>> import tailcore
    >>> (option,) = tailcore.rules()["bootstrap"].options
    >>> option.name, option.kind, option.default
    ('resamples', 'integer', 250)
    """

    name: str
    kind: Literal["number", "integer", "flag", "word"]
    default: float | bool | str | None
    help: str
    choices: tuple[str, ...] = ()
    low: float = -math.inf
    high: float = math.inf

    def _checked(self, value: object) -> float | bool | str:
        """The value in its proper type. Text is accepted, as a command line gives it."""
        if isinstance(value, str) and value in self.choices:
            return value
        if self.kind == "word":
            raise unknown_name(self.name, value, self.choices)
        if self.kind == "flag":
            if str(value).lower() not in ("true", "false"):
                raise InputError(f"{self.name} must be true or false, not {quoted(value)}.")
            return str(value).lower() == "true"
        number = as_number(value)
        whole = self.kind == "integer"
        in_range = math.isfinite(number) and self.low <= number <= self.high
        if not in_range or (whole and not number.is_integer()):
            raise InputError(f"{self.name} must be {self._allowed()}, not {quoted(value)}.")
        return int(number) if whole else number

    def _allowed(self) -> str:
        allowed = "a whole number" if self.kind == "integer" else "a number"
        if math.isfinite(self.low) and math.isfinite(self.high):
            allowed += f" from {self.low:g} to {self.high:g}"
        elif math.isfinite(self.low):
            allowed += f" of at least {self.low:g}"
        elif math.isfinite(self.high):
            allowed += f" of at most {self.high:g}"
        return " or ".join([allowed, *map(repr, self.choices)])


Options = tuple[Option, ...]


def settle(declared: Iterable[Option], given: Mapping[str, object], owner: str) -> Settings:
    """Every declared option with its checked value or its default."""
    options = {option.name: option for option in declared}
    for name in given:
        if name not in options:
            raise unknown_name(f"{owner} option", name, options)
    return {
        name: option.default if given.get(name) is None else option._checked(given[name])
        for name, option in options.items()
    }


def quoted(value: object) -> str:
    """For a message: a NumPy number as a plain one."""
    return repr(value.item() if isinstance(value, np.generic) else value)


def as_number(value: object) -> float:
    """The value as a float, or NaN where it is none."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | str):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan


def checked_fraction(name: str, value: object, example: float) -> float:
    number = as_number(value)
    if not 0 < number < 1:
        raise InputError(
            f"{name} must lie between 0 and 1, such as {example}, not {quoted(value)}."
        )
    return number


def checked_positive(name: str, value: object) -> float:
    number = as_number(value)
    if not 0 < number < math.inf:
        raise InputError(
            Message("{name} must be a number above 0, not {x}.", name=name, x=quoted(value))
        )
    return number


def checked_seed(seed: object) -> int:
    """Whole numbers stay exact, however large."""
    if isinstance(seed, str) and seed.isdecimal():
        return int(seed)
    if isinstance(seed, int | np.integer) and not isinstance(seed, bool) and seed >= 0:
        return int(seed)
    return int(Option("seed", "integer", 0, "", low=0)._checked(seed))
