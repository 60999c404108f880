"""Ledgers as they arrive, for claims.py: simulated ones of each kind, and real dated portfolios."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, stats

import tailcore
import tailgui

Floats = NDArray[np.float64]
YEARS = np.arange(2014, 2026)
FLOOR, LAYER = 1e5, (1e6, 1e6)
# Each is taken above 100,000, where 4% to 9% of its claims reach the layer.
LAWS = {
    "Pareto": stats.pareto(1 / 0.7, scale=FLOOR),
    "Burr": stats.burr12(1, 2, scale=3e5),
    "lognormal": stats.lognorm(1.5, scale=6e4),
}
REPORTED = np.array([1] * 7 + [0.95, 0.85, 0.65, 0.4, 0.15])
GROWTH = 1.08 ** (YEARS - YEARS[-1])
NUMBER_WARNINGS = {"trend_in_number", "thin_recent_years", "short_last_year", "counts_vary"}


class Ledger(NamedTuple):
    """The columns of a file, the flags that read it, and the priced year's true claims."""

    columns: dict[str, NDArray[np.generic]]
    flags: dict[str, object]
    rate: float


class Book(NamedTuple):
    law: stats.rv_continuous
    random: np.random.Generator

    def claims(self, rates: Floats | float) -> tuple[NDArray[np.datetime64], Floats]:
        years = YEARS.repeat(self.random.poisson(rates, YEARS.size))
        days = self.random.integers(365, size=years.size)
        dates = (years - 1970).astype("datetime64[Y]") + days.astype("timedelta64[D]")
        return dates, self.law.isf(self.law.sf(FLOOR) * self.random.random(years.size))


def incurred(book: Book) -> Ledger:
    """A third are open, with a reserve that is 25% off. Nothing advises censoring them."""
    dates, amounts = book.claims(40)
    is_open = book.random.random(amounts.size) < 1 / 3
    amounts *= np.where(is_open, book.random.lognormal(-(0.25**2) / 2, 0.25, amounts.size), 1)
    status = np.where(is_open, "Open", "Closed")
    return Ledger({"Date": dates, "Incurred": amounts, "Status": status}, {}, 40)


def net_payments(book: Book) -> Ledger:
    dates, losses = book.claims(60)
    deductibles = book.random.choice([1e5, 1.5e5, 2.5e5], losses.size)
    limits = book.random.choice([1.5e6, 5e6], losses.size)
    paid = np.minimum(losses, limits) - deductibles
    columns = {"Date": dates, "Paid": paid, "Deductible": deductibles, "Limit": limits}
    flags: dict[str, object] = {"deductible": "Deductible", "limit": "Limit"}
    return Ledger({name: each[paid > 0] for name, each in columns.items()}, flags, 60)


def raised_threshold(book: Book) -> Ledger:
    dates, amounts = book.claims(60)
    thresholds = np.where(dates < np.datetime64("2020"), FLOOR, 5e5)
    columns = {"Date": dates, "Incurred": amounts, "Threshold": thresholds}
    listed = {name: each[amounts > thresholds] for name, each in columns.items()}
    return Ledger(listed, {"reporting_threshold": "Threshold"}, 60)


def growing(book: Book) -> Ledger:
    dates, amounts = book.claims(50 * GROWTH)
    exposure = " ".join(f"{year}:{size}" for year, size in zip(YEARS, GROWTH, strict=True))
    return Ledger({"Date": dates, "Incurred": amounts}, {"exposure": exposure}, 50)


def immature(book: Book) -> Ledger:
    dates, amounts = book.claims(40 * REPORTED)
    exposure = " ".join(f"{year}:1:{share}" for year, share in zip(YEARS, REPORTED, strict=True))
    return Ledger({"Date": dates, "Incurred": amounts}, {"exposure": exposure}, 40)


def short_last_year(book: Book) -> Ledger:
    dates, amounts = book.claims(40)
    kept = dates < np.datetime64("2025-04")
    columns = {"Year": dates[kept].astype("datetime64[Y]"), "Incurred": amounts[kept]}
    return Ledger(columns, {"period": "2014..2025-03-31"}, 40)


def few_claims(book: Book) -> Ledger:
    """From 30 to 100 in all."""
    rate = book.random.uniform(30, 100) / YEARS.size
    dates, amounts = book.claims(rate)
    return Ledger({"Date": dates, "Incurred": amounts}, {}, rate)


def all_at_once(book: Book) -> Ledger:
    """Net of deductibles and capped, in the money of their day, from a growing, immature book."""
    dates, losses = book.claims(60 * GROWTH * REPORTED)
    losses /= 1.04 ** (YEARS[-1] - 1970 - dates.astype("datetime64[Y]").astype(int))
    deductibles = book.random.choice([1e5, 1.5e5, 2.5e5], losses.size)
    limits = book.random.choice([2e6, 5e6, 1e7], losses.size)
    net = np.minimum(losses, limits) - deductibles
    columns = {"Date": dates, "Incurred": net, "Deductible": deductibles, "Limit": limits}
    years = zip(YEARS, GROWTH, REPORTED, strict=True)
    exposure = " ".join(f"{year}:{size}:{share}" for year, size, share in years)
    flags: dict[str, object] = {"deductible": "Deductible", "limit": "Limit", "inflation": "4%"}
    listed = {name: each[net > 0] for name, each in columns.items()}
    return Ledger(listed, {**flags, "exposure": exposure}, 60)


