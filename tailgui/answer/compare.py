"""Many fits side by side: every estimator on one column, or one setting on every column."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import tailcore
from tailcore import Estimate
from tailcore._api import (
    DEFAULT_METHOD,
    accepts,
    fitted_sample,
    kind_of,
    message_of,
    needs_annual_extremes,
)
from tailgui.answer import Answer, Finding, analyse
from tailgui.answer.alternatives import answer_by, other_fit
from tailgui.answer.curves import SECOND_ORDER_OPTIONS
from tailgui.answer.sections import KeyFigure
from tailgui.selection import Data, prepare
from tailgui.settings import Settings
from tailgui.settings.changes import with_method
from tailgui.tables import Table
from tailgui.tables.model import Progress
from tailgui.text.wording import method_label


@dataclass(frozen=True)
class Row:
    """One fit. Where there is none, `problem` says why and the numbers are None."""

    label: str  # the estimator's label or the column's name
    settings: Settings  # with which `analyse` gives these numbers
    k: int | None = None
    gamma: Estimate | None = None
    alpha: Estimate | None = None
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()
    problem: str = ""
    headline: KeyFigure | None = None


def compare_for_task(answer: Answer, progress: Progress | None = None) -> tuple[Row, ...]:
    """The answer, then the few methods that suit its task, all on the task's own figure."""
    if compared := next((each.compared for each in answer.sections if each.compared), ()):
        (label, _), *others = compared
        rows = [_row(name, answer_by(answer, fit)) for name, fit in others]
        return (_row(label, answer), *rows)
    rows, sample = [_row(method_label(answer.fit.method), answer)], fitted_sample(answer.fit)
    names = [each for each in (DEFAULT_METHOD, *answer.task.compared) if each != answer.fit.method]
    for done, name in enumerate(names):
        if progress:
            progress(done / len(names))
        with suppress(tailcore.InputError):
            rows.append(
                _row(method_label(name), answer_by(answer, other_fit(answer, name, sample)))
            )
    return tuple(rows)


def _row(label: str, answer: Answer) -> Row:
    fit, lead = answer.fit, answer.lead
    warnings = replace(answer, findings=(lead,) if lead else ()).warnings
    numbers = fit.k, fit.gamma, fit.alpha, answer.of("quantile")
    return Row(label, answer.settings, *numbers, warnings, headline=answer.key_figure)


def compare_methods(
    data: Data, settings: Settings, progress: Progress | None = None
) -> tuple[Row, ...]:
    """Every method, at the settings' k or threshold or by their rule if it takes one.

    `progress` gets the fraction done and may raise to cancel.
    """
    cases = [
        (name, _adapted(settings, method))
        for name, method in tailcore.methods(every=True).items()
        if name == settings.method or _suits(method, data.sample, bool(settings.trend))
    ]
    return fitted_rows(
        [(method_label(name), each) for name, each in cases], lambda _: data, progress
    )


def compare_columns(
    table: Table, settings: Settings, progress: Progress | None = None
) -> tuple[Row, ...]:
    """Every numeric column with the same settings."""
    cases = [(name, replace(settings, column=name)) for name in table.numeric_columns]
    return fitted_rows(cases, lambda chosen: prepare(table, chosen), progress)


def _suits(method: tailcore.Method, sample: tailcore.Sample, trend: bool) -> bool:
    return accepts(method, sample, trend) and (
        kind_of(sample).is_annual or not needs_annual_extremes(method)
    )


def _answered(data: Data, settings: Settings) -> Answer:
    """Analyse without sections, and without return periods if the data cannot answer those."""
    try:
        return analyse(data, replace(settings, levels=()), with_sections=False)
    except tailcore.InputError:
        return analyse(data, replace(settings, levels=(), return_periods=()), with_sections=False)


def _adapted(settings: Settings, method: tailcore.Method) -> Settings:
    """The settings for another method: it keeps what applies to it, and its overlay's options."""
    if method.name == settings.method:
        return settings
    if not method.rules:
        return with_method(settings, method.name)
    k = None if isinstance(settings.k, str) and settings.k not in method.rules else settings.k
    # These describe the data's tail rather than one estimator, so they hold for all that use them.
    shared = [option for option in method.options if option.name in SECOND_ORDER_OPTIONS]
    if not isinstance(k, int) and settings.threshold is None:
        shared += tailcore.rules()[k or method.rules[0]].options
    options = {
        option.name: value
        for option in shared
        if (value := settings.options.get(option.name)) is not None
        and (value != "at_k" or value in option.choices)
    }
    drawn = next((each.options for each in settings.overlays if each.method == method.name), {})
    return replace(with_method(settings, method.name), options={**options, **drawn})


def fitted_rows(
    cases: Sequence[tuple[str, Settings]],
    data_for: Callable[[Settings], Data],
    progress: Progress | None,
) -> tuple[Row, ...]:
    rows: list[Row] = []
    for label, settings in cases:
        if progress:
            progress(len(rows) / len(cases))
        try:
            answer = _answered(data_for(settings), settings)
        except tailcore.InputError as error:
            rows.append(Row(label, settings, problem=message_of(error)))
        else:
            rows.append(replace(_row(label, answer), settings=settings))
    if progress:
        progress(1.0)
    return tuple(rows)
