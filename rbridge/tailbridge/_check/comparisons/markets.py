"""The next day's volatility against fGarch, and its generalized Pareto measures against evd."""

from tailbridge._check.declarations import OPTIMISER, OWN, Case, Comparison, Quantity

# fGarch starts the asymmetric recursion from a slightly different variance.
_OTHER_START = 1e-2
_WEIGHTS = ("a", "b", "g")
_PUT_TOGETHER = (
    "fGarch fits the volatility and evd the residuals' tail. Our R code puts the two together, and "
    "has the formula for the shortfall."
)
_OWN_SIGMA = {"sigma": "sqrt(own_variances(series, own_volatility(answer$next_day))[n + 1])"}


def _volatility(case: Case) -> object:
    return case.answer.get("next_day", {}).get("volatility")


def _is_for_one_day(case: Case) -> bool:
    return bool(case.answer["next_day"].get("horizon", 1) == 1)


def _by_fgarch(name: str, model: str, tolerance: float) -> tuple[Comparison, Comparison]:
    fit = f"garch_outcome(fGarch::garchFit(~{model}, data = series / sd(series), trace = FALSE"
    fit += ", delta = 2, include.delta = FALSE), series, answer$next_day)"
    excess = "garch_pareto(fit, answer$next_day$residuals$k, probability)"
    return (
        Comparison(
            "fGarch",
            "",
            {"sigma": "fit$sigma", **{f"weight_{each}": f"fit${each}" for each in _WEIGHTS}},
            fit,
            tolerance,
            when=lambda case: _volatility(case) == name,
        ),
        Comparison(
            "fGarch",
            "gpd port_ml",
            {"next_quantile": f"{excess}$quantile", "next_shortfall": f"{excess}$shortfall"},
            fit,
            tolerance,
            when=lambda case: _volatility(case) == name and _is_for_one_day(case),
            surveyed=False,
            our_part=dict.fromkeys(("next_quantile", "next_shortfall"), _PUT_TOGETHER),
        ),
    )


DECLARED = (
    Quantity("sigma", "next_day.sigma", "Next day's volatility"),
    *(
        Quantity(f"weight_{n}", f"next_day.parameters.{n}", f"Volatility's {n}", has_unit=False)
        for n in _WEIGHTS
    ),
    Quantity("next_quantile", "next_day.quantiles", "Forecast's {probability:g} quantile"),
    Quantity(
        "next_shortfall", "next_day.expected_shortfalls", "Forecast's {probability:g} shortfall"
    ),
    Quantity("residual_gamma", "next_day.residuals.gamma", "γ of the residuals", has_unit=False),
    *(
        Quantity(f"{when}_{key}_in_money", f"position.{when}.{key}", f"{whose} {name} in money")
        for when, whose in (("next_day", "Forecast's"), ("long_run", "Long-run"))
        for key, name in (("quantiles", "{percent} VaR"), ("expected_shortfalls", "{percent} ES"))
    ),
    *_by_fgarch("garch", "garch(1, 1)", OPTIMISER),
    *_by_fgarch("gjr", "aparch(1, 1)", _OTHER_START),
    Comparison(OWN, "", _OWN_SIGMA, when=lambda case: _volatility(case) == "ewma"),
    Comparison(
        OWN,
        "",
        _OWN_SIGMA,
        when=lambda case: _volatility(case) not in (None, "ewma"),
        our_part={"sigma": "R only repeats the recursion, with the parameters that we fitted."},
    ),
)
