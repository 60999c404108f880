"""What the claims in the data would have cost a layer: year by year, and on average."""

from typing import NamedTuple

import numpy as np

from tailcore._checks.counts import years_observed
from tailcore._data.dates import calendar_years
from tailcore._data.sample import Sample
from tailcore._measures.layers.terms import Terms


class PastYear(NamedTuple):
    """`claims` reached the layer, and cost it `loss` after its annual terms.

    `weight` is what the year's claims are of a whole year at the priced exposure. `as_if` is the
    loss after annual terms once the year's total has been divided by that.
    """

    year: int
    claims: int
    loss: float
    weight: float
    as_if: float


def burning_cost(sample: Sample, terms: Terms, per_year: float) -> float:
    """Before annual terms, at so many claims a year."""
    ordered = sample._ordered
    reaching = ordered.values[ordered.values > terms.attachment]
    paid = np.minimum(reaching - terms.attachment, terms.limit).sum()
    return float(paid / ordered.whole_count * per_year)


def past_years(sample: Sample, terms: Terms) -> tuple[PastYear, ...]:
    """Empty unless the claims are dated. A year without any is listed too."""
    if sample.dates is None or (observed := years_observed(sample)) is None:
        return ()
    years, weights = observed
    reaches = (sample.values > terms.attachment) & ~np.isnat(sample.dates)
    of_claims = calendar_years(sample.dates[reaches])
    paid = np.minimum(sample.values[reaches] - terms.attachment, terms.limit)
    starts, stops = (np.searchsorted(of_claims, years + later) for later in (0, 1))
    running = np.append(0, np.cumsum(paid))
    totals = running[stops] - running[starts]
    loss, as_if = (
        np.clip(each - terms.aggregate_deductible, 0, terms.most_in_a_year)
        for each in (totals, totals / weights)
    )
    columns = (years, stops - starts, loss, weights, as_if)
    return tuple(map(PastYear._make, zip(*(each.tolist() for each in columns), strict=True)))
