"""Everything that a user can choose, each declared once, in groups.

A Selection is the part that picks and prepares the data.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from tailgui.settings.claims import ClaimChoices, LayerChoices
from tailgui.settings.declaration import Setting, declared
from tailgui.settings.floods import DesignChoices, EventChoices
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
from tailgui.settings.markets import BacktestChoices, VolatilityChoices
from tailgui.settings.rows import RowChoices
from tailgui.tables import Example

__all__ = ["Options", "Overlay", "Selection", "Setting", "Settings", "declared", "example_settings"]

SELECTING = (ColumnChoices, RowChoices, ClaimChoices, EventChoices)
ASKING = (
    MethodChoices,
    TaskChoices,
    MeasureChoices,
    LayerChoices,
    DesignChoices,
    VolatilityChoices,
)


@dataclass(frozen=True, kw_only=True)
class Selection(EventChoices, ClaimChoices, RowChoices, ColumnChoices):
    @property
    def selection(self) -> "Selection":
        chosen = {each.name: getattr(self, each.name) for each in fields(Selection)}
        of_fit = (self.method, self.threshold) if isinstance(self, MethodChoices) else ()
        chosen |= self.implied(*of_fit)
        is_indexed = self.inflation is not None or self.index is not None
        if is_indexed and self.reporting_threshold is None and self.is_annual(*of_fit[:1]):
            # A year's largest claim is known however small it is, so none may be dropped.
            chosen["reporting_threshold"] = 0.0
        return Selection(**chosen)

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
    DesignChoices,
    LayerChoices,
    MeasureChoices,
    TaskChoices,
    MethodChoices,
    Selection,
):
    pass


def example_settings(example: Example) -> Settings:
    return Settings(column=example.column, returns=example.returns, tail=example.tail)
