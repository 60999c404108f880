"""A figure of a whole programme, from those of its layers."""

from collections.abc import Sequence

from tailcore import Estimate, Layer


def summed(layers: Sequence[Layer], name: str, factor: float = 1.0) -> Estimate:
    """The limits add up too, since the layers' errors move together."""
    parts = [getattr(layer, name) for layer in layers]
    value, low, high = (sum(getattr(x, end) for x in parts) for end in ("value", "low", "high"))
    return Estimate(factor * value, factor * low, factor * high)
