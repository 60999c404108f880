"""Market prices: the daily loss, the next day's Value at Risk, and its backtest."""

from tailgui.tasks.declaration import Task
from tailgui.tasks.markets.settings import BacktestChoices, GivenChoices, VolatilityChoices

TASK = Task(
    name="markets",
    label="Market prices",
    help="Prices or returns: the 99% daily loss, tomorrow's Value at Risk and its backtest.",
    noun="return",
    clue_words="close|price|adj|return|stock|share|ticker|mkt|yield|kurs|cours|prix|precio|"
    "prezzo|pnl|pn l|p&l|profit",
    suggestion="These values drift, as prices do. If they are prices, choose Market prices.",
    headline=(("quantile", 0.99),),
    report_hint="A backtest has a report of its own, on the Backtest panel.",
    compared=("gpd", "corrected_hill", "moment"),
    has_readings=True,
    shows_percent=True,
    implied={"returns": None, "tail": "upper"},
    asking=(VolatilityChoices,),
    elsewhere=(GivenChoices, BacktestChoices),
    parts=("selection", "sections", "plots", "panels"),
)
