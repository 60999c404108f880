"""What the answer adds for markets: the next day's risk, and losses in money."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import tailcore
from tailcore import Estimate
from tailcore._api import (
    DEFAULT_VOLATILITY,
    DIFFERENCES,
    LOG_RETURNS,
    SIMPLE_RETURNS,
    VOLATILITIES,
    Caution,
    Message,
    Remedy,
    SettingName,
    are_levels,
    code_of,
    date_text,
    percent,
    readable,
    square_root_rule,
)
from tailgui.answer.headline import step_of
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer, Finding
from tailgui.answer.sections import Call, Section
from tailgui.settings import Settings
from tailgui.tasks.markets import TASK
from tailgui.tasks.markets.position import in_money, money_unit, position_section
from tailgui.tasks.markets.risks import RISK_MEASURES, Risks, by_measure, risk_listing
from tailgui.tasks.markets.selection import is_profit_and_loss
from tailgui.text.display import Display, digits_of, display_of
from tailgui.text.wording import method_label

_USUAL = 0.99
_STEPS = {"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly"}
_NOT_COMPOUNDED = Message(
    "Simple returns are summed over the horizon, not compounded; log returns add up exactly "
    "({setting[returns=log]})."
)
_SHORT_SIDE = Message(
    "This is the upper tail: the rises, which are a short position's losses. A holder's losses "
    "are the lower tail ({setting[tail=lower]})."
)


def sections(answer: Answer) -> Iterator[Section]:
    settings = answer.settings
    long_run = [each for each in answer.findings if each.measure.name in RISK_MEASURES]
    columns = [
        Risks("Long run" if settings.horizon == 1 else "Long run, one day", "long_run", long_run)
    ]
    if settings.volatility or settings.horizon != 1:
        require_daily_losses(settings)
        forecast = tailcore.forecast(answer.data.sample, **_arguments(answer))
        columns.insert(0, _coming_days(answer, forecast, long_run))
        yield _next_day_section(answer, forecast, columns)
    if settings.position:
        yield position_section(answer, columns)
    if answer.task is TASK and (warning := _on_levels(answer)):
        yield Section("levels", "Levels", warnings=(warning,))


def _on_levels(answer: Answer) -> Caution | None:
    """The task never chooses levels itself, but a flag or a project may."""
    values = answer.data.series.values
    if answer.settings.returns or not are_levels(values):
        return None
    kind = LOG_RETURNS if (answer.settings.side.sign * values > 0).all() else DIFFERENCES
    return Caution(
        "levels_as_losses",
        "Each value lies close to the one before, so these are prices, and the figures are no "
        "losses; analyse their {noun} ({returns}).",
        Remedy(f"Use {kind.noun}", "returns", kind.name),
        noun=kind.noun,
        returns=SettingName("returns", kind.name),
    )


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
    has_gains = settings.returns or is_profit_and_loss(answer.data.series.name)
    notes: list[str] = [_SHORT_SIDE] if has_gains and not settings.side.is_turned else []
    if settings.horizon > 1 and settings.return_kind is SIMPLE_RETURNS:
        notes.append(_NOT_COMPOUNDED)
    if step not in ("", "day"):
        notes.append(f"There is one value each {step}, so a day here stands for one {step}.")
    return tuple(notes)


def headline_probability(answer: Answer) -> float:
    asked = answer.settings.quantiles
    return _USUAL if _USUAL in asked else max(asked, default=_USUAL)


def market_display(answer: Answer) -> Display:
    """Returns in percent, whatever the task."""
    return display_of(answer.data, replace(answer.settings, task=TASK.name))


def _arguments(answer: Answer) -> dict[str, Any]:
    """The forecast's arguments. A threshold does not apply to residuals, so its k is passed."""
    settings = answer.settings
    given = {"volatility": settings.volatility or DEFAULT_VOLATILITY, **settings.fit_arguments}
    if settings.horizon != 1:
        given["horizon"] = settings.horizon
    return given if given.pop("threshold", None) is None else given | {"k": answer.values_fit.k}


def _coming_days(answer: Answer, forecast: tailcore.Forecast, long_run: Sequence[Finding]) -> Risks:
    findings = [_forecast_of(answer, forecast, each) for each in long_run]
    if forecast.horizon == 1:
        return Risks("Next day", "next_day", findings)
    by_rule = [square_root_rule(forecast, each.measure.name, each.at) for each in long_run]
    return Risks(f"Next {forecast.horizon} days", "next_day", findings, by_rule)


