"""The price of a layer, under any fit.

Each limit is the price under that limit of the fitted tail. The errors at neighbouring amounts
move together, so little is lost by it, and that on the cautious side. The error in the number of
claims a year is independent of the tail's, and the two are combined in quadrature, as ratios.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate, undefined
from tailcore._base.messages import Caution, code_of
from tailcore._base.numbers import finite_or_none, percent, readable
from tailcore._base.options import checked_positive
from tailcore._data.clustering import clustering
from tailcore._data.sample import kind_of
from tailcore._measures.layers.annual import Year
from tailcore._measures.layers.experience import PastYear, burning_cost, past_years
from tailcore._measures.layers.survival import Survival, survivals
from tailcore._measures.layers.terms import Terms, amount_text, layer_text
from tailcore._tails.risk import MAYBE_NO_MEAN, NO_INTERVAL, PARTLY_FROM_SAMPLE, Risk

LABELS = {
    "count": "Claims a year",
    "loss": "Expected loss",
    "loss_on_line": "Loss on line",
    "recovery": "Expected recovery",
    "premium": "Pure premium",
    "exhaustion": "Chance of exhausting the cover",
    "standard_deviation": "Standard deviation",
    "one_in_200": "1-in-200 annual loss",
}
_NO_MEAN = Caution(
    "no_mean", "An unlimited layer costs infinitely much: with γ of 1 or more the tail has no mean."
)
_NO_VARIANCE = Caution(
    "no_variance", "An unlimited layer's loss has no finite variance where γ is 1/2 or more."
)
_CENSORED = Caution(
    "censored_layer",
    "The price is for claims at their full size, before any policy limit. The burning cost takes "
    "censored claims as they stand.",
)


@dataclass(frozen=True, repr=False)
class Layer:
    """What a layer costs in a year. `Fit.layer` makes one.

    Attributes
    ----------
    limit, attachment, aggregate_deductible, reinstatements, reinstatement_cost, aggregate_limit
        The terms.
    per_year : float
        The claims a year of any size.
    count : Estimate
        The claims a year above the attachment.
    loss, loss_on_line : Estimate
        The expected loss before annual terms, and that over the limit.
    recovery, premium : Estimate
        The expected loss after annual terms, and the initial premium that together with the
        reinstatement premiums pays for it. Neither has any loading.
    exhaustion : Estimate
        The chance that a year uses up the aggregate limit, or the limit and all its reinstatements.
    standard_deviation, one_in_200 : Estimate
        Of a year's loss after annual terms; and that loss in the worst year of 200.
    burning_cost : float
        What the claims in the data would have cost a year, before annual terms.
    by_year : tuple
        For each past `year` of dated claims: the `claims` that reach the layer, their `loss` after
        annual terms, the year's `weight` against a whole year at the priced exposure, and the loss
        `as_if` it had been such a year.
    warnings : tuple of str
        What to know of this layer, beyond the fit's own warnings.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> claims = np.random.default_rng(1).pareto(2, 5000) + 1
    >>> layer = tailcore.fit(claims, "hill", k=500).layer(10, 10, per_year=500)
    >>> layer.loss.low < 25 < layer.loss.high
    True
    """

    limit: float
    attachment: float
    aggregate_deductible: float
    reinstatements: int | None
    reinstatement_cost: float
    aggregate_limit: float | None
    per_year: float
    count: Estimate
    loss: Estimate
    loss_on_line: Estimate
    recovery: Estimate
    premium: Estimate
    exhaustion: Estimate
    standard_deviation: Estimate
    one_in_200: Estimate
    burning_cost: float
    by_year: tuple[PastYear, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON: what is undefined, infinite or unlimited is None."""
        return {
            **{field.name: getattr(self, field.name) for field in fields(self)},
            **{name: getattr(self, name).to_dict() for name in LABELS},
            "limit": finite_or_none(self.limit),
            "by_year": [each._asdict() for each in self.by_year],
            "warnings": [str(each) for each in self.warnings],
            "warning_codes": [code_of(each) for each in self.warnings],
        }

    def __repr__(self) -> str:
        rows = {LABELS[name]: str(getattr(self, name)) for name in telling_estimates(self)}
        rows["Burning cost"] = readable(self.burning_cost)
        lines = [", ".join(filter(None, [f"Layer {layer_name(self)}", annual_terms_text(self)]))]
        lines += [f"{label:<32}{text}" for label, text in rows.items()]
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def layer_name(layer: Layer) -> str:
    return layer_text(layer.limit, layer.attachment)


def annual_terms_text(layer: Layer) -> str:
    """Empty if the layer has none."""
    terms = []
    if layer.aggregate_deductible:
        terms.append(f"annual aggregate deductible {amount_text(layer.aggregate_deductible)}")
    if layer.aggregate_limit is not None:
        terms.append(f"annual aggregate limit {amount_text(layer.aggregate_limit)}")
    count, cost = layer.reinstatements, layer.reinstatement_cost
    if count == 0:
        terms.append("no reinstatement")
    elif count or cost:
        price = f"at {percent(cost)}" if cost else "free"
        noun = "reinstatement" if count == 1 else "reinstatements"
        terms.append(f"{count or 'unlimited'} {noun} {price}")
    return ", ".join(terms)


def telling_estimates(layer: Layer) -> list[str]:
    """The estimates that say something under these terms."""
    telling = {
        "loss_on_line": layer.limit < math.inf,
        "recovery": bool(annual_terms_text(layer)),
        "premium": bool(annual_terms_text(layer)),
        "exhaustion": layer.reinstatements is not None or layer.aggregate_limit is not None,
    }
    return [name for name in LABELS if telling.get(name, True)]


