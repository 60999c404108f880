"""A backtest of several models on one series, composed once for every output."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields, make_dataclass, replace
from typing import Any

from tailcore import Backtest, InputError
from tailcore._api import (
    DEFAULT_VOLATILITY,
    LEVEL,
    MODELS,
    VOLATILITIES,
    Message,
    backtests,
    code_of,
    date_text,
    outcome,
    percent,
)
from tailgui.answer.compose import analyse
from tailgui.answer.copied.scripts import as_command, as_python, as_r
from tailgui.answer.model import Answer
from tailgui.answer.sections import Call, Cell, Listing, Section
from tailgui.selection import Data
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.settings.general import MethodChoices
from tailgui.tasks.markets import TASK
from tailgui.tasks.markets.sections import (
    in_money,
    money_unit,
    notes_on_losses,
    require_daily_losses,
)
from tailgui.tasks.markets.settings import BacktestChoices, VolatilityChoices
from tailgui.text.wording import method_label

READING = (
    "A hit is a loss above that day's Value at Risk. Count (Kupiec), Bunching (Christoffersen) and "
    "Shortfall are p-values: below 0.05 the hits are too many or too few, follow each other, or "
    "exceed the expected shortfall. A model holds if it passes the first two. Zone is Basel's "
    "traffic light over all the days. A smaller quantile loss is better, though a few percent "
    "may be chance."
)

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


@dataclass(frozen=True, eq=False)
class Backtests:
    """`answer` is the long-run one, which knows the data, the settings and the units."""

    answer: Answer
    results: tuple[Backtest, ...]

    @property
    def probabilities(self) -> list[float]:
        return list(dict.fromkeys(each.probability for each in self.results))

    def at(self, q: float) -> list[Backtest]:
        return [each for each in self.results if each.probability == q]

    @property
    def design(self) -> str:
        first = self.results[0]
        known = [] if first.dates is None else first.dates[first.dates == first.dates]
        period = f", {date_text(known[0])} to {date_text(known[-1])}" if len(known) else ""
        refits = "daily" if first.refit == 1 else f"every {first.refit:,} days"
        return (
            f"Days tested: {first.days:,}{period}. Each forecast rests on the {first.window:,} "
            f"days before it, refitted {refits}."
        )

    def conclusion(self, q: float) -> str:
        results, risk = self.at(q), f"the Value at Risk {percent(q)}"
        held = [each for each in results if outcome(each) == "Holds"]
        if len(results) == 1:
            return f"{label_of(results[0])}, for {risk}. {results[0].verdict}"
        if any(outcome(each) == "Unproven" for each in results):
            return f"These days are too few to prove a model of {risk}; test more of them."
        best = min(held or results, key=lambda each: each.quantile_loss)
        name, least = label_of(best), "has the least quantile loss"
        if not held:
            return f"No model holds for {risk}. {name} {least}."
        but = ", but it understates the shortfall" * (best.shortfall.p < LEVEL)
        if len(held) == 1:
            return f"For {risk}, only {name} holds{but}."
        names = f"{', '.join(map(label_of, held[:-1]))} and {label_of(held[-1])}"
        names = "all the models" if len(held) == len(results) else names
        return f"For {risk}, {names} hold. {name} {least} of them{but}."

    def scores(self, q: float) -> Listing:
        display = self.answer.display
        header = ["Model", "Hits", "Due", "Count p", "Bunching p", "Shortfall p", "Zone"]
        rows: list[list[Cell]] = [
            [
                label_of(each),
                each.hits,
                f"{each.due:,.1f}",
                *(_p_text(test.p) for test in (each.kupiec, each.independence, each.shortfall)),
                each.zone,
                display.factor * each.quantile_loss,
                outcome(each),
            ]
            for each in self.at(q)
        ]
        return Listing([*header, _with_unit("Quantile loss", display.unit), "Verdict"], rows)

    def verdicts(self, q: float) -> list[tuple[str, str]]:
        return [(label_of(each), each.verdict) for each in self.at(q)]

    def latest(self, q: float) -> Listing:
        """Each model's last year, and its forecast for the day after the data."""
        display, money = self.answer.display, in_money(self.answer)
        names = ("Next VaR", "Next shortfall")
        header = ["Model", "Zone, last 250 days", *(_with_unit(n, display.unit) for n in names)]
        if money:
            header += [_with_unit(n, money_unit(self.answer) or "money") for n in names]
        rows: list[list[Cell]] = []
        for each in self.at(q):
            losses = each.next_value_at_risk, each.next_expected_shortfall
            costs = map(money, losses) if money else ()
            shown = (display.factor * loss for loss in losses)
            rows.append([label_of(each), each.recent_zone, *shown, *costs])
        return Listing(header, rows)

    @property
    def definitions(self) -> list[tuple[str, str]]:
        return [(label_of(each), self._defined(each)) for each in self.at(self.probabilities[0])]

    def _defined(self, result: Backtest) -> str:
        k = self.answer.settings.k
        parts = (
            result.volatility and f"the volatility {VOLATILITIES[result.volatility].label}",
            result.method and f"the method {method_label(result.method)}",
            k and result.method and f"k = {k} in each window",
        )
        definition, details = MODELS[result.model].definition, ", ".join(str(x) for x in parts if x)
        return f"{definition[0].upper()}{definition[1:]}{details and '; '}{details}."

    @property
    def warnings(self) -> tuple[str, ...]:
        own = (warning for each in self.results for warning in each.warnings)
        return tuple(dict.fromkeys((*self.answer.data.series.warnings, *own)))

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.answer.data.notes, *notes_on_losses(self.answer))

    def to_list(self) -> list[dict[str, Any]]:
        """What `tailgui backtest --json` prints."""
        series, settings = self.answer.data.series, self.answer.settings
        group = {} if settings.by is None else {"group": settings.group}
        return [
            {**group, "column": series.name, "tail": settings.tail}
            | each.to_dict()
            | {
                "warnings": [str(w) for w in (*series.warnings, *each.warnings)],
                "warning_codes": [code_of(w) for w in (*series.warnings, *each.warnings)],
                "notes": list(self.notes),
            }
            for each in self.results
        ]

    def as_code(self, language: str, origin: Origin) -> str:
        """That runs these backtests: in "Python", in "R" or as a "Command"."""
        section = Section("backtest", "Backtest", calls=tuple(self._calls()))
        answer = replace(self.answer, findings=(), sections=(section,))
        if language == "Command":
            return as_command(answer, origin, command="backtest", groups=BACKTESTING)
        return {"Python": as_python, "R": as_r}[language](answer, origin)

    def _calls(self) -> Iterator[Call]:
        settings = self.answer.settings
        fitting = {n: x for n, x in settings.fit_arguments.items() if n != "confidence"}
        for each in self.results:
            given = {"": each.model, "q": each.probability, "window": each.window}
            given |= {"refit": each.refit, **(fitting if each.method else {"seed": settings.seed})}
            given |= {"volatility": each.volatility} if each.volatility else {}
            label = f"{label_of(each)} {percent(each.probability)}"
            yield Call(label, "tailcore.backtest(x, {})", "tail_backtest(x, {})", given)


