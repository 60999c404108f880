"""A fit's parameters in words."""

from collections.abc import Mapping

from tailcore._base.numbers import readable
from tailcore._method import Fitted

GAMMA, ALPHA = "Extreme value index γ", "Survival exponent α = 1/γ"
_LABELS = {
    "gamma": GAMMA,
    "log10_mean": "Mean of log10",
    "log10_sd": "Deviation of log10",
    "log_scale": "ln(scale)",
    "log_factor": "ln(factor)",
}


def parameter_label(name: str) -> str:
    """Such as "Location per year". A covariate's name stays as it is."""
    what, per, covariate = name.partition("_per_")
    return _LABELS.get(what, what.capitalize()) + (f" per {covariate}" if per else "")


def point_text(at: Mapping[str, float]) -> str:
    """Such as "year 2050, SOI 0"."""
    return ", ".join(f"{name} {value:.6g}" for name, value in at.items())


def likelihood_rows(fitted: Fitted) -> dict[str, str]:
    rows = {}
    if trend := fitted.trend:
        rows["Trend"] = f"{trend.kind}, read at {point_text(trend.at)}; p = {trend.p:.2g}"
    rows |= {
        parameter_label(name): str(x) for name, x in fitted.parameters.items() if name != "gamma"
    }
    if fitted.log_likelihood is not None:
        rows["Log-likelihood"] = f"{fitted.log_likelihood:,.3f}"
    if low := fitted.low_outliers:
        rows["Low outliers"] = (
            f"{low.count}, below {readable(low.threshold)}" if low.count else "none"
        )
    return rows
