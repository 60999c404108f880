"""The settings for market prices."""

from dataclasses import dataclass, replace

from tailcore import InputError
from tailcore._api import GIVEN, MODELS, REFIT, VOLATILITIES, WINDOW
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import COLUMN, INTEGER, PROBABILITY, one_of
from tailgui.choices.parsing import digits, read_number

_VOLATILITIES = {None: "None: the long run only"} | {n: v.label for n, v in VOLATILITIES.items()}
_OURS = {name: each.label for name, each in MODELS.items()}
MODEL_LABELS = {GIVEN: "Given"} | _OURS


def _read_position(text: str) -> float:
    if (value := read_number(text)) <= 0:
        raise InputError("Give its size, above 0; a short position's losses are the upper tail.")
    return value


@dataclass(frozen=True, kw_only=True)
class VolatilityChoices:
    """markets"""

    volatility: str | None = setting(
        None,
        "Volatility",
        "Gives the next day's risk from how stormy the latest days were. GJR suits most prices, "
        "and a backtest takes it by default.",
        one_of("volatility", _VOLATILITIES),
    )
    position: float | None = setting(
        None,
        "Position",
        "What the holding is worth, such as 2.5m, to show its losses in money. With differences, "
        "the number of units held.",
        Kind(_read_position, "AMOUNT", digits),
    )
    horizon: int = setting(
        1,
        "Horizon in days",
        "Gives the risk of the sum of so many days, such as 10; 1 by default.",
        INTEGER,
    )


@dataclass(frozen=True, kw_only=True)
class GivenChoices:
    """your own forecasts"""

    var: str | None = setting(
        None,
        "Your Value at Risk",
        "A column with each day's Value at Risk from the evening before, as positive or negative "
        "numbers. It is scored as the model given.",
        COLUMN,
    )
    shortfall: str | None = setting(
        None, "Your expected shortfall", "A column with the shortfall that goes with it.", COLUMN
    )


@dataclass(frozen=True, kw_only=True)
class BacktestChoices:
    """backtest"""

    models: tuple[str, ...] = setting(
        tuple(MODELS),
        "Models",
        "Those to roll over the same days; all by default.",
        # The window has no box for the given model, which comes with its column.
        replace(one_of("model", MODEL_LABELS), choices=_OURS),
        flag="--model",
        many=True,
    )
    backtest_quantiles: tuple[float, ...] = setting(
        (0.99,),
        "Probabilities",
        "Of the Value at Risk that is tested; 99% by default.",
        PROBABILITY,
        flag="--quantile",
        many=True,
    )
    window: int = setting(
        1000,
        "Window in days",
        f"{WINDOW.help[:-1]}; 1,000 by default.",
        INTEGER,
    )
    refit: int = setting(
        1,
        "Days between fits",
        f"{REFIT.help[:-1]}; 1 by default.",
        INTEGER,
    )