def run_backtests(
    data: Data, settings: Settings, progress: Callable[[int, int], object] | None = None
) -> Backtests:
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
    return with_words(data, settings, results)


def with_words(data: Data, settings: Settings, results: Sequence[Backtest]) -> Backtests:
    """A new position, unit or title needs no new run."""
    plain = replace(settings, task=TASK.name, return_periods=(), levels=())
    return Backtests(analyse(data, plain, with_sections=False), tuple(results))


def overview(runs: Sequence[Backtests], q: float) -> Listing:
    """A row for each series, with each model's verdict and hits."""
    rows: list[list[Cell]] = [
        [
            run.answer.name,
            f"{run.at(q)[0].due:,.1f}",
            *(f"{outcome(each)} ({each.hits:,})" for each in run.at(q)),
        ]
        for run in runs
    ]
    by_model = zip(*(run.at(q) for run in runs), strict=True)
    held = (sum(outcome(each) == "Holds" for each in results) for results in by_model)
    total: list[Cell] = ["Holds on", None, *(f"{count} of {len(runs)}" for count in held)]
    return Listing(["Series", "Hits due", *map(label_of, runs[0].at(q))], [*rows, total])


def label_of(result: Backtest) -> str:
    return MODELS[result.model].label


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _p_text(p: float) -> str:
    return "too few" if math.isnan(p) else "<0.001" if p < 0.001 else f"{p:.3f}"
