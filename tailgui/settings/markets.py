"""The settings for market prices."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class VolatilityChoices:
    """markets"""
