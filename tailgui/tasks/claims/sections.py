"""What the answer adds for claims: the programme of layers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from tailcore import Estimate, InputError, Layer
from tailcore._api import (
    LABELS,
    Caution,
    Message,
    Terms,
    annual_terms_text,
    code_of,
    is_truncated,
    layer_name,
    price_layers,
    telling_estimates,
)
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer
from tailgui.answer.sections import Call, KeyFigure, Section
from tailgui.tasks.claims.past_years import past_years_section
from tailgui.tasks.claims.settings import LayerChoices
from tailgui.tasks.claims.totals import summed
from tailgui.text.listing import Cell, Listing

_NO_LAYER = Caution(
    "no_layer", "The annual terms are not used, since no layer is given ({setting[layers]})."
)
# These say what a price means, and cast no doubt on it.
_NOTED = ("from_sample", "censored_layer")
_IN_PERCENT = {"loss_on_line": "Loss on line, %", "exhaustion": "Chance of exhaustion, %"}
_RATE_ON_LINE = "Rate on line, %"
_SPREAD = ("standard_deviation", "one_in_200")
# The figures of several layers that add up.
_ADDED = ("loss", "burning_cost", "recovery", "premium")


def sections(answer: Answer) -> Iterator[Section]:
    if not answer.settings.layers and answer.settings.changed(LayerChoices):
        yield Section("layers", "Layers", warnings=(_NO_LAYER,))
    for section in key_sections(answer):
        yield section
        if len(section.result[0].by_year) > 1:
            yield past_years_section(answer, section.result)


def key_sections(answer: Answer) -> Iterator[Section]:
    """The programme's price, which is the headline, and is compared between methods."""
    settings = answer.settings
    if not settings.layers:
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
    programme = settings.programme
    layers = price_layers(answer.values_fit, programme, settings.per_year)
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
        key_figure=_premium(answer, layers),
    )


def _premium(answer: Answer, layers: list[Layer]) -> KeyFigure:
    names = [layer_name(layer) for layer in layers]
    subject = names[0]
    if len(names) > 1:
        subject = f"the programme ({', '.join(names)})"
    premium = summed(layers, "premium")
    lead = f"The pure premium of {subject} is"
    return KeyFigure("Pure premium", premium, answer.display.of(premium), lead, " a year")


def _sentences(answer: Answer, layers: list[Layer]) -> Iterator[str]:
    first, display = layers[0], answer.display
    recovery = display.in_a_sentence(summed(layers, "recovery"))
    yield f"The expected recovery is {recovery} a year. {_terms(layers)}"
    source = "as the dates give" if answer.data.series.book is None else "by the time and exposure"
    source = source if answer.settings.per_year is None else "as you set"
    if is_truncated(answer.data.sample):
        source = f"recorded or not, {source}"
    smallest = display.amount(answer.data.sample.values.min())
    yield (
        f"Prices are for {first.per_year:,.5g} claims a year from {smallest} up, {source}, and "
        "have no loading. The burning cost is what the data's claims would cost at that rate."
    )
    if any(map(annual_terms_text, layers)):
        yield "The expected loss and the burning cost are before the annual terms."


def _terms(layers: list[Layer]) -> str:
    terms = {layer_name(layer): annual_terms_text(layer) for layer in layers}
    if not any(terms.values()):
        return "There are no annual terms: cover is reinstated free and without limit."
    each = "; ".join(f"{name}, {text or 'none'}" for name, text in terms.items())
    return (
        f"Annual terms: {each if len(set(terms.values())) > 1 else annual_terms_text(layers[0])}."
    )


def _listings(layers: list[Layer]) -> Iterator[Listing]:
    """The figures before annual terms, those after them if there are any, and a year's spread."""
    shown = [name for name in LABELS if any(name in telling_estimates(layer) for layer in layers)]
    before = ["loss", "burning_cost", "count"]
    if "loss_on_line" in shown:
        before.append("loss_on_line")
    after = [name for name in shown if name not in (*before, *_SPREAD)]
    if after and "loss_on_line" in shown:
        after.insert(after.index("premium") + 1, "rate_on_line")
    for names in filter(None, (before, after, list(_SPREAD))):
        rows = [[layer_name(layer), *(_cell(layer, name) for name in names)] for layer in layers]
        if len(layers) > 1 and names[0] in _ADDED:
            rows.append(["Total", *(total(layers, name) for name in names)])
        yield Listing(["Layer", *map(_heading, names)], rows)


def _heading(name: str) -> str:
    own = {**_IN_PERCENT, "burning_cost": "Burning cost", "rate_on_line": _RATE_ON_LINE}
    return own.get(name) or LABELS[name]


def total(layers: Sequence[Layer], name: str) -> Cell:
    """Of the whole programme; None for a figure that does not add up."""
    if name == "rate_on_line":
        return rate_on_line(layers)
    if name == "burning_cost":
        return sum(layer.burning_cost for layer in layers)
    return summed(layers, name) if name in _ADDED else None


def rate_on_line(layers: Sequence[Layer]) -> Estimate | None:
    """The pure premium over the limit, in percent; None if there is no limit."""
    limit = sum(layer.limit for layer in layers)
    return summed(layers, "premium", 100 / limit) if limit < math.inf else None


def _cell(layer: Layer, name: str) -> Cell:
    if name == "rate_on_line":
        return rate_on_line([layer])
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
    """The code that prices the layer."""
    usual = asdict(Terms(math.nan, math.nan))
    given = {name: each for name, each in asdict(terms).items() if each != usual[name]}
    given["per_year"] = None
    if terms.limit < math.inf:
        return Call(f"Layer {layer_name(layer)}", "fit.layer({})", "tail_layer(fit, {})", given)
    del given["limit"]
    return Call(
        f"Layer {layer_name(layer)}", "fit.layer(None, {})", "tail_layer(fit, Inf, {})", given
    )
