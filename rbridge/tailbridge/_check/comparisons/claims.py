"""Censored fits, the Pareto variants, Pickands and layers. Our R version is in claims.R."""

import math
from collections.abc import Mapping
from typing import Any

from tailbridge._check.comparisons.formulas import FROM_OWN_TAIL
from tailbridge._check.declarations import OPTIMISER, OWN, ROOT, Case, Comparison, Quantity
from tailcore import methods
from tailcore._api import layer_text

OWN_FIT = "claims_fit(method, x, x_censored, x_from, k, u, options, answer$rule)"
_SIZES = f"claims_sizes({OWN_FIT})"
_LAYER_LABELS = {
    "count": "Claims a year in",
    "loss": "Expected loss of",
    "loss_on_line": "Loss on line of",
    "recovery": "Expected recovery of",
    "premium": "Pure premium of",
    "exhaustion": "Chance of exhausting",
    "standard_deviation": "Standard deviation of",
    "one_in_200": "1-in-200 annual loss of",
    "burning_cost": "Burning cost of",
}
# Both sides put claims on a grid, which moves a chance by about a step's share of the limit.
_GRID = 0.02
# A year's total is read off a grid of about 500 steps, so a quantile is known to a few of those.
_LEAST_TOLERANCES = {"exhaustion": _GRID, "one_in_200": 0.01}
_ONLY_THE_RECURSION = (
    "actuar only runs the recursion for a year's total. Our R code fits the claim sizes that go "
    "into it, and applies the layer's terms to what comes out."
)
_ONLY_THE_PARETO_LAW = (
    "actuar only evaluates the Pareto law. Our R code fits its γ and the chance of exceeding the "
    "threshold."
)


def layer_terms(numbers: Mapping[str, Any]) -> dict[str, Any]:
    """JSON has null for what is unlimited."""
    limit = numbers.get("limit", math.inf)
    return {
        "limit": limit,
        "reinstatements": numbers.get("reinstatements", math.inf),
        "aggregate_limit": numbers.get("aggregate_limit", math.inf),
        "layer": layer_text(limit, numbers["attachment"]),
    }


def _is_weissman(case: Case) -> bool:
    return bool(case.options["quantile_method"] == "weissman")


def _has_tail_in_r(case: Case) -> bool:
    """The median rule is in R only for the uncensored estimators of formulas.R."""
    method = methods().get(case.method)
    is_median = case.answer.get("rule") == "median"
    later = ("extended_pareto", "truncated_pareto", "trimmed_hill", "pickands")
    is_incomplete = case.answer.get("censored") or case.answer.get("truncated")
    return (
        method is not None
        and not (is_median and (is_incomplete or case.method in later))
        and (case.method != "trimmed_hill" or _is_weissman(case))
    )


def _annual(package: str, compound: str) -> Comparison:
    most = "min((reinstatements + 1) * limit, aggregate_limit)"
    terms = f"fit, per_year, limit, attachment, aggregate_deductible, {most}"
    year = f"claims_year({terms}, reinstatement_cost, {compound})"
    calls = {name: f'{year}[["{name}"]]' for name in ("recovery", "premium", "exhaustion")}
    calls["standard_deviation"] = f"claims_spread({terms}, {compound})"
    calls["one_in_200"] = f"claims_rare_year({terms}, {compound})"
    gives = {}
    for name, call in calls.items():
        # Without terms no total is computed, and the package would confirm nothing.
        needed = f"is.finite({most})"
        if name != "exhaustion":
            needed += " || aggregate_deductible > 0"
        gives[f"layer_{name}"] = call if package == OWN else f"if ({needed}) {call} else NA"
    gives["total_premium"] = f"claims_total_premium(fit, answer$layers, {compound})"
    return Comparison(
        package,
        "",
        gives,
        _SIZES,
        OPTIMISER,
        lambda case: _has_tail_in_r(case) and (package == OWN or _has_annual_terms(case)),
        censored=None,
        truncated=None,
        surveyed=False,
        our_part={} if package == OWN else dict.fromkeys(gives, _ONLY_THE_RECURSION),
    )


def _has_annual_terms(case: Case) -> bool:
    return any(
        layer["aggregate_deductible"]
        or layer["reinstatements"] is not None
        or layer.get("aggregate_limit")
        for layer in case.answer["layers"]
    )


def _is_pareto_layer(case: Case) -> bool:
    attachments = [layer["attachment"] for layer in case.answer["layers"]]
    return _is_weissman(case) and min(attachments) >= case.number("threshold")


