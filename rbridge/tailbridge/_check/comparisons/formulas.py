"""Our own R version of the papers' estimators, which is in formulas.R and measures.R."""

from tailbridge._check.declarations import OWN, ROOT, Comparison, NoReference
from tailcore._api import Message

# What measures.R reads off a tail made by power_tail or pareto_tail.
FROM_OWN_TAIL = {
    "gamma": "fit$gamma",
    "quantile": "own_quantile(fit, p)",
    "expected_shortfall": "own_shortfall(fit, p)",
    "exceedance_probability": "own_chance(fit, level)",
}
_FIT = "own_fit(method, x, k, options, answer$rule)"
_CLOSED_FORMS = """
    hill corrected_hill weighted_hill moment_jackknife hill_jackknife corrected_jackknife
    refined_hill_jackknife refined_corrected_jackknife moment mixed_moment generalized_hill
    caeiro_gomes invariant_hill invariant_caeiro_gomes port_hill mean_of_order_p
    corrected_mean_of_order_p
"""

DECLARED = (
    Comparison(OWN, _CLOSED_FORMS, FROM_OWN_TAIL, _FIT, below_threshold=True, median_rule=True),
    Comparison(
        OWN, "port_ml port_mp", FROM_OWN_TAIL, _FIT, ROOT, below_threshold=True, median_rule=True
    ),
    Comparison(
        OWN,
        "gpd",
        FROM_OWN_TAIL,
        "with(pareto_root(c(x[1:k], u), k), pareto_tail(x, k, gamma, scale, threshold = u))",
        ROOT,
        below_threshold=True,
    ),
    NoReference(
        "auto power_law",
        Message(
            "This method is tailgui's own: no R package has it, and there is no second version of "
            "it in R. It is tested by simulation, and agreement on other methods does not confirm "
            "it. For an answer that R can confirm, choose a published method, such as "
            "{method[gpd]}."
        ),
    ),
)
