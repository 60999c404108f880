"""Numbers and answers in plain words."""

import math

import tailcore


def number(value: float) -> str:
    """As the core prints it, so that the window and the command line show the same digits."""
    return str(tailcore.Estimate(value, math.nan, math.nan)).removesuffix(" (no interval)")


def interval(estimate: tailcore.Estimate) -> str:
    if math.isnan(estimate.low) or math.isnan(estimate.high):
        return "no interval"
    return f"{number(estimate.low)} to {number(estimate.high)}"


def method_label(name: str) -> str:
    return "Automatic" if name == "auto" else tailcore.methods()[name].label
