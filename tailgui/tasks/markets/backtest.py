"""A backtest of several models on one series, as an Answer with a Section for each probability."""

from collections.abc import Callable, Sequence
from dataclasses import field, fields, make_dataclass, replace
from typing import Any

from tailcore import Backtest, InputError
from tailcore._api import (
    DEFAULT_VOLATILITY,
    Message,
    backtests,
    code_of,
    percent,
)
from tailgui.answer.compose import analyse
from tailgui.answer.copied.scripts import as_command, as_python, as_r
from tailgui.answer.json_data import data_of, rendered
from tailgui.answer.model import Answer, Outline
from tailgui.answer.sections import Call, Section
from tailgui.selection import Data
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.settings.general import MethodChoices
from tailgui.tasks.markets import TASK
from tailgui.tasks.markets import backtest_tables as tables
from tailgui.tasks.markets import backtest_words as words
from tailgui.tasks.markets.sections import (
    notes_on_losses,
    require_daily_losses,
)
from tailgui.tasks.markets.settings import BacktestChoices, VolatilityChoices
from tailgui.text.listing import Listing
from tailgui.text.wording import standing

# A backtest has no intervals, and no one threshold suits all of its windows.
_RollingChoices = make_dataclass(
    "RollingChoices",
    [
        (each.name, each.type, field(metadata=each.metadata))
        for each in fields(MethodChoices)
        if each.name in ("method", "k", "seed")
    ],
    namespace={"__doc__": MethodChoices.__doc__},
)
BACKTESTING = (BacktestChoices, VolatilityChoices, _RollingChoices)


def run_backtests(
    data: Data, settings: Settings, progress: Callable[[int, int], object] | None = None
) -> Answer:
    require_daily_losses(settings)
    if settings.threshold is not None:
        raise InputError(
            Message(
                "No one threshold suits every window of a backtest; give the number of values "
                "above it instead ({setting[k]}), or leave both to the method."
            )
        )
    results = backtests(
        data.sample,
        list(dict.fromkeys(settings.models)),
        list(dict.fromkeys(settings.backtest_quantiles)),
        settings.window,
        settings.refit,
        settings.volatility or DEFAULT_VOLATILITY,
        settings.method,
        settings.k,
        settings.seed,
        settings.options,
        progress,
    )
    return backtest_answer(data, settings, results)


def backtest_answer(data: Data, settings: Settings, results: Sequence[Backtest]) -> Answer:
    """Compose the answer from finished results, so that a new unit or title needs no new run."""
    plain = replace(settings, task=TASK.name, return_periods=(), levels=())
    answer = replace(analyse(data, plain, with_sections=False), findings=())
    by_probability = [
        [each for each in results if each.probability == q]
        for q in tables.probabilities_of(results)
    ]
    common = Section(
        "backtest",
        "Backtest",
        warnings=tuple(warning for each in results for warning in each.warnings),
        notes=notes_on_losses(answer),
        calls=tuple(_call(each, settings) for each in results),
        result=tuple(results),
    )
    scored = (_scored(answer, each, each is by_probability[0]) for each in by_probability)
    return replace(answer, sections=(common, *scored), outline=_outline(answer, by_probability))


def json_rows(answer: Answer) -> list[dict[str, Any]]:
    """What `tailgui backtest --json` prints: a row for each model at each probability."""
    series, settings = answer.data.series, answer.settings
    group = {} if settings.by is None else {"group": settings.group}
    rows = []
    for each in tables.results_of(answer):
        warnings = [*series.warnings, *each.warnings]
        row = {**group, "column": series.name, "tail": settings.tail, **data_of(each)}
        row |= {"warnings": warnings, "warning_codes": list(map(code_of, warnings))}
        rows.append(rendered(row | {"notes": list(answer.notes)}))
    return rows


def as_code(answer: Answer, language: str, origin: Origin) -> str:
    """Code that repeats the backtest: in "Python", in "R" or as a "Command"."""
    if language == "Command":
        return as_command(answer, origin, command="backtest", groups=BACKTESTING)
    return {"Python": as_python, "R": as_r}[language](answer, origin)


def _scored(answer: Answer, results: Sequence[Backtest], is_first: bool) -> Section:
    """The models at one probability. Only the first such section explains the scores."""
    q = results[0].probability
    scores = replace(tables.scores(answer, results), note=tables.READING if is_first else "")
    return Section(
        "scores",
        f"Value at Risk {percent(q)}",
        listings=(scores, tables.verdicts(results), tables.latest(answer, results)),
        plots=("backtest",),
        plot_arguments={"q": q},
    )


def _outline(answer: Answer, by_probability: Sequence[Sequence[Backtest]]) -> Outline:
    models, settings = by_probability[0], answer.settings
    definitions = [(tables.label_of(each), words.definition(each, settings.k)) for each in models]
    on_tails = f"Tails are fitted as in any answer. {standing(answer.fit)}"
    return Outline(
        noun="backtest",
        title="Backtest of the Value at Risk",
        summary=(*map(words.conclusion, by_probability), words.design(models[0])),
        standing=on_tails if any(each.method for each in models) else "",
        closing=(Section("models", "Models", listings=(Listing((), definitions, (1, 4)),)),),
        caveat=words.caveat(settings.seed),
        references=words.references(models),
        side_by_side=tables.side_by_side,
        data_sheet=tables.daily_forecasts,
    )


def _call(result: Backtest, settings: Settings) -> Call:
    given: dict[str, Any] = {"": result.model, "q": result.probability}
    given |= {"window": result.window, "refit": result.refit}
    if result.method:
        given |= {name: x for name, x in settings.fit_arguments.items() if name != "confidence"}
    else:
        given["seed"] = settings.seed
    if result.volatility:
        given["volatility"] = result.volatility
    label = f"{tables.label_of(result)} {percent(result.probability)}"
    return Call(label, "tailcore.backtest(x, {})", "tail_backtest(x, {})", given)
