"""The automatic method, which is the default. docs/auto.md describes it and its limits."""

from dataclasses import replace

from tailcore._power_law import POWER_LAW

AUTO = replace(
    POWER_LAW,
    name="auto",
    label="Automatic",
    advice="The default: it chooses k itself, and its intervals allow for bias.",
)
