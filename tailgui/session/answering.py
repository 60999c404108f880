"""As much of an answer as a state allows."""

from dataclasses import dataclass, fields, replace

from tailcore import Fit, InputError
from tailcore._api import message_of
from tailgui.answer import Answer, analyse
from tailgui.answer.curves import Subject, Unfitted
from tailgui.selection import Data, prepare
from tailgui.session.history import State
from tailgui.settings import Settings
from tailgui.settings.general import DisplayChoices, ReportChoices


@dataclass(frozen=True, eq=False)
class AnswerSoFar:
    """Without an answer, `problem` says why."""

    state: State
    data: Data | None = None
    answer: Answer | None = None
    problem: str = ""
    unfinished: bool = False  # the work is still going on, or was stopped

    @property
    def values_fit(self) -> Fit | None:
        return None if self.answer is None else self.answer.values_fit

    @property
    def subject(self) -> Subject | None:
        if self.answer is None and self.data is not None:
            return Unfitted(self.data, self.state.settings)
        return self.answer


def without_display(settings: Settings) -> Settings:
    """The settings with the defaults for all that changes neither an estimate nor its words."""
    defaults, names = Settings(), (f.name for f in fields(DisplayChoices) + fields(ReportChoices))
    return replace(settings, **{name: getattr(defaults, name) for name in names if name != "unit"})


def unfinished(state: State, previous: AnswerSoFar, reason: str) -> AnswerSoFar:
    """A result without an answer. It keeps the previous data if the selection is the same."""

    def selection(each: State) -> tuple[object, ...]:
        return each.table, each.settings.selection

    data = previous.data if selection(state) == selection(previous.state) else None
    return AnswerSoFar(state, data, problem=reason, unfinished=True)


def work_out(state: State, previous: AnswerSoFar) -> AnswerSoFar:
    """Answer a state, reusing the previous data and answer where they still hold."""
    if state.table is None:
        return AnswerSoFar(state, problem="Open a file or an example to get an answer.")
    data, settings, known = None, state.settings, previous.answer
    try:
        data = prepare(state.table, settings, previous.data)
        if (
            known is not None
            and known.data is data
            and without_display(known.settings) == without_display(settings)
        ):
            return AnswerSoFar(state, data, replace(known, settings=settings))
        return AnswerSoFar(state, data, analyse(data, settings))
    except InputError as error:
        return AnswerSoFar(state, data, problem=message_of(error))
