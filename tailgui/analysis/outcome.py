"""As much of an answer as a state allows."""

from dataclasses import dataclass, replace

from tailcore import Fit, InputError
from tailgui.analysis.answer import Analysis, analyse
from tailgui.analysis.curves import Subject, Unfitted
from tailgui.analysis.data import Data, prepare
from tailgui.analysis.session import State
from tailgui.analysis.settings import Settings

_DISPLAY = ("overlays", "log_k", "bands", "run_decimals", "taus", "report_r_check", "simulation")


@dataclass(frozen=True, eq=False)
class Outcome:
    """Without an analysis, `problem` says why."""

    state: State
    data: Data | None = None
    analysis: Analysis | None = None
    problem: str = ""
    unfinished: bool = False  # the work is still going on, or was stopped

    @property
    def fit(self) -> Fit | None:
        return None if self.analysis is None else self.analysis.fit

    @property
    def subject(self) -> Subject | None:
        if self.analysis is None and self.data is not None:
            return Unfitted(self.data, self.state.settings)
        return self.analysis


def without_display(settings: Settings) -> Settings:
    """The settings with the defaults for all that changes no estimate."""
    defaults = Settings()
    return replace(settings, **{name: getattr(defaults, name) for name in _DISPLAY})


def unfinished(state: State, previous: Outcome, reason: str) -> Outcome:
    """No answer, but the previous data if this state selects the same."""

    def selection(each: State) -> tuple[object, ...]:
        return each.table, each.settings.column, each.settings.returns, each.settings.tail

    data = previous.data if selection(state) == selection(previous.state) else None
    return Outcome(state, data, problem=reason, unfinished=True)


def work_out(state: State, previous: Outcome) -> Outcome:
    """The outcome of a state, with whatever the previous one has that still holds."""
    if state.table is None:
        return Outcome(state, problem="Open a file or an example to get an answer.")
    data, settings, known = None, state.settings, previous.analysis
    try:
        data = prepare(state.table, settings, previous.data)
        if (
            known is not None
            and known.data is data
            and without_display(known.settings) == without_display(settings)
        ):
            return Outcome(state, data, replace(known, settings=settings))
        return Outcome(state, data, analyse(data, settings))
    except InputError as error:
        return Outcome(state, data, problem=str(error))
