"""The ways a date is written. These work on a cell's shape, in which every digit is a 9."""

import re
import unicodedata
from dataclasses import dataclass

# English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_CLOCK = re.compile(
    r"(?:^|[T ,_]+|(?<=9999):)(?P<hour>99?):(?P<minute>99)(?::(?P<second>99)(?:[.,]9+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?:[A-Z]{1,4})? ?(?:(?P<zone>[-+])(?P<shift>99:?99|99))?$",
    re.I,
)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.I)
_NAME = r"(?P<name>[^\W\d]{3,10})\.?"
_DAY = r"(?P<day>99?)(?:st|nd|rd|th|er|\.)?"
_GAP = r"(?: de |, |[-/. ])?"
_DATES = [
    re.compile(pattern, re.I)
    for pattern in (
        r"(?P<year>9999?)([-/.]) ?(?P<month>99?)\2 ?(?P<day>99?)\.?",
        r"(?P<first>99?)(?P<mark>[-/. ]) ?(?P<middle>99?)(?P=mark) ?(?P<year>9{2,4})",
        r"(?P<year>9999)[年년] ?(?P<month>99?)[月월] ?(?:(?P<day>99?)[日일])?",
        rf"{_DAY}{_GAP}{_NAME}{_GAP}(?P<year>9{{2,4}})",
        rf"{_NAME}{_GAP}{_DAY}(?:, ?|[-/ ])(?P<year>9{{2,4}})",
        rf"(?P<year>9999){_GAP}{_NAME}(?:{_GAP}{_DAY})?",
        rf"{_NAME}{_GAP}(?P<year>9999|99)",
        r"(?P<year>9999)(?:[-/]|-?M)(?P<month>99)",
        r"(?P<month>99?)[-/](?P<year>9999)",
        r"(?P<year>9999)(?P<month>99)(?P<day>99)[/T_](?P<hour>99)(?P<minute>99)(?P<second>99)?Z?",
        r"(?P<year>9999)[- ]?Q(?P<quarter>9)",
        r"Q(?P<quarter>9)[-/ ](?P<year>9999)",
    )
]


@dataclass(frozen=True)
class DateFormat:
    """`first` and `middle` are the fields of 01/02/2024, whose order is not known yet."""

    fields: dict[str, slice]  # which of the cell's digits each field takes
    named_month: int
    dotted: bool
    half: str  # "a" or "p" on a 12-hour clock
    zone: int  # the sign of the shift from UTC

    @property
    def has_date(self) -> bool:
        return "year" in self.fields


def date_format(shape: str) -> DateFormat | None:
    """The format of a date, a date and time, or a time alone."""
    shape = " ".join(shape.split())
    if weekday := _WEEKDAY.match(shape):
        shape = shape[weekday.end() :]
    clock = _CLOCK.search(shape) if ":" in shape else None
    day = shape[: clock.start()] if clock else shape
    date = next(filter(None, (pattern.fullmatch(day) for pattern in _DATES)), None)
    if day and not date:
        return None
    fields: dict[str, slice] = {}
    parts: dict[str, str] = {}
    for match in filter(None, (date, clock)):
        parts |= match.groupdict("")
        for name, written in match.groupdict("").items():
            if "9" in written:
                start = shape.count("9", 0, match.start(name))
                fields[name] = slice(start, start + written.count("9"))
    month = month_number(parts.get("name", ""))
    if parts.get("name") and not month:
        return None
    zone = {"+": 1, "-": -1}.get(parts.get("zone", ""), 0)
    return DateFormat(fields, month, parts.get("mark") == ".", parts.get("half", "").lower(), zone)


def month_number(name: str) -> int:
    """1 to 12 for a month's name or its abbreviation, else 0."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    if len(plain := plain.rstrip(".")) < 3:
        return 0
    found = [month for month, names in enumerate(_MONTHS, 1) if f" {plain}" in f" {names}"]
    return found[0] if len(found) == 1 else 0