DECLARED = (
    Quantity("endpoint", "endpoint", "Endpoint"),
    Quantity("total_premium", "total_premium", "Pure premium of all layers"),
    Quantity("truncation", "truncation_p_value", "p-value of truncation", has_unit=False),
    *(
        Quantity(
            f"layer_{name}",
            f"layers.{name}",
            label + " {layer}",
            layer_terms,
            least_tolerance=_LEAST_TOLERANCES.get(name, 0),
        )
        for name, label in _LAYER_LABELS.items()
    ),
    Comparison(OWN, "hill", FROM_OWN_TAIL, OWN_FIT, censored=True),
    Comparison(OWN, "moment gpd", FROM_OWN_TAIL, OWN_FIT, 1e-5, censored=True),
    Comparison(OWN, "pickands extended_pareto", FROM_OWN_TAIL, OWN_FIT, ROOT, below_threshold=True),
    Comparison(
        OWN, "trimmed_hill", FROM_OWN_TAIL, OWN_FIT, when=_is_weissman, below_threshold=True
    ),
    Comparison(
        OWN,
        "truncated_pareto",
        {
            "gamma": "fit$gamma",
            "quantile": FROM_OWN_TAIL["quantile"],
            "endpoint": "fit$endpoint",
            "truncation": "fit$p_value",
        },
        OWN_FIT,
        ROOT,
        below_threshold=True,
    ),
    # Its ranks among ties follow the rows, so it gets them in ours.
    Comparison(
        "ReIns",
        "hill",
        {"gamma": "fit[k]"},
        "ReIns::cHill(rev(x), rev(x_censored))$gamma1",
        censored=True,
    ),
    Comparison(
        "ReIns",
        "moment",
        # It divides by the uncensored share even under a limit, where that is wrong.
        {"gamma": "if (all(x_censored[1:2])) NA else fit[k]"},
        "ReIns::cMoment(rev(x) / x[1], rev(x_censored))$gamma1",
        censored=True,
    ),
    Comparison(
        "ReIns",
        "extended_pareto",
        {"gamma": "ReIns::EPD(x[1:(k + 1)], rho = own_second_order(x, options)$rho)$gamma[k]"},
        surveyed=False,
        our_part={"gamma": "Our R code estimates the ρ that ReIns is given."},
    ),
    Comparison(
        "ReIns",
        "truncated_pareto",
        {
            "gamma": "fit[k]",
            "quantile": "ReIns::trQuant(x, 1, TRUE, fit, ReIns::trDT(x, 1, fit)$DT, p)$Q[k]",
            "endpoint": "ReIns::trEndpoint(x, 1, fit)$Tk[k]",
            "truncation": "ReIns::trTest(x, plot = FALSE)$Pval[k]",
        },
        "ReIns::trHill(x)$gamma",
        1e-5,
        lambda case: case.number("m") == case.number("n"),
        surveyed=False,
    ),
    Comparison(
        OWN,
        "",
        {
            "layer_count": "per_year * sum(fit$mass[fit$amount > attachment])",
            "layer_loss": "per_year * claims_loss(fit, limit, attachment)",
            "layer_loss_on_line": "per_year * claims_loss(fit, limit, attachment) / limit",
        },
        _SIZES,
        OPTIMISER,
        _has_tail_in_r,
        censored=None,
        truncated=None,
        surveyed=False,
    ),
    Comparison(
        OWN,
        "",
        {
            "layer_burning_cost": "per_year * sum(claims_paid(x, limit, attachment)) / "
            "ledger_count(x, x_censored, x_from)"
        },
        censored=None,
        truncated=None,
        surveyed=False,
    ),
    _annual(OWN, "claims_panjer"),
    _annual("actuar", "claims_actuar"),
    Comparison(
        "actuar",
        "hill",
        {
            "layer_count": "per_year * fit$rate * "
            "actuar::ppareto1(attachment, 1 / fit$gamma, u, lower.tail = FALSE)",
            "layer_loss": "per_year * fit$rate * "
            "diff(actuar::levpareto1(attachment + c(0, limit), 1 / fit$gamma, u))",
        },
        OWN_FIT,
        ROOT,
        _is_pareto_layer,
        censored=None,
        truncated=None,
        surveyed=False,
        our_part=dict.fromkeys(("layer_count", "layer_loss"), _ONLY_THE_PARETO_LAW),
    ),
)
