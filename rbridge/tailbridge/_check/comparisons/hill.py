"""Hill's estimator and its relatives in R's packages."""

from tailbridge._check.comparisons.measures import SHORTFALL_FROM_A_PREMIUM
from tailbridge._check.declarations import OPTIMISER, Case, Comparison


def _is_weissman(case: Case) -> bool:
    return case.options["quantile_method"] in ("weissman", None)


def has_usual_second_order(case: Case) -> bool:
    usual = {"tau": None, "k1": "power_0.999", "rho": None, "beta": None, "rho_form": "absolute"}
    return usual.items() <= case.options.items()


def _is_plain_port(case: Case) -> bool:
    return not case.options["corrected"]


# ReIns extrapolates from (k + 1)/(m + 1), with m positive values, where we take k/n.
_REINS_RATE = "(k + 1) / k * n / (sum(x > 0) + 1)"
_REINS_QUANTILE = f"ReIns::Quant(x[x > 0], fit, p * {_REINS_RATE})$Q[k]"

DECLARED = (
    # It counts the threshold among its values, so its level k + 1 divides our sum by k + 1.
    Comparison(
        "fExtremes",
        "hill",
        {"gamma": "fit$y[match(k + 1, fit$x)] * (k + 1) / k"},
        'fExtremes::hillPlot(x, start = 2, doplot = FALSE, plottype = "xi")',
    ),
    # Both return α = 1/γ.
    Comparison("laeken", "hill", {"gamma": "1 / laeken::thetaHill(x, k = k)"}),
    Comparison("laeken", "moment", {"gamma": "1 / laeken::thetaMoment(x, k = k)"}),
    # It returns the density's exponent, 1 + 1/γ.
    Comparison(
        "poweRlaw",
        "hill",
        {"gamma": "1 / (fit$pars - 1)"},
        "{m <- poweRlaw::conpl$new(x[1:k]); m$setXmin(u); poweRlaw::estimate_pars(m)}",
        OPTIMISER,
    ),
    Comparison("evt0", "hill", {"gamma": 'evt0::mop(x, k, 0, "MOP")$EVI'}),
    Comparison(
        "evt0", "hill", {"quantile": 'evt0::mop.q(x, k, 0, p, "MOP")$HQ'}, when=_is_weissman
    ),
    # Higher moments come from sums of powers of ln x, which lose their digits unless x is near 1.
    Comparison(
        "evt0",
        "corrected_hill",
        {"gamma": 'evt0::mop(x / max(x), k, 0, "RBMOP")$EVI'},
        when=has_usual_second_order,
    ),
    Comparison(
        "evt0",
        "corrected_hill",
        {"quantile": 'max(x) * evt0::mop.q(x / max(x), k, 0, p, "RBMOP")$HQ'},
        when=lambda case: has_usual_second_order(case) and _is_weissman(case),
    ),
    Comparison("evt0", "mean_of_order_p", {"gamma": 'evt0::mop(x, k, options$p, "MOP")$EVI'}),
    Comparison(
        "evt0",
        "mean_of_order_p",
        {"quantile": 'evt0::mop.q(x, k, options$p, p, "MOP")$HQ'},
        when=_is_weissman,
    ),
    Comparison(
        "evt0",
        "corrected_mean_of_order_p",
        {"gamma": 'evt0::mop(x / max(x), k, options$p, "RBMOP")$EVI'},
        when=has_usual_second_order,
    ),
    Comparison(
        "evt0",
        "corrected_mean_of_order_p",
        {"quantile": 'max(x) * evt0::mop.q(x / max(x), k, options$p, p, "RBMOP")$HQ'},
        when=lambda case: has_usual_second_order(case) and _is_weissman(case),
    ),
    # Its mixed moment follows another formula, and so do ReIns's quantiles for these two.
    Comparison("evt0", "moment", {"gamma": 'evt0::other.EVI(x / max(x), k, "MO")$EVI'}),
    Comparison("evt0", "generalized_hill", {"gamma": 'evt0::other.EVI(x, k, "GH")$EVI'}),
    # Its corrected form takes ρ and β from the raw data, and ours from the excesses.
    Comparison(
        "evt0",
        "port_hill",
        {"gamma": 'evt0::PORT.Hill(x, k, options$q, "PMOP")$PORT.EVI'},
        when=_is_plain_port,
    ),
    Comparison(
        "evt0",
        "port_hill",
        {"quantile": 'evt0::PORT.q(x, k, options$q, p, "PMOP")$PORT.HQ'},
        when=lambda case: _is_plain_port(case) and _is_weissman(case),
    ),
    Comparison("ReIns", "hill", {"gamma": "ReIns::Hill(x[x > 0])$gamma[k]"}),
    Comparison("ReIns", "moment", {"gamma": "ReIns::Moment(x[x > 0] / max(x))$gamma[k]"}),
    Comparison(
        "ReIns",
        "hill",
        {
            "quantile": _REINS_QUANTILE,
            # The quantile, and the premium of an unlimited layer above it for each claim there.
            "expected_shortfall": f"{{q <- {_REINS_QUANTILE}; q + ReIns::ExcessPareto(x[x > 0], "
            f"rep(fit[k], length(fit)), q, plot = FALSE)$premium[k] / (p * {_REINS_RATE})}}",
            "exceedance_probability": f"ReIns::Prob(x[x > 0], fit, level)$P[k] / ({_REINS_RATE})",
        },
        "ReIns::Hill(x[x > 0])$gamma",
        when=_is_weissman,
        our_part=SHORTFALL_FROM_A_PREMIUM,
    ),
    # It counts the threshold among its values too.
    Comparison(
        "evir",
        "hill",
        {"gamma": 'evir::hill(x, "xi", start = k + 1, end = k + 1, ci = FALSE)$y * (k + 1) / k'},
    ),
)
