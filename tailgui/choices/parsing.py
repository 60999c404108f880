"""Numbers as people type them into a field or a flag."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from decimal import Decimal
from typing import TypeVar

import tailcore
from tailcore import InputError

T = TypeVar("T")

_SUFFIX = re.compile(r"(?<=\d)\s*(k|m|bn|%)$", re.IGNORECASE)
_POWERS = {"k": 3, "m": 6, "bn": 9, "%": -2}
_ODDS = re.compile(r"1[\s-]*in[\s-]*(.+)", re.IGNORECASE)
_PERCENTAGE = re.compile(r"[1-9]\d([.,]\d*)?")
_BETWEEN = re.compile(r"[;,]?\s+|;|,$")
_mark = ContextVar("decimal mark", default=".")


class AmbiguousError(InputError):
    """Text with several meanings. Each of `readings` is text that has only one of them."""

    def __init__(self, text: str, readings: Iterable[str]) -> None:
        self.text, self.readings = text, tuple(readings)
        super().__init__(f"“{text}” can be read in two ways. Which do you mean?")


@contextmanager
def decimal_mark(mark: str) -> Iterator[None]:
    """Fields read and show numbers with the system's mark. Flags and files keep the point."""
    token = _mark.set("," if mark == "," else ".")
    try:
        yield
    finally:
        _mark.reset(token)


def read_number(text: str) -> float:
    """Such as 1,000, 2.5m, 250k or 3%. A mark that cannot group thousands is a decimal mark."""
    word, ending = text.strip().replace("−", "-"), ""
    if suffix := _SUFFIX.search(word):
        word, ending = word[: suffix.start()], suffix[1].lower()
    mark, group = (",", ".") if _mark.get() == "," else (".", ",")
    if ending != "%" and re.fullmatch(
        rf"[-+]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{mark}]\d*)?", word
    ):
        # The answers beside the field are written with a point, and get typed back in.
        if group == "." and word.count(".") == 1 and "," not in word and word[-3:] != "000":
            fraction = word.replace(".", ",").rstrip("0")
            raise AmbiguousError(text.strip(), (word.replace(".", "") + ending, fraction + ending))
        word = word.replace(group, "")
    try:
        value = float(Decimal(word.replace(",", ".")).scaleb(_POWERS.get(ending, 0)))
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"“{text.strip()}” is not a number; type one such as 250, {digits(0.5)} or 2m."
        )
    return value


def read_integer(text: str) -> int:
    if text.strip().isdecimal():
        return int(text)  # exact, however large
    value = read_number(text)
    if not value.is_integer():
        raise InputError(f"“{text.strip()}” is not a whole number; type one such as 100.")
    return int(value)


def read_several(text: str, read: Callable[[str], T]) -> tuple[T, ...]:
    """The entries of a field. A comma without a space may part two of them, or lie within one."""
    values: list[T] = []
    for word in split_words(text):
        parts, listed = word.split(","), []
        is_one = word.count(",") == 1 and _SUFFIX.search(word) and not _SUFFIX.search(parts[0])
        if (
            len(parts) > 1
            and not is_one
            and all(re.match(r"[-−]?([1-9]|0\.)", part) for part in parts)
        ):
            with suppress(InputError):
                listed = [read(part) for part in parts]
        try:
            whole = read(word)
        except AmbiguousError:
            raise
        except InputError:
            if not listed:
                raise
            values += listed
            continue
        # With a decimal comma 2,5 is plain, but nobody writes 10,1 as 10,100.
        if listed and (_mark.get() == "." or word.rstrip("%").endswith("0")):
            raise AmbiguousError(word, ("; ".join(parts), _as_one(word)))
        values.append(whole)
    return tuple(dict.fromkeys(values))


def _as_one(word: str) -> str:
    number = word.removesuffix("%")
    return digits(read_number(number)) + word[len(number) :]


def read_numbers(text: str) -> tuple[float, ...]:
    return read_several(text, read_number)


def read_period(text: str) -> float:
    """200 and 1 in 200 mean the same."""
    word = re.sub(r"[\s-]*years?$", "", text.strip())
    return read_number(odds[1] if (odds := _ODDS.fullmatch(word)) else word)


def read_probability(text: str) -> float:
    """99.5%, 0.995 and 1 in 200 all mean the same."""
    word = text.strip()
    if odds := _ODDS.fullmatch(word):
        value = 1 - 1 / max(read_number(odds[1]), 1)
    else:
        with decimal_mark("."):
            value = read_number(word.replace(",", "."))
    if not 0 < value < 1:
        raise InputError(
            f"“{word}” is not between 0 and 1; type one such as {digits(0.995)} or "
            f"{percentage(0.995)}."
        )
    return value


def read_share(text: str) -> float:
    """60% and 0.6 mean the same, and either end is allowed."""
    with decimal_mark("."):
        value = read_number(text.replace(",", "."))
    if not 0 <= value <= 1:
        raise InputError(f"“{text.strip()}” is not a share; type one such as {percentage(0.6)}.")
    return value


def read_field_probability(text: str) -> float:
    """In a field, 99.5 is a percentage too."""
    return read_probability(f"{text}%" if _PERCENTAGE.fullmatch(text.strip()) else text)


def read_probabilities(text: str) -> tuple[float, ...]:
    if not (values := read_several(text, read_field_probability)):
        raise InputError(f"A probability is needed; type one such as {percentage(0.995)}.")
    return tuple(sorted(values))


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
    return localised(repr(float(value)).removesuffix(".0"))


def percentage(value: float) -> str:
    """Text that reads back as exactly this fraction."""
    return localised(f"{Decimal(repr(float(value))).scaleb(2):f}%")


def localised(text: str) -> str:
    """A number without grouping marks, with the decimal mark that is in force."""
    return text.replace(".", _mark.get())


def typed(values: Iterable[float], show: Callable[[float], str] = digits) -> str:
    return ("; " if _mark.get() == "," else ", ").join(map(show, values))


def split_words(text: str) -> list[str]:
    """The entries of a field that takes several."""
    joined = re.sub(r"\s+(%|k\b|m\b|bn\b|years?\b)|\s+(in)\s+", lambda at: at[1] or at[2], text)
    return [word for word in _BETWEEN.split(joined.strip()) if word]
