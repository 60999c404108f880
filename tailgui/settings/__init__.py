"""Everything that a user can choose, each declared once, in groups.

A Selection is the part that picks and prepares the data.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from tailcore._api import DEFAULT_METHOD, LOWER, RETURNS, SIDES, ReturnKind, Side
from tailgui.choices.declaration import Setting, declared
from tailgui.settings.general import (
    ColumnChoices,
    DisplayChoices,
    MeasureChoices,
    MethodChoices,
    Options,
    Overlay,
    ReportChoices,
    TaskChoices,
)
from tailgui.settings.rows import RowChoices
from tailgui.tables import Example
from tailgui.tasks import TASKS
from tailgui.tasks.claims.settings import ClaimChoices, LayerChoices
from tailgui.tasks.floods.history_settings import BulletinChoices, HistoryChoices
from tailgui.tasks.floods.settings import DesignChoices, EventChoices
from tailgui.tasks.floods.trend_settings import CovariateChoices, TrendChoices
from tailgui.tasks.markets.settings import BacktestChoices, GivenChoices, VolatilityChoices

__all__ = ["Options", "Overlay", "Selection", "Setting", "Settings", "declared", "example_settings"]

SELECTING = (ColumnChoices, RowChoices, *(g for task in TASKS.values() for g in task.selecting))
ASKING = (
    MethodChoices,
    TaskChoices,
    MeasureChoices,
    *(group for task in TASKS.values() for group in task.asking),
)


@dataclass(frozen=True, kw_only=True)
class Selection(
    GivenChoices,
    CovariateChoices,
    HistoryChoices,
    EventChoices,
    ClaimChoices,
    RowChoices,
    ColumnChoices,
):
    @property
    def selection(self) -> "Selection":
        chosen = {each.name: getattr(self, each.name) for each in fields(Selection)}
        of_fit = (self.method, self.threshold) if isinstance(self, MethodChoices) else ()
        chosen |= self.implied(*of_fit)
        is_indexed = self.inflation is not None or self.index is not None
        needs_all = self.is_annual(*of_fit[:1]) or self.duration is not None
        if is_indexed and needs_all and self.reporting_threshold is None:
            # A year's largest value is known however small it is, and a duration sums them all.
            chosen["reporting_threshold"] = 0.0
        return Selection(**chosen)

    @property
    def side(self) -> Side:
        """The tail that the values are turned to."""
        return SIDES[self.tail]

    @property
    def return_kind(self) -> ReturnKind | None:
        return None if self.returns is None else RETURNS[self.returns]

    @property
    def are_fractions(self) -> bool:
        """Whether the values are relative returns, which have no unit."""
        return self.return_kind is not None and self.return_kind.is_relative

    @property
    def side_asked(self) -> Side:
        """The tail that the user asks about: of annual minima the lower, whatever `tail` says."""
        return LOWER if self.kind_asked.is_low else self.side

    def with_given(self, given: Mapping[str, object]) -> Self:
        """With settings by name, each as typed text or a plain value. None changes nothing."""
        known = declared(self)
        values = {name: known[name].read(each) for name, each in given.items() if each is not None}
        reset = {other: getattr(type(self)(), other) for n in values for other in known[n].resets}
        return replace(self, **reset | values)

    def changed(self, *groups: Any) -> list[tuple[Setting, Any]]:
        """Those of the groups' settings that differ from their defaults, with their values."""
        pairs = ((each, getattr(self, name)) for name, each in declared(*groups).items())
        return [(each, value) for each, value in pairs if value != each.default]


@dataclass(frozen=True, kw_only=True)
class Settings(
    DisplayChoices,
    ReportChoices,
    BacktestChoices,
    VolatilityChoices,
    BulletinChoices,
    TrendChoices,
    DesignChoices,
    LayerChoices,
    MeasureChoices,
    TaskChoices,
    MethodChoices,
    Selection,
):
    @property
    def task_options(self) -> Options:
        """What the task sets of the automatic method, while that answers and the user has not."""
        prior = TASKS[self.task].prior
        is_automatic = self.method == DEFAULT_METHOD and self.k is None and self.threshold is None
        return {"prior": prior} if prior and is_automatic else {}

    @property
    def fit_arguments(self) -> dict[str, Any]:
        """The keywords of `tailcore.fit`."""
        given = {name: getattr(self, name) for name in declared(MethodChoices)}
        given |= self.trend_arguments(self.covariates)
        given |= {**self.task_options, **self.bulletin_options, **self.options}
        return {name: value for name, value in given.items() if value is not None}

    def require_consistent(self) -> None:
        """Refuse a setting that would have no effect on the fit."""
        self.require_a_trend_for(self.covariates)
        self.require_the_bulletin_for_its_options(self.method)

    @property
    def asked_of_the_fit(self) -> str:
        """As JSON text: while this and the values stay the same, a project's stored fit answers."""
        selection = self.selection
        events = {name: getattr(selection, name) for name in declared(EventChoices)}
        return json.dumps(self.fit_arguments | events, sort_keys=True, default=float)


def example_settings(example: Example) -> Settings:
    return Settings(column=example.column, returns=example.returns, tail=example.tail)
