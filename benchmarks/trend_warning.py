"""How often the warning of a trend fires on steady series, and on series with a trend.

python benchmarks/trend_warning.py [SAMPLES] [SEED]
"""

import sys
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter
from timing import print_table

import tailcore
from tailcore._checks.trend import trend_warnings

START = np.datetime64("1990-01-01")
Series = Callable[[Generator], tuple[np.ndarray, np.ndarray]]


def claims(per_year, years, growth=1.0, inflation=0.0, storm=1, year_spread=0.0) -> Series:
    """Pareto claims. `storm` is the mean number of an event, `year_spread` that of log rates."""

    def draw(rng):
        rates = per_year / storm * growth ** np.linspace(0, 1, years)
        counts = rng.poisson(rates * rng.lognormal(0, year_spread, years))
        times = np.repeat(np.arange(years), counts) + rng.random(counts.sum())
        sizes = rng.geometric(1 / storm, len(times))
        severity = np.repeat(rng.random(len(times)) ** (-0.3 * (storm > 1)), sizes)
        times = np.repeat(times, sizes)
        values = severity * rng.random(len(times)) ** -0.5 * (1 + inflation) ** times
        return values, START + (times * 365.25).astype(int)

    return draw


def flows(years, memory, wet_years=0.0) -> Series:
    """Daily, with a season; log flows are autoregressive, and so is each year's wetness."""

    def draw(rng):
        days = np.arange(int(365.25 * years))
        noise = lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=len(days)))
        wet = lfilter([wet_years], [1, -0.3], rng.normal(size=years))[(days / 365.25).astype(int)]
        season = 0.7 * np.sin(2 * np.pi * (days / 365.25 + rng.random()))
        return np.exp(noise + season + wet), START + days

    return draw


def garch(years, alpha, beta) -> Series:
    def draw(rng):
        shocks, variance, losses = rng.standard_t(5, 260 * years + 500) * 0.6**0.5, 1.0, []
        for shock in shocks.tolist():
            losses.append(shock * variance**0.5)
            variance = 1 - alpha - beta + alpha * losses[-1] ** 2 + beta * variance
        return np.array(losses[500:]), np.busday_offset(START, np.arange(260 * years))

    return draw


def maxima(years, growth=1.0) -> Series:
    def draw(rng):
        values = rng.exponential(size=years) ** -0.25 * growth ** np.linspace(0, 1, years)
        return values, START + (365.25 * (np.arange(years) + rng.random(years))).astype(int)

    return draw


STEADY = {
    "claims, 10 a year for 10 years": claims(10, 10),
    "claims, 200 a year for 5 years": claims(200, 5),
    "claims in storms of 8": claims(100, 15, storm=8),
    "claims with good and bad years": claims(100, 20, year_spread=0.4),
    "claims with good and bad years, 5 years": claims(100, 5, year_spread=0.2),
    "annual maxima, 60 years": maxima(60),
    "daily flows, 4 years": flows(4, 0.95),
    "daily flows with wet and dry years, 30 years": flows(30, 0.95, 0.3),
    "GARCH losses, persistence 0.95, 4 years": garch(4, 0.1, 0.85),
    "GARCH losses, persistence 0.99, 4 years": garch(4, 0.08, 0.91),
    "GARCH losses, persistence 0.99, 20 years": garch(20, 0.08, 0.91),
}
CHANGING = {
    "claims, from 8 to 64 a year in 16 years": claims(8, 16, growth=8),
    "claims, from 50 to 150 a year in 10 years": claims(50, 10, growth=3),
    "claims, from 100 to 400 a year in 5 years": claims(100, 5, growth=4),
    "claims, 30 a year, inflated by 5% for 20 years": claims(30, 20, inflation=0.05),
    "annual maxima, doubled in 80 years": maxima(80, growth=2),
}


def share_warned(series: Series, samples: int, seed: int) -> float:
    rng = np.random.default_rng(seed)
    drawn = (tailcore.Sample(*series(rng)) for _ in range(samples))
    # The other two are right to fire on steady claims that come in storms or in bad years.
    codes = ({each.code for each in trend_warnings(sample)} for sample in drawn)
    return sum(bool(each - {"counts_vary", "many_on_one_day"}) for each in codes) / samples


def main(samples: int = 1000, seed: int = 2) -> None:
    for title, cases in (("steady (target 5%)", STEADY), ("changing", CHANGING)):
        rows = ([name, f"{share_warned(each, samples, seed):.1%}"] for name, each in cases.items())
        print_table([title, "warned"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
