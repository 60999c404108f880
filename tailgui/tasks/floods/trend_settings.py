"""The settings for a record that changes."""

from dataclasses import dataclass
from typing import Any

from tailcore import InputError
from tailcore._api import TRENDS, YEAR, Message
from tailgui.choices.by_year import (
    ByYear,
    by_year,
    by_year_text,
    names_a_file,
    typed_by_year,
    yearly_columns,
)
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import one_of
from tailgui.choices.parsing import digits, read_number
from tailgui.tables import read_table


@dataclass(frozen=True)
class Covariate:
    """A column of the table, or with `by_year` the series of a file."""

    name: str
    by_year: ByYear | None = None


@dataclass(frozen=True)
class Point:
    """The value at which a covariate is read. Without a name it is the year, or the only one."""

    name: str
    value: float


def _covariate(text: str) -> Covariate:
    name, _, numbers = text.strip().rpartition("=")
    if name and (typed := typed_by_year(numbers, f"The covariate '{name}'")):
        return Covariate(name, typed)
    if not names_a_file(text):
        return Covariate(text.strip())
    years, (column,) = yearly_columns(read_table(text.strip()), "a covariate")
    # A field parts its entries at semicolons.
    name = column.name.replace(";", ",")
    return Covariate(name, by_year(years, column.values, f"The covariate '{name}'"))


def _covariate_text(each: Covariate) -> str:
    return each.name if each.by_year is None else f"{each.name}={by_year_text(each.by_year)}"


def _point(text: str) -> Point:
    name, _, value = text.rpartition("=")
    return Point(name.strip(), read_number(value))


def _point_text(point: Point) -> str:
    return f"{point.name}={digits(point.value)}".removeprefix("=")


@dataclass(frozen=True, kw_only=True)
class CovariateChoices:
    """covariates of a trend"""

    covariates: tuple[Covariate, ...] = setting(
        (),
        "Trend depends on",
        "A column, or a file with a year and a value in each row. The year counts only if you name "
        "it, or name nothing.",
        Kind(_covariate, "COLUMN|FILE", _covariate_text, names_column=True),
        flag="--covariate",
        many=True,
    )


@dataclass(frozen=True, kw_only=True)
class TrendChoices:
    """trend"""

    trend: str | None = setting(
        None,
        "Trend",
        "What moves with the year or the covariates. The location suits sea levels and "
        "temperatures, and a proportional trend suits flows and rain.",
        one_of("trend", {None: "None", **{name: kind.label for name, kind in TRENDS.items()}}),
    )
    at: tuple[Point, ...] = setting(
        (),
        "Read the trend at",
        "A year such as 2050, or a covariate's value, as in SOI=0; by default the data's last.",
        Kind(_point, "VALUE|NAME=VALUE", _point_text),
        many=True,
    )

    def trend_arguments(self, covariates: tuple[Covariate, ...]) -> dict[str, Any]:
        """The keywords of `tailcore.fit`. A file gives its covariate's value in the stated year."""
        stated = {YEAR if x.name.casefold() == YEAR else x.name: x.value for x in self.at}
        files = {each.name: dict(each.by_year) for each in covariates if each.by_year}
        is_on_the_year = any(each.name.casefold() == YEAR for each in covariates)
        is_a_year = is_on_the_year or any(stated.get("") in values for values in files.values())
        if "" in stated and (is_a_year or len(stated) > 1):
            stated[YEAR] = stated.pop("")
        if (year := stated.get(YEAR)) is not None:
            named = {name.casefold() for name in stated}
            for name, values in files.items():
                if name.casefold() not in named and year in values:
                    stated[name] = values[int(year)]
        return {"trend": self.trend, "at": stated.get("", stated or None)}

    def require_a_trend_for(self, covariates: tuple[Covariate, ...]) -> None:
        if covariates and self.trend is None:
            raise InputError(
                Message(
                    "A covariate acts only through a trend; choose one ({setting[trend]}), or "
                    "leave the covariate out ({setting[covariates]})."
                )
            )
