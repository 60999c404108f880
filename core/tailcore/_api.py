"""The door into the core: beside the public names, all that tailgui and tailbridge may import.

Nothing here is promised to users. import-linter keeps the other packages to this module, and ruff
keeps them off the core's private attributes.
"""

from tailcore._base.arrays import Bools, Floats, Ints, quietly
from tailcore._base.cancelling import watched
from tailcore._base.errors import unknown_name
from tailcore._base.intervals import checked_confidence, undefined
from tailcore._base.messages import (
    Caution,
    Message,
    MethodName,
    Remedy,
    SettingName,
    Style,
    code_of,
    join,
    message_of,
)
from tailcore._base.numbers import days_text, finite_or_none, percent, readable, years_text
from tailcore._base.storing import from_text, to_text
from tailcore._checks.counts import is_list_of_events
from tailcore._checks.events import require_enough
from tailcore._checks.trend import trend_warnings
from tailcore._counting import as_values, clusters, counts_values, recognised, sample_for
from tailcore._data.book import Book, checked_book, checked_span
from tailcore._data.columns import Details
from tailcore._data.covariates import YEAR
from tailcore._data.dates import (
    YEAR_SECONDS,
    Dates,
    TimeObserved,
    as_dates,
    calendar_years,
    date_text,
    time_observed,
)
from tailcore._data.gaps import is_steady
from tailcore._data.history import Period, checked_period, checked_periods, typed_period
from tailcore._data.kinds import ANNUAL_MAXIMA, ANNUAL_MINIMA, KINDS, PEAKS, VALUES, SampleKind
from tailcore._data.origin import Indexed, SampleOrigin
from tailcore._data.sample import (
    by_size,
    fingerprint,
    has_history,
    is_truncated,
    kind_of,
    largest_rows,
    new_sample,
    origin_of,
    time_of,
    with_origin,
    years_covered,
)
from tailcore._data.sides import LOWER, SIDES, UPPER, Side
from tailcore._inference import covariance, maximum_likelihood, own_parameters
from tailcore._likelihood.course import TREND_PERIOD, Trend
from tailcore._likelihood.trends import TRENDS
from tailcore._measures import MEASURES, Measure
from tailcore._measures.layers.pricing import (
    LABELS,
    annual_terms_text,
    layer_name,
    telling_estimates,
)
from tailcore._measures.layers.terms import Terms, checked_terms, layer_text
from tailcore._method import INTERVALS, is_published, needs_annual_extremes
from tailcore._methods.bulletin_17c import BULLETIN_17C
from tailcore._methods.observed import covariates_of, time_watched
from tailcore._methods.registry import (
    DEFAULT_METHOD,
    accepts,
    method_named,
    methods_by_purpose,
    stand_in,
)
from tailcore._parameters import ALPHA, GAMMA, parameter_label
from tailcore._reading import (
    about_intervals,
    covariates_fitted,
    events_a_year,
    fit_of_events,
    fit_of_values,
    fitted_sample,
    has_threshold,
    low_outlier_threshold,
    moving_levels,
    plotted_values,
    price_layers,
    return_levels,
    seed_used,
    summary_of,
    tail_rate,
    trend_of,
)
from tailcore._sensitivity import levels_by_threshold, trial_run_lengths, trial_thresholds
from tailcore._stored_fits import (
    RENAMED_METHODS,
    are_same_figures,
    gamma_at,
    give_the_same,
    has_the_same_gamma,
    store,
    stored_fit,
)
from tailcore._transforms.annual import LEAST_COVERAGE
from tailcore._transforms.history import history_of, years_of_values
from tailcore._transforms.indexing import indexing, recorded_from
from tailcore._transforms.returns import (
    DIFFERENCES,
    LOG_RETURNS,
    RETURNS,
    SIMPLE_RETURNS,
    ReturnKind,
    are_levels,
    closed_days,
    long_gaps,
    time_of_returns,
)
from tailcore._transforms.years import MONTHS, month_number, years_of
from tailcore._volatility.backtest import REFIT, WINDOW, backtests
from tailcore._volatility.filters import DEFAULT_VOLATILITY, VOLATILITIES
from tailcore._volatility.forecast import square_root_rule, stored_parts
from tailcore._volatility.horizon import Sums
from tailcore._volatility.losses import last_date
from tailcore._volatility.models import GIVEN, MODELS
from tailcore._volatility.noise import as_loss
from tailcore._volatility.record import LEVEL, day_numbers, outcome, period_noun