def price_programme(risk: Risk, programme: Sequence[Terms], per_year: object = None) -> list[Layer]:
    """Several layers share the tabulated tail."""
    given = risk.sample.per_year if per_year is None else per_year
    if given is None:
        raise InputError(
            "A layer's price needs the number of claims a year, which no dates give here; give "
            "the dates, or the number per year."
        )
    rate = checked_positive("The number of claims a year", given)
    curves = survivals(risk, min(terms.attachment for terms in programme))
    factors = risk.count_factors if per_year is None else (1.0, 1.0)
    return [_layer(risk, curves, terms, rate, factors) for terms in programme]


def _layer(
    risk: Risk,
    curves: list[Survival | None],
    terms: Terms,
    per_year: float,
    count_factors: tuple[float, float],
) -> Layer:
    best = _figures(curves[0], terms, per_year)
    limits = zip(curves[1:], count_factors, strict=True)
    figures = np.array(
        [best, *(_figures(x, terms, per_year, best, factor) for x, factor in limits)]
    ).T
    estimates: dict[str, Any] = {
        name: _estimate(risk, each) for name, each in zip(LABELS, figures, strict=True)
    }
    if terms.limit == math.inf:
        estimates["loss_on_line"] = undefined("An unlimited layer has no line.")
    if estimates["standard_deviation"].high == math.inf:
        estimates["standard_deviation"] = replace(
            estimates["standard_deviation"], note=_NO_VARIANCE
        )
    notes = [estimates["loss"].note, *_warnings(risk, terms, estimates["count"].value / per_year)]
    return Layer(
        **asdict(terms),
        per_year=per_year,
        burning_cost=burning_cost(risk.sample, terms, per_year),
        by_year=past_years(risk.sample, terms),
        warnings=tuple(filter(None, notes)),
        **estimates,
    )


def _figures(
    curve: Survival | None,
    terms: Terms,
    per_year: float,
    best: Sequence[float] = (),
    count_factor: float = 1.0,
) -> list[float]:
    """In the order of `LABELS`. For a limit, `best` has the estimates, and the number of claims has
    its own limit at `count_factor` times the estimate.
    """
    if curve is None:
        return [math.nan] * len(LABELS)
    edges = terms.attachment + np.array([0, terms.limit])
    count, loss = per_year * curve.at(edges[:1]).item(), per_year * curve.integrals(edges).item()
    of_count = of_loss = 1.0
    if count_factor != 1:
        of_count, of_loss = (
            _widening(count, best[0], count_factor),
            _widening(loss, best[1], count_factor),
        )
    # The annual terms act on a year that has the loss's limit as its mean.
    year = Year(
        curve, per_year * of_loss, terms.limit, terms.attachment, count * of_loss, loss * of_loss
    )
    return [count * of_count, year.loss, year.loss / terms.limit, *year.under_terms(terms)]


def _widening(limit: float, estimate: float, count_factor: float) -> float:
    """What a limit is multiplied by, to hold the error in the number of claims as well."""
    if not (0 < limit < math.inf and 0 < estimate < math.inf):
        return 1.0
    of_tail, of_count = math.log(limit / estimate), math.log(count_factor)
    return math.exp(math.copysign(math.hypot(of_tail, of_count), of_count) - of_tail)


def _estimate(risk: Risk, figures: Floats) -> Estimate:
    value, low, high = float(figures[0]), float(figures.min()), float(figures.max())
    if math.isnan(value):
        return undefined(risk.why_undefined())
    if math.isnan(low):
        return Estimate(value, low, high, NO_INTERVAL)
    note = _NO_MEAN if value == math.inf else MAYBE_NO_MEAN if high == math.inf else ""
    return Estimate(value, low, high, note)


def _warnings(risk: Risk, terms: Terms, chance: float) -> Iterator[str]:
    smallest, censored = risk.descending[-1], risk.sample._ordered.censored
    if 0 < terms.attachment < 0.99 * smallest or (terms.attachment == 0 and smallest > 0):
        yield Caution(
            "below_the_data",
            "The layer attaches below the smallest claim, {smallest}. If smaller claims go "
            "unreported, its price is too low.",
            smallest=smallest,
        )
    elif terms.attachment < risk.threshold:
        yield PARTLY_FROM_SAMPLE
    yield kind_of(risk.sample).doubt_about_layers
    if (
        thresholds := risk.sample._ordered.thresholds
    ) is not None and terms.attachment < thresholds[-1]:
        yield Caution(
            "below_a_threshold",
            "The layer attaches below the highest threshold, {highest}. Its price includes losses "
            "that went unrecorded under their own threshold, and its past years do not.",
            highest=float(thresholds[-1]),
        )
    has_annual_terms = terms.aggregate_deductible or terms.most_in_a_year < math.inf
    if has_annual_terms and clustering(risk.sample).variance_inflation > 1:
        yield Caution(
            "clustered_layer",
            "The annual terms take claims as independent, but large ones come together, as in a "
            "storm. Bad years are then worse, and exhaustion likelier, than is shown.",
        )
    if chance == 0:
        yield Caution(
            "beyond_the_end",
            "The fitted tail ends below the layer, so it prices at nothing; read the upper limit.",
        )
    elif chance > 0:
        yield risk.far_note(chance)
    if censored is not None and (risk.descending[censored] < terms.attachment + terms.limit).any():
        yield _CENSORED
