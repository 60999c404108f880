"""Numbers as people type them into a field or a flag."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

import tailcore
from tailcore import InputError

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_SUFFIX = re.compile(r"(?<=\d)\s*(k|m|bn)$", re.IGNORECASE)
_FACTORS = {"k": 10**3, "m": 10**6, "bn": 10**9}
_ODDS = re.compile(r"1[\s-]*in[\s-]*(.+)", re.IGNORECASE)
_PERCENTAGE = re.compile(r"[1-9]\d([.,]\d*)?")
_BETWEEN = re.compile(r"[;,]?\s+|;|,$")


def read_number(text: str) -> float:
    """Such as 1,000, 2.5m or 250k. A comma that cannot group thousands is a decimal mark."""
    word, factor = text.strip().replace("−", "-"), 1
    if suffix := _SUFFIX.search(word):
        word, factor = word[: suffix.start()], _FACTORS[suffix[1].lower()]
    try:
        value = float(
            Decimal(word.replace(",", "" if _THOUSANDS.fullmatch(word) else ".")) * factor
        )
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"“{text.strip()}” is not a number; type one such as 250, 0.5 or 2m.")
    return value


def read_integer(text: str) -> int:
    if text.strip().isdecimal():
        return int(text)  # exact, however large
    value = read_number(text)
    if not value.is_integer():
        raise InputError(f"“{text.strip()}” is not a whole number; type one such as 100.")
    return int(value)


def read_numbers(text: str) -> tuple[float, ...]:
    return tuple(dict.fromkeys(map(read_number, split_words(text))))


def read_probability(text: str) -> float:
    """99.5%, 0.995 and 1 in 200 all mean the same."""
    word = text.strip()
    if odds := _ODDS.fullmatch(word):
        value = 1 - 1 / max(read_number(odds[1]), 1)
    else:
        value = read_number(word.removesuffix("%").replace(",", "."))
        if word.endswith("%"):
            value = float(Decimal(repr(value)) / 100)
    if not 0 < value < 1:
        raise InputError(f"“{word}” is not between 0 and 1; type one such as 0.995 or 99.5%.")
    return value


def read_probabilities(text: str) -> tuple[float, ...]:
    """In a field, 99.5 is a percentage too."""
    words = [f"{word}%" if _PERCENTAGE.fullmatch(word) else word for word in split_words(text)]
    if not words:
        raise InputError("A probability is needed; type one such as 99.5%.")
    return tuple(sorted(set(map(read_probability, words))))


def read_option(option: tailcore.Option, text: str) -> float | str | None:
    """None for the default. Other text is passed on, since the core says best what is wrong."""
    if not text.strip() or text.strip() == option.default:
        return None
    try:
        return read_integer(text) if option.kind == "integer" else read_number(text)
    except InputError:
        return text.strip()


def digits(value: float) -> str:
    """Text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def typed(values: Iterable[float]) -> str:
    return ", ".join(map(digits, values))


def split_words(text: str) -> list[str]:
    """The entries of a field that takes several."""
    joined = re.sub(r"\s+(%)|\s+(in)\s+", lambda found: found[1] or found[2], text)
    return [word for word in _BETWEEN.split(joined.strip()) if word]