__all__ = [
    "ALPHA",
    "ANNUAL_MAXIMA",
    "ANNUAL_MINIMA",
    "BULLETIN_17C",
    "DEFAULT_METHOD",
    "DEFAULT_VOLATILITY",
    "DIFFERENCES",
    "GAMMA",
    "GIVEN",
    "INTERVALS",
    "KINDS",
    "LABELS",
    "LEAST_COVERAGE",
    "LEVEL",
    "LOG_RETURNS",
    "LOWER",
    "MEASURES",
    "MODELS",
    "MONTHS",
    "PEAKS",
    "REFIT",
    "RENAMED_METHODS",
    "RETURNS",
    "SIDES",
    "SIMPLE_RETURNS",
    "TRENDS",
    "TREND_PERIOD",
    "UPPER",
    "VALUES",
    "VOLATILITIES",
    "WINDOW",
    "YEAR",
    "YEAR_SECONDS",
    "Book",
    "Bools",
    "Caution",
    "Dates",
    "Details",
    "Floats",
    "Indexed",
    "Ints",
    "Measure",
    "Message",
    "MethodName",
    "Period",
    "Remedy",
    "ReturnKind",
    "SampleKind",
    "SampleOrigin",
    "SettingName",
    "Side",
    "Style",
    "Sums",
    "Terms",
    "TimeObserved",
    "Trend",
    "about_intervals",
    "accepts",
    "annual_terms_text",
    "are_levels",
    "are_same_figures",
    "as_dates",
    "as_loss",
    "as_values",
    "backtests",
    "by_size",
    "calendar_years",
    "checked_book",
    "checked_confidence",
    "checked_period",
    "checked_periods",
    "checked_span",
    "checked_terms",
    "closed_days",
    "clusters",
    "code_of",
    "counts_values",
    "covariance",
    "covariates_fitted",
    "covariates_of",
    "date_text",
    "day_numbers",
    "days_text",
    "events_a_year",
    "fingerprint",
    "finite_or_none",
    "fit_of_events",
    "fit_of_values",
    "fitted_sample",
    "from_text",
    "gamma_at",
    "give_the_same",
    "has_history",
    "has_the_same_gamma",
    "has_threshold",
    "history_of",
    "indexing",
    "is_list_of_events",
    "is_published",
    "is_steady",
    "is_truncated",
    "join",
    "kind_of",
    "largest_rows",
    "last_date",
    "layer_name",
    "layer_text",
    "levels_by_threshold",
    "long_gaps",
    "low_outlier_threshold",
    "maximum_likelihood",
    "message_of",
    "method_named",
    "methods_by_purpose",
    "month_number",
    "moving_levels",
    "needs_annual_extremes",
    "new_sample",
    "origin_of",
    "outcome",
    "own_parameters",
    "parameter_label",
    "percent",
    "period_noun",
    "plotted_values",
    "price_layers",
    "quietly",
    "readable",
    "recognised",
    "recorded_from",
    "require_enough",
    "return_levels",
    "sample_for",
    "seed_used",
    "square_root_rule",
    "stand_in",
    "store",
    "stored_fit",
    "stored_parts",
    "summary_of",
    "tail_rate",
    "telling_estimates",
    "time_observed",
    "time_of",
    "time_of_returns",
    "time_watched",
    "to_text",
    "trend_of",
    "trend_warnings",
    "trial_run_lengths",
    "trial_thresholds",
    "typed_period",
    "undefined",
    "unknown_name",
    "watched",
    "with_origin",
    "years_covered",
    "years_of",
    "years_of_values",
    "years_text",
]
