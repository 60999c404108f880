"""What the answer adds for claims: the programme of layers."""

import math
from collections.abc import Iterator
from dataclasses import asdict

from tailcore import Estimate, InputError, Layer
from tailcore._api import (
    LABELS,
    Caution,
    Message,
    Terms,
    annual_terms_text,
    checked_terms,
    code_of,
    layer_name,
    percent,
    price_layers,
    telling_estimates,
)
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer
from tailgui.answer.sections import Call, Section
from tailgui.settings import Settings
from tailgui.tasks.claims.settings import LayerChoices
from tailgui.text.listing import Cell, Listing

_NO_LAYER = Caution(
    "no_layer", "The annual terms are not used, since no layer is given ({setting[layers]})."
)
# These say what a price means, and cast no doubt on it.
_NOTED = ("from_sample", "censored_layer")
_IN_PERCENT = {"loss_on_line": "Loss on line, %", "exhaustion": "Chance of exhaustion, %"}


def sections(answer: Answer) -> Iterator[Section]:
    settings = answer.settings
    if not settings.layers:
        if settings.changed(LayerChoices):
            yield Section("layers", "Layers", warnings=(_NO_LAYER,))
        return
    if answer.display.is_low or answer.data.kind.is_low:
        raise InputError(
            Message(
                "A layer pays for large amounts, and low values are analysed here; leave out "
                "the layer ({setting[layers]}), or analyse the upper tail."
            )
        )
    if answer.per_year is None:
        raise InputError(
            Message(
                "A layer's price needs the number of claims a year, which no dates give here; "
                "state that number ({setting[per_year]})."
            )
        )
    programme = list(_programme(settings))
    layers = price_layers(answer.values_fit, programme, answer.per_year)
    remarks = list(_remarks(layers))
    yield Section(
        "layers",
        "Layers",
        tuple(_sentences(answer, layers)),
        tuple(_listings(layers)),
        {"layers": [data_of(layer) for layer in layers]},
        tuple(each for each in remarks if each.code not in _NOTED),
        tuple(each for each in remarks if each.code in _NOTED),
        plots=("layers",),
        calls=tuple(_call(*each) for each in zip(layers, programme, strict=True)),
        result=layers,
    )


def _programme(settings: Settings) -> Iterator[Terms]:
    """Each layer's terms. An unlimited layer above limited ones gets no reinstatements."""
    any_limited = any(cover.limit < math.inf for cover in settings.layers)
    for cover in settings.layers:
        reinstated = cover.limit < math.inf or not any_limited
        yield checked_terms(
            cover.limit,
            cover.attachment,
            settings.aggregate_deductible or 0,
            settings.reinstatements if reinstated else None,
            (settings.reinstatement_cost or 0) if reinstated else 0,
        )


def _sentences(answer: Answer, layers: list[Layer]) -> Iterator[str]:
    first, display = layers[0], answer.display
    name = "premium" if annual_terms_text(first) else "loss"
    price: Estimate = getattr(first, name)
    yield (
        f"The {LABELS[name].lower()} of {layer_name(first)} is {display.amount(price.value)} "
        f"a year ({percent(answer.fit.confidence)} interval {display.interval(price)})."
    )
    source = "as the dates give" if answer.settings.per_year is None else "as you set"
    smallest = display.amount(answer.data.sample.values.min())
    yield (
        f"Prices are for {first.per_year:,.5g} claims a year from {smallest} up, {source}, and "
        "have no loading. The burning cost is what the data's claims would cost at that rate."
    )
    if terms := max((annual_terms_text(layer) for layer in layers), key=len):
        yield f"Annual terms: {terms}. The expected loss and the burning cost are before them."


def _listings(layers: list[Layer]) -> Iterator[Listing]:
    shown = [name for name in LABELS if any(name in telling_estimates(layer) for layer in layers)]
    before = ["loss", "burning_cost", "count"]
    if "loss_on_line" in shown:
        before.append("loss_on_line")
    for names in (before, [name for name in shown if name not in before]):
        if names:
            header = [_IN_PERCENT.get(name) or LABELS.get(name, "Burning cost") for name in names]
            rows = [
                [layer_name(layer), *(_cell(layer, name) for name in names)] for layer in layers
            ]
            yield Listing(["Layer", *header], rows)


def _cell(layer: Layer, name: str) -> Cell:
    if name == "burning_cost":
        return layer.burning_cost
    if name not in telling_estimates(layer) and name in _IN_PERCENT:
        return None
    found: Estimate = getattr(layer, name)
    if name not in _IN_PERCENT:
        return found
    # What is below a thousandth of a percent reads better as 0.000.
    value, low, high = (0.0 if x < 5e-6 else 100 * x for x in (found.value, found.low, found.high))
    return Estimate(value, low, high, found.note)


def _remarks(layers: list[Layer]) -> Iterator[Caution]:
    names: dict[str, list[str]] = {}
    for layer in layers:
        for warning in layer.warnings:
            names.setdefault(warning, []).append(layer_name(layer))
    for warning, concerned in names.items():
        which = "All layers" if len(concerned) == len(layers) > 1 else ", ".join(concerned)
        yield Caution(code_of(warning), "{which}: {text}", which=which, text=warning)


def _call(layer: Layer, terms: Terms) -> Call:
    """The code that prices the layer. It states the rate, since copied values have no dates."""
    usual = asdict(Terms(math.nan, math.nan))
    given = {name: each for name, each in asdict(terms).items() if each != usual[name]}
    given["per_year"] = layer.per_year
    if terms.limit < math.inf:
        return Call(f"Layer {layer_name(layer)}", "fit.layer({})", "tail_layer(fit, {})", given)
    del given["limit"]
    return Call(
        f"Layer {layer_name(layer)}", "fit.layer(None, {})", "tail_layer(fit, Inf, {})", given
    )
