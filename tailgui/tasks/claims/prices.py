"""The figures that the window shows beside the programme, and the names of its other tables."""

from collections.abc import Sequence

from tailcore import Layer
from tailcore._api import layer_name
from tailgui.answer.sections import Section
from tailgui.tasks.claims.sections import rate_on_line, total
from tailgui.text.listing import Cell, Listing, estimate_cells

INTERVAL = "Premium's interval"
HEADINGS = {
    "Expected recovery": "What the layer pays in a year on average, after its annual terms.",
    "Pure premium": "With the premiums for reinstatements, it pays for the expected recovery.",
    INTERVAL: "How far the pure premium is in doubt, at the confidence of the answer.",
    "Rate on line": "The pure premium, as a share of the limit.",
}


def texts(layers: Sequence[Layer]) -> tuple[list[list[str]], list[str]]:
    """Under the HEADINGS: for each layer, and for all of them if there are several."""
    return [_texts([layer]) for layer in layers], _texts(layers) if len(layers) > 1 else []


def listing(layers: Sequence[Layer]) -> Listing:
    """The programme with its prices, for a spreadsheet. What is unlimited is left empty."""
    terms = ["Aggregate deductible", "Aggregate limit", "Reinstatements", "Reinstatement cost, %"]
    rows: list[list[Cell]] = [
        [
            layer_name(each),
            each.aggregate_deductible,
            each.aggregate_limit,
            each.reinstatements,
            100 * each.reinstatement_cost,
            *_prices([each]),
        ]
        for each in layers
    ]
    if len(layers) > 1:
        rows.append(["Total", *(None for _ in terms), *_prices(layers)])
    return Listing(["Layer", *terms, "Expected recovery", "Pure premium", "Rate on line, %"], rows)


def views(section: Section) -> dict[str, Listing]:
    """The section has the figures after annual terms only if a layer has some."""
    names = ["Before annual terms", "After annual terms", "A year's spread"]
    if len(section.listings) < len(names):
        names = ["Expected loss", names[-1]]
    return dict(zip(names, section.listings, strict=True))


def _prices(layers: Sequence[Layer]) -> list[Cell]:
    return [total(layers, "recovery"), total(layers, "premium"), rate_on_line(layers)]


def _texts(layers: Sequence[Layer]) -> list[str]:
    text = Listing().text
    recovery = estimate_cells(total(layers, "recovery"))[0]
    premium, low, high = estimate_cells(total(layers, "premium"))
    # A limit of 15.44 beside one of 971,000 would have digits that say nothing.
    if isinstance(low, float) and isinstance(high, float) and 0 <= low < 1000 <= high:
        low = round(low)
    rate = rate_on_line(layers)
    share = "" if rate is None else f"{rate.value:,.{1 if rate.value >= 1 else 2}f}%"
    return [text(recovery), text(premium), f"{text(low)} to {text(high)}", share]