def steady(book: Book) -> Ledger:
    dates, amounts = book.claims(book.random.uniform(5, 100))
    if book.random.random() < 0.5:
        return Ledger({"Year": dates.astype("datetime64[Y]"), "Incurred": amounts}, {}, np.nan)
    return Ledger({"Date": dates, "Incurred": amounts}, {}, np.nan)


KINDS: dict[str, Callable[[Book], Ledger]] = {
    "incurred, with open claims": incurred,
    "net of deductibles, with limits": net_payments,
    "threshold raised halfway": raised_threshold,
    "growing 8% a year": growing,
    "recent years not fully reported": immature,
    "a short last year": short_last_year,
    "30 to 100 claims": few_claims,
    "net, capped, inflated, growing and immature": all_at_once,
}


def read(ledger: Ledger, **flags: object) -> tailcore.Sample:
    """Through a file, as a user's ledger goes."""
    cells = [x.round(2) if x.dtype.kind == "f" else x for x in ledger.columns.values()]
    rows = (",".join(map(str, row)) for row in zip(*cells, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "ledger.csv")).write_text(
            "\n".join([",".join(ledger.columns), *rows])
        )
        return tailgui.read_sample(path, column=list(ledger.columns)[1], **flags)


def layer_for(kind: Callable[[Book], Ledger]) -> tuple[float, float]:
    """A small book buys a lower layer."""
    return (3e5, 3e5) if kind is few_claims else LAYER


def priced(
    ledger: Ledger,
    sample: tailcore.Sample,
    law: stats.rv_continuous,
    layer: tuple[float, float],
    method: str = "auto",
) -> Floats:
    """The expected loss and the count, each with its limits, over their true values."""
    limit, attachment = layer
    rate = ledger.rate / law.sf(FLOOR)
    loss = rate * integrate.quad(law.sf, attachment, attachment + limit)[0]
    found = tailcore.fit(sample, method).layer(limit, attachment)
    pairs = (found.loss, loss), (found.count, rate * law.sf(attachment))
    return np.array([[x.value / truth, x.low / truth, x.high / truth] for x, truth in pairs])


def coverage(ratios: Floats) -> str:
    return f"{np.mean((ratios[:, 1] <= 1) & (ratios[:, 2] >= 1)):.0%}"


def ledger_rows(runs: int, seed: int) -> Iterator[list[str]]:
    random = np.random.default_rng(seed)
    for name, kind in KINDS.items():
        cells, counts = [], []
        for law in LAWS.values():
            ledgers = (kind(Book(law, random)) for _ in range(runs))
            found = np.array([priced(x, read(x, **x.flags), law, layer_for(kind)) for x in ledgers])
            cells.append(f"{np.median(found[:, 0, 0]):.2f}, {coverage(found[:, 0])}")
            counts.append(found[:, 1])
        yield [name, *cells, coverage(np.concatenate(counts))]


def threshold_rows(runs: int, seed: int) -> Iterator[list[str]]:
    """The error with every claim above its own threshold, and with only those above the highest."""
    for method in ("auto", "gpd", "hill"):
        random, cells = np.random.default_rng(seed), []
        for layer in (LAYER, (3e6, 3e6)):
            errors = []
            for law in [*LAWS.values()] * runs:
                ledger = raised_threshold(Book(law, random))
                samples = read(ledger, **ledger.flags), read(ledger, where="Incurred>500000")
                try:
                    errors.append(
                        [priced(ledger, x, law, layer, method)[0, 0] - 1 for x in samples]
                    )
                except tailcore.InputError:
                    continue
            own, baseline = np.sqrt(np.mean(np.square(errors), axis=0))
            cells.append(f"{own:.3f} / {baseline:.3f}")
        yield [f"`{method}`", *cells]


def warning_rows(runs: int, seed: int) -> Iterator[list[str]]:
    """How often a ledger that is read without its flags gets a warning about its yearly number."""
    book = Book(LAWS["Pareto"], np.random.default_rng(seed))
    for kind, code in (
        (growing, "trend_in_number"),
        (immature, "thin_recent_years"),
        (short_last_year, "short_last_year"),
        (steady, None),
    ):
        wanted = {code} if code else NUMBER_WARNINGS
        fits = (tailcore.fit(read(kind(book)), "hill", k=10) for _ in range(runs))
        share = np.mean([bool(wanted & set(fit.warning_codes)) for fit in fits])
        yield [kind.__name__.replace("_", " "), f"`{code}`" if code else "any", f"{share:.1%}"]


def portfolio_rows(paths: list[Path]) -> Iterator[list[str]]:
    """Price the last third of the years from those before.

    Each layer is A xs A, where A is a quantile of the earlier claims.
    """
    for path in paths:
        sample = tailgui.read_sample(path)
        assert sample.dates is not None
        years = sample.dates.astype("datetime64[Y]")
        distinct = np.unique(years)
        is_later = years >= (cut := distinct[-(distinct.size // 3)])
        fit = tailcore.fit(tailcore.Sample(sample.values[~is_later], sample.dates[~is_later]))
        later, count = sample.values[is_later], np.count_nonzero(distinct >= cut)
        for q in (0.9, 0.98):
            attachment = float(np.quantile(sample.values[~is_later], q))
            paid = np.clip(later - attachment, 0, attachment).sum() / count
            layers = (fit.layer(attachment, attachment, x) for x in (None, later.size / count))
            cells = [
                f"{x.loss.value / paid:.2f} / {x.burning_cost / paid:.2f}" if paid else "no loss"
                for x in layers
            ]
            warned = ", ".join(
                f"`{x}`" for x in fit.warning_codes if x.startswith("trend") or x in NUMBER_WARNINGS
            )
            yield [path.stem, f"{q:g}", *cells, warned]
