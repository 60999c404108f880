"""What must stand beside a headline."""

from collections.abc import Iterator

from tailgui.answer.headline import observations
from tailgui.answer.model import Answer


def premises(answer: Answer) -> Iterator[str]:
    """Settings that change what the headline means."""
    selection = answer.data.selection
    if selection.where:
        yield f"Only rows where {' and '.join(selection.where)}."
    if (days := selection.duration) is not None:
        yield f"Values are {days:g}-day {selection.duration_as}s."
    if selection.inflation is not None or selection.index is not None:
        year = selection.as_of or "the data's last year"
        yield f"In the money of {year}."
    if selection.deductible is not None:
        yield "Amounts are whole losses, before the deductible."
    if selection.exposure is not None and answer.settings.per_year is None:
        yield f"At the exposure of {selection.as_of or 'the last year'}."
    if (rate := answer.settings.per_year) is not None:
        yield f"At {rate:,g} {observations(answer)} a year, as you set."
