"""The generalized Pareto fit in R's packages. They get y, as optimisers stall in other units."""

from tailbridge._check.comparisons.measures import SHORTFALL_FROM_A_PREMIUM
from tailbridge._check.declarations import OPTIMISER, Comparison


def fit_sample(
    package: str, fit: str, parameters: str, our_part: dict[str, str] | None = None, **measures: str
) -> Comparison:
    """`parameters` gives the shape and the scale. Among the excesses, the chance p is p n / k."""
    return Comparison(
        package,
        "port_ml gpd",
        {"gamma": f"{parameters}[1]", **measures},
        fit,
        OPTIMISER,
        referee=f"pareto_referee(ours, {parameters}, y)",
        our_part=our_part or {},
    )


_EVD = "0, fit$estimate[1], fit$estimate[2], lower.tail = FALSE"
_REINS = "fit[1], 0, fit[2]"

DECLARED = (
    fit_sample(
        "evd",
        "evd::fpot(y, 0, std.err = FALSE, control = list(reltol = 1e-12))",
        'fit$estimate[c("shape", "scale")]',
        scale='unit * fit$estimate["scale"]',
        log_likelihood="-fit$deviance / 2 - k * log(unit)",
        quantile=f"u + unit * evd::qgpd(p * n / k, {_EVD})",
        exceedance_probability=f"k / n * evd::pgpd((level - u) / unit, {_EVD})",
    ),
    fit_sample(
        "fExtremes",
        "fExtremes::gpdFit(y, u = 0)",
        "fit@fit$par.ests",
        quantile="u + unit * fExtremes::gpdRiskMeasures(fit, 1 - p * n / k)$quantile",
        expected_shortfall="u + unit * fExtremes::gpdRiskMeasures(fit, 1 - p * n / k)$shortfall",
    ),
    # GPDmle runs this function at every level.
    fit_sample(
        "ReIns",
        "ReIns::GPDfit(y)",
        "fit",
        SHORTFALL_FROM_A_PREMIUM,
        quantile=f"u + unit * ReIns::qgpd(1 - p * n / k, {_REINS})",
        # The quantile, and the premium of an unlimited layer above it for each claim there.
        expected_shortfall=f"{{q <- ReIns::qgpd(1 - p * n / k, {_REINS}); u + unit * (q + "
        "ReIns::ExcessGPD(1 + c(y, 0), rep(fit[1], k), rep(fit[2], k), 1 + q, plot = FALSE)"
        "$premium[k] * (k + 2) / (k + 1) / (p * n / k))}",
    ),
    fit_sample(
        "evir",
        "evir::gpd(y, 0, control = list(reltol = 1e-12))",
        "fit$par.ests",
        quantile='u + unit * evir::riskmeasures(fit, 1 - p * n / k)[, "quantile"]',
        expected_shortfall='u + unit * evir::riskmeasures(fit, 1 - p * n / k)[, "sfall"]',
    ),
    # With one excess a year, its return period is counted in excesses.
    fit_sample(
        "extRemes",
        'extRemes::fevd(y, threshold = 0, type = "GP", time.units = "1/year")',
        'fit$results$par[c("shape", "scale")]',
        quantile="u + unit * extRemes::return.level(fit, k / (n * p))",
    ),
)
