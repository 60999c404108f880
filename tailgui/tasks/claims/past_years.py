"""What each past year would have cost the layers, beside the model's mean."""

import numpy as np

from tailcore import Layer
from tailcore._api import layer_name
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section
from tailgui.tasks.claims.totals import summed
from tailgui.text.display import digits_of
from tailgui.text.listing import Cell, Listing, Number

# Years are shown as they were, unless one differs by this share from a whole year as it is priced.
_ALIKE = 0.1


def is_scaled(layers: list[Layer]) -> bool:
    """Whether the past years differ enough from the priced one to be scaled to it."""
    return any(abs(each.weight - 1) > _ALIKE for each in layers[0].by_year)


def past_losses(layer: Layer, scaled: bool) -> list[float]:
    return [each.as_if if scaled else each.loss for each in layer.by_year]


def past_mean(layer: Layer, scaled: bool) -> float:
    """A scaled year counts by its weight, since little is known of one that is barely reported."""
    weights = [each.weight if scaled else 1.0 for each in layer.by_year]
    return float(np.average(past_losses(layer, scaled), weights=weights))


def past_years_section(answer: Answer, layers: list[Layer]) -> Section:
    scaled, display = is_scaled(layers), answer.display
    years = [each.year for each in layers[0].by_year]
    totals = np.sum([past_losses(layer, scaled) for layer in layers], axis=0)
    mean = sum(past_mean(x, scaled) for x in layers)
    model = summed(layers, "recovery")
    subject = f"the {len(layers)} layers" if len(layers) > 1 else layer_name(layers[0])
    sentences = [
        f"From {years[0]} to {years[-1]}, {subject} would have paid {display.amount(mean)} a year, "
        f"against the model's {display.amount(model.value, digits_of(model))}."
    ]
    if totals.any():
        worst = int(totals.argmax())
        sentences.append(f"The worst year is {years[worst]}, with {display.amount(totals[worst])}.")
    indexed = answer.data.series.indexed
    money = f"of {indexed.year}" if indexed else "of their own day"
    sentences.append(f"Losses are after annual terms, in the money {money}.")
    if (censored := answer.data.sample.censored) is not None and censored.any():
        sentences[0] += (
            " The past years count open and capped claims only as far as they are listed."
        )
    listings = [_listing(layers, scaled=False, with_means=not scaled)]
    if scaled:
        sentences.append(
            "A year's weight is its size beside the priced year, by its length and any exposure "
            "and share reported. The scaled table, and the figures above, bring each year to it."
        )
        listings.append(_listing(layers, scaled=True, with_means=True))
    return Section(
        "past_years",
        "Past years",
        tuple(sentences),
        tuple(listings),
        plots=("past_years",),
        result=layers,
    )


def _listing(layers: list[Layer], *, scaled: bool, with_means: bool) -> Listing:
    columns = [past_losses(layer, scaled) for layer in layers]
    rows: list[list[Cell]] = []
    for at, each in enumerate(layers[0].by_year):
        weight = [Number(each.weight, f"{each.weight:.2f}")] if scaled else []
        rows.append([Number(each.year, str(each.year)), *weight, *(x[at] for x in columns)])
    gap: list[Cell] = [None] if scaled else []
    if with_means:
        rows.append(["Mean of the years", *gap, *(past_mean(layer, scaled) for layer in layers)])
        rows.append(["The model's mean", *gap, *(layer.recovery.value for layer in layers)])
    first = ["Year, scaled", "Weight"] if scaled else ["Year"]
    return Listing([*first, *map(layer_name, layers)], rows)
