"""The settings for floods and weather."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class EventChoices:
    """events"""


@dataclass(frozen=True, kw_only=True)
class DesignChoices:
    """design life"""
