"""Guess what a column holds, and choose the data as its task would."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailgui.selection.data import selected_series
from tailgui.selection.series import Series
from tailgui.settings import ASKING, SELECTING, Selection, Settings, declared
from tailgui.tables import Table

# The starts of words that give a column or a file away, in the commonest languages.
_WORDS = {
    "claims": "claim|loss|paid|incurred|reserve|damage|severity|insur|policy|schad|schäd|sinist|"
    "siniest|skade|indemn",
    "floods": "flow|flood|discharge|streamflow|peak|rain|prcp|precip|wind|wspd|gust|wave|wvht|tide|"
    "temp|tmax|tmin|stage|gauge|gage|water|snow|river|cfs|m3|m³|abfluss|pegel|niederschl|débit|"
    "debit|pluie|caudal|lluvia|portata",
    "markets": "close|price|adj|return|stock|share|ticker|mkt|yield|kurs|cours|prix|precio|prezzo",
}
_FEWEST_TO_JUDGE = 30
_FEWEST_TO_FILTER = 300


def guess_task(table: Table, column: str | None) -> str | None:
    """By the words of the column, then of its file, and else by how its values move."""
    try:
        series = selected_series(table, Selection(column=column))
    except InputError:
        return None
    context = " ".join([table.source, *(each.name for each in table.columns)])
    for text in (f"{series.name} {series.unit}", context):
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text).casefold()
        found = [task for task, starts in _WORDS.items() if re.search(rf"\b({starts})", words)]
        if len(found) == 1:
            return found[0]
    return "markets" if drifts_like_prices(series) else None


def with_task(settings: Settings, task: str | None, table: Table) -> Settings:
    """Prices become losses. What belongs to another task alone goes back to its default."""
    others = declared(*SELECTING, *ASKING).values()
    changes = {each.name: each.default for each in others if each.tasks and task not in each.tasks}
    if task in ("claims", "floods") and settings.task == "markets":
        changes |= {"returns": None, "tail": "upper"}
    if task == "markets" and table.rows.size > _FEWEST_TO_FILTER:
        changes["volatility"] = settings.volatility or "gjr"
    return replace(for_task(settings, task, table), task=task, **changes)


def for_task(settings: Settings, task: str | None, table: Table) -> Settings:
    """With the data that the task is about: of a market, its losses."""
    if task == "markets" and not settings.returns:
        with suppress(InputError):
            series = selected_series(table, replace(settings.selection, tail="upper"))
            if not (series.values < 0).any():
                return replace(settings, returns="log", tail="lower")
            if not re.search("loss", series.name, re.IGNORECASE):
                return replace(settings, tail="lower")
    return settings


def drifts_like_prices(series: Series) -> bool:
    """Whether each positive value stays close to the one before, without being sorted."""
    values = series.values
    if values.size < _FEWEST_TO_JUDGE or not ((values > 0).all() or (values < 0).all()):
        return False
    steps = np.diff(logs := np.log(np.abs(values)))
    small = 0.35 * np.std(logs)
    # Claims that are sorted within each year creep one way, and leap back the other.
    moves = (steps[steps > 0], -steps[steps < 0])
    both_ways = all(sizes.size and np.median(sizes) < small for sizes in moves)
    return bool(both_ways and np.std(steps) < small)
