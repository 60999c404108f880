"""The number in a cell such as "about 5", ">1,000,000" or "1250*", which is text."""

import math
import re

from tailgui.tables.cells.number_formats import number_format

_HEDGED = re.compile(
    r"(?:[<>≤≥~≈*=]+|(?:about|approx\w*|around|circa|ca|c|est\w*|e|over|above|at least|more than"
    r"|up to|under|below|less than|rund|etwa|environ)(?![^\W\d])\.?)? *"
    r"(?P<number>[^\w(]{0,2}\d.*?) *(?:[*†?+]+|\(\D*\)|\[\D*\])?",
    re.I,
)


def hedged_number(text: str, decimal: str | None) -> float:
    """NaN if the text is more than one number with a qualifier or a remark."""
    if len(text) > 60 or not (found := _HEDGED.fullmatch(text)):
        return math.nan
    written = found["number"]
    form = number_format(re.sub("[0-9]", "9", written))
    if form is None or form.exponent_digits:
        return math.nan
    if form.has_word and not form.magnitude and " " not in written:
        return math.nan  # a code such as 14n or 3rd
    mark = decimal if decimal in form.decimals else next(iter(form.decimals))
    digits = "".join(re.findall("[0-9]", written))[: form.digits]
    power = form.power - form.decimals[mark] - 2 * (form.unit == "%")
    return float(f"{'-' * form.negative}{digits}e{power}")
