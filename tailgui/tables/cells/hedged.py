"""The number in a cell such as "about 5", ">1,000,000" or "1250*", which is text."""

import math
import re

from tailgui.tables.cells.number_formats import number_format

_HEDGED = re.compile(
    r"(?:[<>≤≥~≈*=]+|(?:about|approx\w*|around|circa|ca|c|est\w*|e|over|above|at least|more than"
    r"|reserved?|prov\w*|up to|under|below|less than|rund|etwa|environ)"
    r"(?![^\W\d])\.?)? *"
    r"(?P<number>[^\w(]{0,2}\d.*?) *(?:[*†?+]+|\(\D*\)|\[\D*\])?",
    re.I,
)
# An amount and then a remark, a footnote's mark, a flag or the other end of a range. A short whole
# number, a year or a count of rows may just as well start a name or a footer.
_ANNOTATED = re.compile(
    r"(?!(19|20)[0-9]{2}(?![0-9.,])|.*\b(?i:rows|records|lines)\b)"
    r"(?P<number>[^\w(]{0,2}[0-9][0-9.,']{2,}[0-9])"
    r"(?: ?[¹²³⁰⁴-⁹]+|[A-Za-z]| [^\W\d]\D*| ?(?:[-–]|to) ?\D?[0-9][0-9.,']{3,})"
)


def hedged_number(text: str, decimal: str | None) -> float:
    """NaN unless the text is a number with a qualifier or a remark. A range gives its start."""
    if len(text) > 60:
        return math.nan
    for pattern in (_HEDGED, _ANNOTATED):
        found = pattern.fullmatch(text)
        if found and not math.isnan(number := _number(found["number"], decimal)):
            return number
    return math.nan


def _number(written: str, decimal: str | None) -> float:
    form = number_format(re.sub("[0-9]", "9", written))
    if form is None or form.exponent_digits:
        return math.nan
    if form.has_word and not form.magnitude and " " not in written:
        return math.nan  # a code such as 14n or 3rd
    mark = decimal if decimal in form.decimals else next(iter(form.decimals))
    digits = "".join(re.findall("[0-9]", written))[: form.digits]
    power = form.power - form.decimals[mark] - (2 if form.unit == "%" else 0)
    size = float(f"{digits}e{power}")
    return -size if form.negative else size
