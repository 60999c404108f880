"""Numbers as people type them into a field."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

import tailcore
from tailcore import InputError

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_BETWEEN = re.compile(r"[;,]?\s+|;|,$")


def read_number(text: str) -> float:
    """A comma groups thousands where it can (1,000), and is else a decimal mark (99,5)."""
    word = text.strip().replace("−", "-")
    try:
        value = float(word.replace(",", "" if _THOUSANDS.fullmatch(word) else "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"“{text.strip()}” is not a number; type one such as 250 or 0.5.")
    return value


def read_integer(text: str) -> int:
    value = read_number(text)
    if not value.is_integer():
        raise InputError(f"“{text.strip()}” is not a whole number; type one such as 100.")
    return int(value)


def read_numbers(text: str) -> tuple[float, ...]:
    return tuple(dict.fromkeys(map(read_number, split_words(text))))


def read_probabilities(text: str) -> tuple[float, ...]:
    """99.5%, 99.5 and 0.995 all mean the same."""
    found = []
    for word in split_words(re.sub(r"\s+%", "%", text)):
        value = read_number(word.removesuffix("%").replace(",", "."))
        if word.endswith("%") or value >= 1:
            value = float(Decimal(repr(value)) / 100)
        if not 0 < value < 1:
            raise InputError(f"“{word}” is not between 0% and 100%; type one such as 99.5%.")
        found.append(value)
    if not found:
        raise InputError("A probability is needed; type one such as 99.5%.")
    return tuple(sorted(set(found)))


def read_probability(text: str) -> float:
    first, *more = read_probabilities(text)
    if more:
        raise InputError("Only one level can be used; type one such as 95%.")
    return first


def read_option(option: tailcore.Option, text: str) -> float | str | None:
    """None for the default. Other text is passed on, since the core says best what is wrong."""
    if not text.strip() or text.strip() == option.default:
        return None
    try:
        return read_integer(text) if option.kind == "integer" else read_number(text)
    except InputError:
        return text.strip()


def typed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.15g}" for value in values)


def split_words(text: str) -> list[str]:
    return [word for word in _BETWEEN.split(text.strip()) if word]
