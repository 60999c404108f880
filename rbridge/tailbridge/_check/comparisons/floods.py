"""Events and the fits to them. R finds the events afresh, in the series `whole`."""

from typing import Any

from tailbridge._check.declarations import (
    OPTIMISER,
    OWN,
    ROOT,
    Answer,
    Comparison,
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
        return sorted_out | {"peaks": found}
    if has_whole and (kind == "peaks" or events.get("year_start")):
        return sorted_out | {"peaks" if kind == "peaks" else "annual": found}
    return sorted_out


def _gev(method: str, fixed: str, shape: str) -> Comparison:
    """evd gets standardised values, as its optimiser stalls in other units."""
    law = f"fit$estimate[1], fit$estimate[2], {shape}, lower.tail = FALSE"
    return Comparison(
        "evd",
        method,
        {
            "gamma": shape,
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
    Quantity("annual_count", "annual.count", "Number of years"),
    Quantity("annual_mean", "annual.mean", "Mean of the years' extremes"),
    Quantity("level_of_peaks", "levels_of_peaks", "{years:,.12g}-year level"),
    Comparison(
        "evd",
        "",
        {"peak_count": "length(fit)", "peak_mean": "mean(fit)"},
        _PEAKS,
        censored=None,
        surveyed=False,
    ),
    Comparison(
        "evd",
        "gpd",
        {
            "level_of_peaks": "answer$events$threshold + fit$unit * evd::qgpd(answer$events$years "
            "/ (years * fit$nat), 0, fit$estimate[1], fit$estimate[2], lower.tail = FALSE)"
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
        surveyed=False,
    ),
    _gev("gev", "", "fit$estimate[3]"),
    _gev("gumbel", "shape = 0, ", "0"),
    *(
        Comparison(OWN, name, _OWN_LEVELS, f"own_{name}(x)", ROOT, surveyed=False)
        for name in ("gev_lmoments", "log_pearson3")
    ),
)
