"""What the answer adds for markets: the next day's risk, and losses in money."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import tailcore
from tailcore import Estimate
from tailcore._api import (
    MEASURES,
    VOLATILITIES,
    Caution,
    Message,
    Remedy,
    code_of,
    percent,
    quietly,
    readable,
)
from tailgui.answer.headline import step_of
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer, Finding
from tailgui.answer.sections import Call, Section
from tailgui.settings import Settings
from tailgui.tasks.markets import TASK
from tailgui.text.display import Display, display_of
from tailgui.text.listing import Listing
from tailgui.text.wording import method_label, with_unit

_MEASURES = ("quantile", "expected_shortfall")
_USUAL = 0.99
_STEPS = {"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly"}
_SHORT_SIDE = Message(
    "This is the upper tail: the rises, which are a short position's losses. A holder's losses "
    "are the lower tail ({setting[tail=lower]})."
)
_NOT_RETURNS = Caution(
    "position_unused",
    "A position needs returns, and these values are too large to be fractions; if they are "
    "percentages, state that unit ({setting[unit=%]}).",
    Remedy("They are percentages", "unit", "%"),
)


def sections(answer: Answer) -> Iterator[Section]:
    long_run = [each for each in answer.findings if each.measure.name in _MEASURES]
    columns = {"Long run": long_run}
    if answer.settings.volatility:
        require_daily_losses(answer.settings)
        forecast = tailcore.forecast(answer.data.sample, **_arguments(answer))
        next_day = [_next_day(answer, forecast, each) for each in long_run]
        columns = {"Next day": next_day, **columns}
        yield _next_day_section(answer, forecast, columns)
    if answer.settings.position:
        yield _position_section(answer, columns)


def lead(answer: Answer, finding: Finding) -> str:
    """The words before a quantile, such as "The 99% daily loss is"."""
    selection = answer.data.selection
    if not selection.returns and not selection.side.is_turned:
        # Such values may be gains or losses.
        return f"The {percent(finding.at)} quantile is"
    step = _STEPS.get(step_of(answer), "")
    return " ".join(filter(None, ["The", percent(finding.at), step, selection.side.change, "is"]))


def require_daily_losses(settings: Settings) -> None:
    if (settings.duration or 1) != 1:
        raise tailcore.InputError(
            Message(
                "Volatility looks one day ahead, and values over several days overlap; leave "
                "out the duration ({setting[duration]})."
            )
        )
    if not settings.side.sign:
        raise tailcore.InputError(
            Message(
                "Volatility needs the sign of each return; choose the lower tail for a "
                "holder's losses ({setting[tail=lower]}), or the upper for a short position's."
            )
        )


def notes_on_losses(answer: Answer) -> tuple[str, ...]:
    settings, step = answer.settings, step_of(answer)
    notes: list[str] = [_SHORT_SIDE] if settings.returns and not settings.side.is_turned else []
    if step not in ("", "day"):
        notes.append(f"There is one value each {step}, so a day here stands for one {step}.")
    return tuple(notes)


def headline_probability(answer: Answer) -> float:
    asked = answer.settings.quantiles
    return _USUAL if _USUAL in asked else max(asked, default=_USUAL)


def market_display(answer: Answer) -> Display:
    """Returns in percent, whatever the task."""
    return display_of(answer.data, replace(answer.settings, task=TASK.name))


def in_money(answer: Answer) -> Callable[[float], float] | None:
    """A function from a loss to its cost in money; None without a position or without returns."""
    settings, position = answer.settings, answer.settings.position
    if position is None:
        return None
    if settings.returns == "log":
        sign = settings.side.sign or 1
        return lambda loss: position * sign * _growth(sign * loss)
    if not settings.returns and answer.display.unit == "%":
        return lambda loss: position * loss / 100
    fractions = settings.returns or np.abs(answer.data.sample.values).max() < 1
    return (lambda loss: position * loss) if fractions else None


@quietly
def _growth(log_return: float) -> float:
    return float(np.expm1(log_return))


def money_unit(answer: Answer) -> str:
    return "" if answer.settings.unit == "%" else answer.settings.unit


def _arguments(answer: Answer) -> dict[str, Any]:
    """The forecast's arguments. A threshold does not apply to residuals, so its k is passed."""
    given = {"volatility": answer.settings.volatility, **answer.settings.fit_arguments}
    return given if given.pop("threshold", None) is None else given | {"k": answer.values_fit.k}


def _next_day(answer: Answer, forecast: tailcore.Forecast, long_run: Finding) -> Finding:
    loss = _as_saved(answer, long_run) or getattr(forecast, long_run.measure.name)(long_run.at)
    return long_run._replace(estimate=loss, shown=answer.display.of(loss))


