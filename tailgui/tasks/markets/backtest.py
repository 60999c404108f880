"""A backtest of several models on one series, as an Answer with a Section for each comparison."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import field, fields, make_dataclass, replace
from functools import partial
from typing import Any

from tailcore import Backtest, InputError
from tailcore._api import (
    DEFAULT_VOLATILITY,
    GIVEN,
    Caution,
    Message,
    Remedy,
    backtests,
    code_of,
    day_numbers,
    percent,
)
from tailgui.answer.compose import analyse
from tailgui.answer.copied.scripts import as_command, as_python, as_r
from tailgui.answer.json_data import data_of, rendered
from tailgui.answer.model import Answer, Outline
from tailgui.answer.sections import Call, Section
from tailgui.choices.declaration import declared
from tailgui.selection import Data
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.settings.general import MethodChoices, TaskChoices
from tailgui.tasks.markets import TASK
from tailgui.tasks.markets import backtest_tables as tables
from tailgui.tasks.markets import backtest_words as words
from tailgui.tasks.markets.given import at_the_named_probability, doubts_on_given, notes_on_given
from tailgui.tasks.markets.sections import (
    notes_on_losses,
    require_daily_losses,
)
from tailgui.tasks.markets.selection import is_loss
from tailgui.tasks.markets.settings import BacktestChoices, GivenChoices, VolatilityChoices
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
BACKTESTING = (TaskChoices, GivenChoices, BacktestChoices, VolatilityChoices, _RollingChoices)
# Copied code has the given columns among the choices of data, and names the side itself.
_ASKED = (BacktestChoices, VolatilityChoices, _RollingChoices)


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
    given, ours = data.sample.covariates or {}, [x for x in settings.models if x != GIVEN]
    run = partial(
        backtests,
        data.sample,
        probabilities=list(
            dict.fromkeys(at_the_named_probability(data, settings).backtest_quantiles)
        ),
        refit=settings.refit,
        volatility=settings.volatility or DEFAULT_VOLATILITY,
        method=settings.method,
        k=settings.k,
        seed=settings.seed,
        options=settings.options,
        progress=progress,
        horizon=settings.horizon,
        var=given.get("var"),
        shortfall=given.get("shortfall"),
    )
    if settings.var is None:
        results = run(list(dict.fromkeys(settings.models)), window=settings.window)
    else:
        results = run([GIVEN], window=0)
        if ours and day_numbers(results[0])[-1] - settings.horizon >= settings.window:
            results += run([GIVEN, *dict.fromkeys(ours)], window=settings.window)
    return backtest_answer(data, settings, results)


def backtest_answer(data: Data, settings: Settings, results: Sequence[Backtest]) -> Answer:
    """Compose the answer from finished results, so that a new unit or title needs no new run."""
    plain = replace(settings, task=TASK.name, return_periods=(), levels=())
    answer = replace(analyse(data, plain, with_sections=False), findings=())
    compared = tables.comparisons(results)
    of_results = (warning for each in results for warning in each.warnings)
    common = Section(
        "backtest",
        "Backtest",
        warnings=(*_side_assumed(data, settings), *doubts_on_given(data, settings), *of_results),
        notes=(
            *notes_on_losses(answer),
            *notes_on_given(data, settings),
            *_ours_left_out(answer, results),
        ),
        calls=tuple(
            _call(each, settings) for each in results if each.model != GIVEN or not each.window
        ),
        result=tuple(results),
    )
    scored = (_scored(answer, each, at) for at, each in enumerate(compared))
    return replace(answer, sections=(common, *scored), outline=_outline(answer, compared))


def _side_assumed(data: Data, settings: Settings) -> Iterator[Caution]:
    """Without a task or a name that tells, high values are losses, which they may not be."""
    is_told = settings.task or settings.returns or settings.side.is_turned
    if not is_told and not is_loss(data.series.name):
        yield Caution(
            "side_assumed",
            "The high values of '{name}' were taken as its losses. If it holds returns, or profit "
            "and loss, test the lower tail ({setting[tail=lower]}).",
            Remedy("Test the lower tail", "tail", "lower"),
            name=data.series.name,
        )


def _ours_left_out(answer: Answer, results: Sequence[Backtest]) -> Iterator[str]:
    settings = answer.settings
    if len(results) == 1 and results[0].model == GIVEN and set(settings.models) != {GIVEN}:
        yield Message(
            "Our models need {window:,} days before their first forecast, so they are not beside "
            "yours; give a longer series or a shorter window ({setting[window]}).",
            window=settings.window,
        )


def json_rows(answer: Answer) -> list[dict[str, Any]]:
    """What `tailgui backtest --json` prints: a row for each model of each comparison."""
    series, settings = answer.data.series, answer.settings
    group = {} if settings.by is None else {"group": settings.group}
    rows = []
    results = tables.results_of(answer)
    of_results = {warning for each in results for warning in each.warnings}
    for each in results:
        warnings = [*(w for w in answer.warnings if w not in of_results), *each.warnings]
        row = {**group, "column": series.name, "tail": settings.tail, **data_of(each)}
        row |= {"warnings": warnings, "warning_codes": list(map(code_of, warnings))}
        rows.append(rendered(row | {"notes": list(answer.notes)}))
    return rows


def as_code(answer: Answer, language: str, origin: Origin) -> str:
    """Code that repeats the backtest: in "Python", in "R" or as a "Command"."""
    if language == "Command":
        return as_command(answer, origin, command="backtest", groups=_ASKED)
    return {"Python": as_python, "R": as_r}[language](answer, origin)


def _scored(answer: Answer, results: Sequence[Backtest], at: int) -> Section:
    """The models of one comparison. Only the first such section explains the scores."""
    scores = replace(tables.scores(answer, results), note="" if at else tables.READING)
    return Section(
        "scores",
        tables.title_of(results),
        listings=(scores, tables.verdicts(results), tables.latest(answer, results)),
        plots=("backtest",),
        plot_arguments={"at": at},
    )


def _outline(answer: Answer, compared: Sequence[Sequence[Backtest]]) -> Outline:
    models, settings = compared[-1], answer.settings
    definitions = [(tables.label_of(each), words.definition(each, settings)) for each in models]
    on_tails = f"Tails are fitted as in any answer. {standing(answer.fit)}"
    return Outline(
        noun="backtest",
        title="Backtest of the Value at Risk",
        summary=(*(words.conclusion(answer, each) for each in compared), words.design(models[0])),
        standing=on_tails if any(each.method for each in models) else "",
        closing=(Section("models", "Models", listings=(Listing((), definitions, (1, 4)),)),),
        caveat=words.caveat(settings.seed),
        references=words.references(models),
        side_by_side=tables.side_by_side,
        data_sheet=tables.daily_forecasts,
    )


def _call(result: Backtest, settings: Settings) -> Call:
    given: dict[str, Any] = {"": result.model, "q": result.probability}
    if result.horizon > 1:
        given["horizon"] = result.horizon
    label = f"{tables.label_of(result)} {percent(result.probability)}"
    if result.model == GIVEN:
        names = [name for name in declared(GivenChoices) if getattr(settings, name)]
        python = "".join(f', {name}=x.covariates["{name}"]' for name in names)
        r = "".join(f", {name} = x$covariates${name}" for name in names)
        calls = f"tailcore.backtest(x, {{}}{python})", f"tail_backtest(x, {{}}{r})"
        return Call(label, *calls, given | {"seed": settings.seed})
    given |= {"window": result.window, "refit": result.refit}
    if result.method:
        given |= {name: x for name, x in settings.fit_arguments.items() if name != "confidence"}
    else:
        given["seed"] = settings.seed
    if result.volatility:
        given["volatility"] = result.volatility
    if settings.var is not None:
        label += ", on all days after the window"
    return Call(label, "tailcore.backtest(x, {})", "tail_backtest(x, {})", given)
