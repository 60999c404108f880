"""Floods and weather: design levels from peaks or annual maxima, and low flows."""

from tailgui.tasks.declaration import LEVEL_LABELS, RAREST_QUANTILE, Task
from tailgui.tasks.floods.history_settings import BulletinChoices, HistoryChoices
from tailgui.tasks.floods.settings import DesignChoices, EventChoices
from tailgui.tasks.floods.trend_settings import CovariateChoices, TrendChoices

TASK = Task(
    name="floods",
    label="Floods and weather",
    help="Flows, rain, wind, waves or temperatures: the 100-year level.",
    noun="observation",
    clue_words="flow|flood|discharge|streamflow|peak|rain|prcp|precip|wind|wspd|gust|wave|wvht|"
    "tide|sea level|surge|temp|tmax|tmin|stage|gauge|gage|water|snow|river|cfs|m3|m³|abfluss|pegel|"
    "niederschl|débit|debit|pluie|caudal|lluvia|portata",
    return_periods=(2, 5, 10, 25, 50, 100, 200, 500),
    headline=(("return_level", 100), RAREST_QUANTILE),
    labels=LEVEL_LABELS,
    advice={"small_sample": "Compare with nearby sites."},
    compared=("gpd", "moment"),
    front_plot="flood_frequency",
    diagnostics=("fitted_tail", "quantiles", "sensitivity", "mean_excess"),
    prior="environmental",
    has_readings=True,
    has_levels=True,
    selecting=(EventChoices, HistoryChoices, CovariateChoices),
    asking=(DesignChoices, TrendChoices, BulletinChoices),
    parts=("selection", "sections", "plots", "panels"),
)