def _as_saved(answer: Answer, long_run: Finding) -> Estimate | None:
    """A project whose method has changed since it was saved keeps the figures that it showed."""
    shown = answer.settings.shown
    if shown is None or "stored_answer" not in map(code_of, answer.about_project):
        return None
    saved = json.loads(shown.answer).get("next_day", {})
    same = saved.get("volatility") == answer.settings.volatility
    for each in saved[long_run.measure.key] if same else ():
        if each["probability"] == long_run.at:
            numbers = (each[name] for name in ("value", "low", "high"))
            value, low, high = (math.inf if x is None else x for x in numbers)
            return Estimate(value, low, high, each["note"])
    return None


def _next_day_section(
    answer: Answer, forecast: tailcore.Forecast, columns: dict[str, list[Finding]]
) -> Section:
    findings, display = columns["Next day"], market_display(answer)
    caveats = (
        Caution(code_of(note), "Next day's {label}: {note}", label=each.label, note=note)
        for each, long_run in zip(findings, columns["Long run"], strict=True)
        if (note := each.estimate.note) and note != long_run.estimate.note
    )
    # The fit to the losses has said already that a given k sets the automatic method aside.
    warnings = [each for each in forecast.warnings if code_of(each) != "method_replaced"]
    return Section(
        "next_day",
        "The next day",
        tuple(_sentences(answer, forecast, findings)),
        (_listing(columns, display.of, display.unit),),
        {"next_day": data_of(forecast) | _by_measure(findings)},
        (*warnings, *caveats),
        (_method_note(forecast), *notes_on_losses(answer)),
        ("volatility",),
        tuple(_calls(answer, findings)),
        forecast,
    )


def _sentences(
    answer: Answer, forecast: tailcore.Forecast, findings: Sequence[Finding]
) -> Iterator[str]:
    display, money = market_display(answer), in_money(answer)
    if findings:
        q = headline_probability(answer)
        loss = next(each.estimate for each in findings if each.at == q)
        cost = f", or {readable(money(loss.value))} {money_unit(answer)}" if money else ""
        yield (
            f"The next day's Value at Risk {percent(q)} is {display.amount(loss.value)} "
            f"({display.interval(loss)}){cost.rstrip()}."
        )
    calmer = float(np.mean(forecast.sigmas < forecast.sigma))
    side, share = ("higher", calmer) if calmer >= 0.5 else ("lower", 1 - calmer)
    yield (
        f"Its volatility is {display.amount(forecast.sigma)}, {side} than on "
        f"{percent(math.floor(100 * share) / 100)} of the days in the data."
    )


def _method_note(forecast: tailcore.Forecast) -> str:
    weights = (f"{n} = {x:.3f}" for n, x in forecast.parameters.items() if n != "omega")
    tail = forecast.residuals
    return (
        f"The next day rests on the volatility {VOLATILITIES[forecast.volatility].label} "
        f"({', '.join(weights)}) and on the tail of its residuals ({method_label(tail.method)}, "
        f"k = {tail.k:,}). The long run is for a day picked at random."
    )


def _calls(answer: Answer, findings: Sequence[Finding]) -> Iterator[Call]:
    for measure, q, *_ in findings:
        python = f"tailcore.forecast(x, {{}}).{measure.name}({q!r})"
        r = f"{measure.name}(tail_forecast(x, {{}}), {q!r})"
        yield Call(f"Next day's {measure.label_at(q)}", python, r, _arguments(answer))


def _position_section(answer: Answer, columns: dict[str, list[Finding]]) -> Section:
    position, money, unit = answer.settings.position, in_money(answer), money_unit(answer)
    title = f"A position of {position:,.15g} {unit}".rstrip()
    if money is None:
        return Section("position", title, warnings=(_NOT_RETURNS,))

    def cost(loss: Estimate) -> Estimate:
        return replace(loss, value=money(loss.value), low=money(loss.low), high=money(loss.high))

    costs = {
        name.lower().replace(" ", "_"): _by_measure(
            [f._replace(estimate=cost(f.estimate)) for f in findings]
        )
        for name, findings in columns.items()
    }
    note = "In money, a log return counts as the change of price that it stands for."
    return Section(
        "position",
        title,
        listings=(_listing(columns, cost, unit),),
        json={"position": {"value": position, **costs}},
        notes=(note,) if answer.settings.returns == "log" else (),
    )


def _listing(
    columns: dict[str, list[Finding]], shown: Callable[[Estimate], Estimate], unit: str
) -> Listing:
    rows = [
        [row[0].label, *(shown(each.estimate) for each in row)]
        for row in zip(*columns.values(), strict=True)
    ]
    return Listing(["Measure", *(with_unit(name, unit) for name in columns)], rows)


def _by_measure(findings: Sequence[Finding]) -> dict[str, Any]:
    return {
        MEASURES[name].key: [
            {"probability": each.at, **data_of(each.estimate)}
            for each in findings
            if each.measure.name == name
        ]
        for name in _MEASURES
    }
