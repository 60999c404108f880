"""Events and the fits to them. R finds the events afresh, in the series `whole`."""

import math
from typing import Any

from tailbridge._check.declarations import (
    OPTIMISER,
    OWN,
    ROOT,
    Answer,
    Comparison,
    NoReference,
    Quantity,
)


def by_its_events(answer: Answer, has_whole: bool) -> Answer:
    """With what rests on the events under keys of their own, where no other comparison reads it.

    The methods beside the answer are no part of it.
    """
    sorted_out: dict[str, Any] = {key: each for key, each in answer.items() if key != "frequency"}
    events = answer.get("events") or {}
    kind, found = events.get("kind"), {key: events.get(key) for key in ("count", "mean")}
    if kind == "peaks" and events["count"] != answer["n"]:
        sorted_out["levels_of_peaks"] = sorted_out.pop("return_levels", [])
        if _has_the_peaks_parameters(answer):
            found |= sorted_out.pop("parameters")
            found["log_likelihood"] = sorted_out.pop("log_likelihood")
        return sorted_out | {"peaks": found}
    if has_whole and (kind == "peaks" or events.get("year_start")):
        return sorted_out | {"peaks" if kind == "peaks" else "annual": found}
    return sorted_out


def _has_the_peaks_parameters(answer: Answer) -> bool:
    """A series has two fits, and its parameters are the peaks' if their γ is not the series'."""
    gamma = (answer.get("parameters") or {}).get("gamma")
    return gamma is not None and not math.isclose(
        gamma["value"], answer["gamma"]["value"], abs_tol=ROOT
    )


def _gev(method: str, fixed: str, shape: str) -> Comparison:
    """evd gets standardised values, as its optimiser stalls in other units."""
    law = f"fit$estimate[1], fit$estimate[2], {shape}, lower.tail = FALSE"
    return Comparison(
        "evd",
        method,
        {
            **({} if fixed else {"gamma": shape}),
            "location": "median(x) + sd(x) * fit$estimate[1]",
            "scale": "sd(x) * fit$estimate[2]",
            "log_likelihood": "-fit$deviance / 2 - n * log(sd(x))",
            "quantile": f"median(x) + sd(x) * evd::qgev(p, {law})",
            "exceedance_probability": f"evd::pgev((level - median(x)) / sd(x), {law})",
        },
        f"evd::fgev((x - median(x)) / sd(x), {fixed}std.err = FALSE, "
        f"control = list(reltol = 1e-14, ndeps = rep(1e-5, {2 if fixed else 3})))",
        OPTIMISER,
        surveyed=False,
        below_threshold=True,
    )


_PEAKS = (
    "with(on_a_grid(if (exists('whole')) whole else list(series = series, dates = dates), "
    "answer$events$run_length), evd::clusters(values, answer$events$threshold, r, cmax = TRUE))"
)
_OWN_LEVELS = {
    "gamma": "fit$gamma",
    "quantile": "fit$level(p)",
    "return_level": "fit$level(if (identical(answer$events$kind, 'annual-minima')) 1 - p else p)",
}

DECLARED = (
    Quantity("peak_count", "peaks.count", "Number of peaks"),
    Quantity("peak_mean", "peaks.mean", "Mean of the peaks"),
    Quantity("peak_gamma", "peaks.gamma", "γ of the peaks", has_unit=False),
    Quantity("peak_scale", "peaks.scale", "Scale of the peaks"),
    Quantity(
        "peak_log_likelihood", "peaks.log_likelihood", "Log-likelihood of the peaks", has_unit=False
    ),
    Quantity("low_outlier_count", "low_outliers.count", "Number of low outliers"),
    Quantity("low_outlier_threshold", "low_outliers.threshold", "Threshold of low outliers"),
    Quantity("log10_mean", "parameters.log10_mean", "Mean of log10"),
    Quantity("log10_sd", "parameters.log10_sd", "Deviation of log10"),
    Quantity("skew", "parameters.skew", "Skew"),
    Quantity("annual_count", "annual.count", "Number of years"),
    Quantity("annual_mean", "annual.mean", "Mean of the years' extremes"),
    Quantity("level_of_peaks", "levels_of_peaks", "{years:,.12g}-year level"),
    Comparison(
        "evd",
        "",
        {"peak_count": "length(fit)", "peak_mean": "mean(fit)"},
        _PEAKS,
        censored=None,
        only_plain=False,
        surveyed=False,
    ),
    Comparison(
        "evd",
        "gpd",
        {
            "level_of_peaks": "answer$events$threshold + fit$unit * evd::qgpd(answer$events$years "
            "/ (years * fit$nat), 0, fit$estimate[1], fit$estimate[2], lower.tail = FALSE)",
            "peak_gamma": "fit$estimate[2]",
            "peak_scale": "fit$unit * fit$estimate[1]",
            "peak_log_likelihood": "-fit$deviance / 2 - fit$nat * log(fit$unit)",
        },
        f"{{y <- {_PEAKS} - answer$events$threshold; c(unit = median(y), evd::fpot(y / median(y), "
        "0, std.err = FALSE, control = list(reltol = 1e-12)))}",
        OPTIMISER,
        # A rule for k that the user names fits only some of the peaks.
        when=lambda case: case.answer["events"]["k"] >= case.answer["events"]["count"],
        surveyed=False,
    ),
    Comparison(
        OWN,
        "",
        {"annual_count": "length(fit)", "annual_mean": "mean(fit)"},
        "own_annual(whole, answer$events)",
        censored=None,
        only_plain=False,
        surveyed=False,
        our_part=dict.fromkeys(
            ("annual_count", "annual_mean"), "R is told which years we left out as incomplete."
        ),
    ),
    _gev("gev", "", "fit$estimate[3]"),
    _gev("gumbel", "shape = 0, ", "0"),
    # Unbiased probability-weighted moments give the same fit as L-moments. Its root is a rough one.
    Comparison(
        "fExtremes",
        "gev_lmoments",
        {
            "gamma": "fit[1]",
            "location": "fit[2]",
            "scale": "fit[3]",
            "quantile": "fExtremes::qgev(p, fit[1], fit[2], fit[3], lower.tail = FALSE)",
        },
        'fExtremes::gevFit(x, type = "pwm")@fit$par.ests',
        OPTIMISER,
        surveyed=False,
        below_threshold=True,
    ),
    *(
        Comparison(OWN, name, _OWN_LEVELS, f"own_{name}(x)", ROOT, surveyed=False)
        for name in ("gev_lmoments", "log_pearson3")
    ),
    Comparison(
        OWN,
        "gev_lmoments",
        {"total_premium": "claims_total_premium(fit, answer$layers, claims_panjer)"},
        "claims_sizes_from(own_gev_lmoments(x)$level)",
        OPTIMISER,
        surveyed=False,
    ),
    NoReference(
        "bulletin_17c",
        "The check has no R version of Bulletin 17C's expected moments, nor of its test for low "
        "outliers.",
    ),
)