def _forecast_of(answer: Answer, forecast: tailcore.Forecast, long_run: Finding) -> Finding:
    loss = _as_saved(answer, long_run) or getattr(forecast, long_run.measure.name)(long_run.at)
    return long_run._replace(estimate=loss, shown=answer.display.of(loss))


def _as_saved(answer: Answer, long_run: Finding) -> Estimate | None:
    """A project whose method has changed since it was saved keeps the figures that it showed."""
    shown = answer.settings.shown
    if shown is None or "stored_answer" not in map(code_of, answer.about_project):
        return None
    saved = json.loads(shown.answer).get("next_day", {})
    asked = answer.settings.volatility or DEFAULT_VOLATILITY, answer.settings.horizon
    same = (saved.get("volatility"), saved.get("horizon", 1)) == asked
    for each in saved[long_run.measure.key] if same else ():
        if each["probability"] == long_run.at:
            numbers = (each[name] for name in ("value", "low", "high"))
            value, low, high = (math.inf if x is None else x for x in numbers)
            return Estimate(value, low, high, each["note"])
    return None


def _next_day_section(
    answer: Answer, forecast: tailcore.Forecast, columns: Sequence[Risks]
) -> Section:
    coming, long_run = columns
    display, whose = market_display(answer), _possessive(coming.title)
    caveats = (
        Caution(code_of(note), "{whose} {label}: {note}", whose=whose, label=each.label, note=note)
        for each, usual in zip(coming.findings, long_run.findings, strict=True)
        if (note := each.estimate.note) and note != usual.estimate.note
    )
    # The fit to the losses has said already that a given k sets the automatic method aside.
    warnings = [each for each in forecast.warnings if code_of(each) != "method_replaced"]
    return Section(
        "next_day",
        f"The {coming.title.lower()}",
        tuple(_sentences(answer, forecast, coming)),
        (risk_listing(columns, display.of, display.unit),),
        {"next_day": data_of(forecast) | by_measure(coming)},
        (*warnings, *caveats),
        (_method_note(forecast), *notes_on_losses(answer)),
        ("volatility",),
        tuple(_calls(answer, coming)),
        forecast,
    )


def _possessive(title: str) -> str:
    return f"{title}'" if title.endswith("s") else f"{title}'s"


def _sentences(answer: Answer, forecast: tailcore.Forecast, coming: Risks) -> Iterator[str]:
    display, money = market_display(answer), in_money(answer)
    if coming.findings:
        q = headline_probability(answer)
        loss = next(each.estimate for each in coming.findings if each.at == q)
        digits = digits_of(loss)
        cost = f", or {readable(money(loss.value), digits)} {money_unit(answer)}" if money else ""
        if money and not money_unit(answer):
            cost += "on the position"
        after = "The" if forecast.after is None else f"After {date_text(forecast.after)}, the"
        yield (
            f"{after} {_possessive(coming.title).lower()} Value at Risk {percent(q)} is "
            f"{display.in_a_sentence(loss)}{cost.rstrip()}."
        )
        if coming.by_rule:
            yield (
                "The square-root rule gives "
                f"{display.amount(square_root_rule(forecast, 'quantile', q))}, but it ignores "
                "that the volatility will change."
            )
    calmer = float(np.mean(forecast.sigmas < forecast.sigma))
    side, share = ("higher", calmer) if calmer >= 0.5 else ("lower", 1 - calmer)
    yield (
        f"The next day's volatility is {display.amount(forecast.sigma)}, {side} than on "
        f"{percent(math.floor(100 * share) / 100)} of the days in the data."
    )


def _method_note(forecast: tailcore.Forecast) -> str:
    weights = (f"{n} = {x:.3f}" for n, x in forecast.parameters.items() if n != "omega")
    tail = forecast.residuals
    simulated = f" The sum of {forecast.horizon} days is simulated." if forecast.horizon > 1 else ""
    return (
        f"The next day rests on the volatility {VOLATILITIES[forecast.volatility].label} "
        f"({', '.join(weights)}) and on the tail of its residuals ({method_label(tail.method)}, "
        f"k = {tail.k:,}).{simulated} The long run is for a day picked at random."
    )


def _calls(answer: Answer, coming: Risks) -> Iterator[Call]:
    for measure, q, *_ in coming.findings:
        python = f"tailcore.forecast(x, {{}}).{measure.name}({q!r})"
        r = f"{measure.name}(tail_forecast(x, {{}}), {q!r})"
        yield Call(
            f"{_possessive(coming.title)} {measure.label_at(q)}", python, r, _arguments(answer)
        )
