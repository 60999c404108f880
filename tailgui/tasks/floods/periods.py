"""The return periods of the floods' tables, and the one that their sentences are about."""

from tailcore._api import SampleKind, fitted_sample, kind_of
from tailgui.answer.model import Answer
from tailgui.tasks.floods import TASK


def counted_kind(answer: Answer) -> SampleKind:
    """What the return levels count."""
    return kind_of(fitted_sample(answer.levels_fit))


def all_periods(answer: Answer) -> list[float]:
    """The return periods that were asked for, and the usual ones. JSON has them all."""
    asked = (each.at for each in answer.of("return_level"))
    usual = (years for years in TASK.return_periods if years * (answer.per_year or 0) > 1)
    return sorted({*map(float, usual), *asked})


def shown_periods(answer: Answer) -> list[float]:
    asked, longest = {each.at for each in answer.of("return_level")}, answer.longest_period
    return [years for years in all_periods(answer) if years <= longest or years in asked]


def design_period(answer: Answer) -> float:
    """The usual period for that kind of events if it was asked for, and else the longest."""
    asked, usual = (
        [each.at for each in answer.of("return_level")],
        counted_kind(answer).design_period,
    )
    return usual if usual in asked else max(asked)


def design_label(answer: Answer) -> str:
    """Such as "100-year level"."""
    period = design_period(answer)
    return next(each.label for each in answer.of("return_level") if each.at == period)
