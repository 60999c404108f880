"""The peaks or the annual extremes behind the return levels, each with its date."""

import numpy as np

from tailcore._api import date_text, fitted_sample, kind_of, readable
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.wording import observed

_ACROSS = 4


def event_list_section(answer: Answer) -> Section | None:
    sample = fitted_sample(answer.levels_fit)
    kind, display = kind_of(sample), answer.display
    if not kind.are_events or sample.dates is None:
        return None
    order = np.argsort(sample.values if kind.is_low else -sample.values, kind="stable")
    dates = sample.dates[order]
    are_years = bool((dates == dates.astype("datetime64[Y]")).all())
    rows: list[list[Cell]] = []
    for at, date in zip(order.tolist(), dates, strict=True):
        value = 0.0 + display.factor * float(sample.values[at])
        text = observed(value) if value == round(value, 4) else readable(value)
        if sample.high is not None and not np.isnan(sample.high[at]):
            text += f"–{observed(display.factor * sample.high[at])}"
        elif sample.censored is not None and sample.censored[at]:
            text = f"≥ {text}"
        rows.append([date_text(date)[: 4 if are_years else None], Number(value, text)])
    header = ["Year" if are_years else "Date", display.unit or "Value"]
    return Section(
        "event_list",
        f"The {len(rows):,} {kind.noun}, by rank",
        listings=(Listing(header, rows, across=_ACROSS + 2 * are_years),),
        plots=("series",),
    )
