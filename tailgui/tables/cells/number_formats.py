"""The ways a number is written. These work on a cell's shape, in which every digit is a 9."""

import re
from dataclasses import dataclass

_SIGNS = str.maketrans("−–—‒‐‑－﹣＋，．％（）’‘`´￥", "--------+,.%()''''¥")
_NUMBER = re.compile(
    r"(?P<before>[^9]*?)(?P<body>9(?:[9.,' ]*9)?|(?<![^\W\d])[.,]9+)(?:[.,]--?|\.)?"
    r"(?:[eE](?P<sign>[-+]?)(?P<exponent>9{1,3}))?(?P<after>(?:[^9].*)?)"
)
_CURRENCY = re.compile(
    r"[A-Z]{0,3}\$|[¢-¥₠-⃀฿元円원]|(?i:d?kr|s?fr|rs|rp)\.?|zł|Kč|Ft|lei|руб\.?|R(?= )|(?i:euros?)"
    r"|USD|EUR|GBP|CHF|JPY|CNY|RMB|DKK|NOK|SEK|ISK|PLN|CZK|HUF|RON|RUB|TRY|CAD|AUD|NZD|HKD|SGD"
    r"|INR|KRW|BRL|MXN|ARS|CLP|COP|ZAR|ILS|AED|SAR|THB|IDR|MYR|TWD|DEM|FRF"
)
_SAME_CURRENCY = {"EUR": "€", "GBP": "£", "USD": "$", "US$": "$"}
_UNIT = re.compile(r"°?[^\W\d][^\W\d]{0,9}9?(?:/[^\W\d]{1,5}9?)?\.?(?: ?[€$£])?|°|‰")
_POWERS = {
    word: power
    for power, words in {
        3: "k tsd thousand tausend tys тыс 千",
        4: "万",
        6: "m mm mn mio mill mln million millionen miljoen milj millones milioni млн 百万",
        8: "億 亿",
        9: "b bn bln billion md mrd mld mia milliard milliarden miljard млрд",
        12: "trn trillion",
    }.items()
    for word in words.split()
}
_MAGNITUDE = re.compile(rf"((?i:{'|'.join(_POWERS)}))s?\.? ?({_CURRENCY.pattern})?")


@dataclass(frozen=True)
class NumberFormat:
    digits: int  # without those of the exponent
    decimals: dict[str, int]  # for each decimal mark that gives a reading, the digits after it
    negative: bool
    exponent_digits: int
    exponent_negative: bool
    unit: str  # a currency, "%", a word, or ""
    has_word: bool  # a word is a unit only if the whole column has it
    magnitude: str = ""  # the M of 1.2M

    @property
    def is_ambiguous(self) -> bool:
        """True for 1.234 and 1,234."""
        return len(set(self.decimals.values())) > 1

    @property
    def power(self) -> int:
        """6 for 1.2M."""
        return _POWERS.get(self.magnitude.lower(), 0)

    @property
    def is_scaled(self) -> bool:
        """True for 300k and $1.2m, but not for 1.2m alone, which may be metres."""
        return bool(self.magnitude and (self.unit or self.magnitude not in ("m", "mm")))


def number_format(shape: str) -> NumberFormat | None:
    match = _NUMBER.fullmatch(" ".join(shape.translate(_SIGNS).split()))
    if match is None:
        return None
    decimals = {
        mark: places for mark in ".," if (places := _decimals(match["body"], mark)) is not None
    }
    before, after = match["before"].lstrip("'"), match["after"]
    minuses = before.count("-") + after.endswith("-")
    if "(" in before and ")" in after:
        before, after, minuses = before.replace("(", "", 1), after.replace(")", "", 1), 1
    before, after = before.strip("+- "), after.removesuffix("-").strip()
    if not decimals or minuses > 1:
        return None
    if before and not (before == "%" or _CURRENCY.fullmatch(before) or match["before"] == "R "):
        return None
    has_word = bool(after) and after != "%" and not _CURRENCY.fullmatch(after)
    scaled = _MAGNITUDE.fullmatch(after) if has_word else None
    if has_word and not (scaled or _UNIT.fullmatch(after)):
        return None
    unit = (scaled[2] if scaled else after) or before
    return NumberFormat(
        digits=match["body"].count("9"),
        decimals=decimals,
        negative=bool(minuses),
        exponent_digits=len(match["exponent"] or ""),
        exponent_negative=match["sign"] == "-",
        unit=_SAME_CURRENCY.get(unit, unit),
        has_word=has_word,
        magnitude=scaled[1] if scaled else "",
    )


def is_currency(text: str) -> bool:
    return bool(_CURRENCY.fullmatch(text))


def _decimals(body: str, mark: str) -> int | None:
    """The digits after the decimal mark; None if the number cannot be read with that mark."""
    whole, _, fraction = body.partition(mark)
    grouped = r"9{1,3}([.,' ])(?:999\1)*999|9{1,2}(?:,99)+,999"  # the second as in India
    if re.fullmatch(f"9*|{grouped}", whole) and not fraction.strip("9"):
        return len(fraction)
    return None
