"""The settings for claims."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ClaimChoices:
    """claims"""


@dataclass(frozen=True, kw_only=True)
class LayerChoices:
    """layers"""
