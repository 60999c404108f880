"""The settings that choose rows."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class RowChoices:
    """choosing rows"""
