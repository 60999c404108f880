"""What the settings of an earlier format version must become, to give the numbers that they did."""

import json
import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tailcore import InputError
from tailcore._api import RENAMED_METHODS, YEAR_SECONDS, Dates
from tailgui.selection import prepare, selected_series
from tailgui.settings import Settings, declared
from tailgui.settings.rows import NO_CODES, as_ranges
from tailgui.tables import Table
from tailgui.tasks.claims.settings import ANNUAL_TERMS


def with_terms_for_each_layer(stored: dict[str, Any]) -> dict[str, Any]:
    """Before version 3, an annual term was one value or none. One in a list holds for all."""
    single = (name for name in ANNUAL_TERMS if not isinstance(stored.get(name, []), list))
    return stored | {name: [] if stored[name] is None else [stored[name]] for name in single}


def from_version_1(settings: Settings) -> Settings:
    known = declared(Settings).values()
    changes = {each.name: each.in_version_1 for each in known if each.in_version_1 != each.default}
    if settings.k is None and settings.method in RENAMED_METHODS:
        changes |= {"method": RENAMED_METHODS[settings.method], "earlier_auto": True}
    return replace(settings, **changes)


def from_version_2(settings: Settings) -> Settings:
    """Restate what the stored fit was asked, or drop that fit if the settings ask for another.

    Version 2 recorded only the method's arguments, and had no prior.
    """
    arguments = {name: x for name, x in settings.fit_arguments.items() if name != "prior"}
    if settings.shown is None or json.loads(settings.shown.arguments) != arguments:
        return replace(settings, shown=None)
    return replace(settings, shown=replace(settings.shown, arguments=settings.asked_of_the_fit))


def with_every_day(table: Table, settings: Settings) -> Settings:
    """Before version 3, closed days and moves across gaps counted. They stay, with a warning."""
    with suppress(InputError):
        if rows := selected_series(table, settings).cells.no_move:
            return replace(settings, keep_rows=(as_ranges(sorted(rows)),))
    return settings


def with_old_numbers(table: Table, settings: Settings) -> Settings:
    """Version 1 kept stray prices, and counted outages as time observed."""
    with suppress(InputError):
        data = prepare(table, settings)
        if any(warning.code == "stray_prices" for warning in data.series.warnings):
            settings = replace(settings, missing=(NO_CODES,))
            data = prepare(table, settings)
        dates = data.series.dates if data.series.price_dates is None else data.series.price_dates
        then = None if dates is None or settings.per_year is not None else _rate_in_version_1(dates)
        if then and not math.isclose(then, data.sample.per_year or 0, rel_tol=1e-12):
            settings = replace(settings, per_year=then)
    return settings


def _rate_in_version_1(dates: Dates) -> float | None:
    """The values per year of the whole span, or None if one gap took too much of it."""
    gaps = np.diff(dates[~np.isnat(dates)]).astype(np.int64)
    steps = int(np.count_nonzero(gaps))
    widest = max(0.2, 1 - (1000 * steps) ** (1 / (1 - steps))) if steps >= 10 else math.inf
    if not steps or gaps.max() >= widest * gaps.sum():
        return None
    return float(len(dates) / (gaps.sum() / YEAR_SECONDS * (steps + 1) / steps))
