"""A backtest's daily forecasts as a CSV file."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from tailcore import InputError
from tailgui.answer import Answer
from tailgui.outputs import is_same_file
from tailgui.outputs.delimited import as_csv
from tailgui.saving import atomic_write, checked_destination
from tailgui.tasks.markets.backtest_tables import daily_forecasts


def check_export(path: str | PathLike[str], source: str | PathLike[str] | None) -> None:
    """Refuse a name that cannot take the forecasts, before any time is spent on them."""
    if Path(path).suffix.lower() != ".csv":
        raise InputError(
            f"The daily forecasts are written as CSV; end '{Path(path).name}' with .csv."
        )
    target = checked_destination(path)
    if source is not None and is_same_file(target, source):
        raise InputError(f"The forecasts would overwrite the data in {path}; choose another name.")


def export(
    path: str | PathLike[str], answers: Sequence[Answer], source: str | PathLike[str] | None = None
) -> None:
    check_export(path, source)
    with atomic_write(path) as stream:
        stream.write(as_csv(daily_forecasts(answers)).encode())
