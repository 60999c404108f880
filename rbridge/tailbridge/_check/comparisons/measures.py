"""The figures that every fit has."""

from tailbridge._check.declarations import ROOT, Quantity

GAMMA = Quantity("gamma", "gamma", "γ", has_unit=False)
SHORTFALL_FROM_A_PREMIUM = {
    "expected_shortfall": "Our R code builds the shortfall from ReIns's quantile and premium."
}

DECLARED = (
    GAMMA,
    Quantity(
        "quantile",
        "quantiles",
        "Value at Risk {percent}",
        lambda at: {"p": 1 - at["probability"]},
    ),
    Quantity(
        "expected_shortfall",
        "expected_shortfalls",
        "Expected shortfall {percent}",
        lambda at: {"p": 1 - at["probability"]},
    ),
    Quantity(
        "return_level",
        "return_levels",
        "{years:,.12g}-year level",
        lambda at: {"p": 1 / (at["years"] * at["per_year"])},
        read_as="quantile",
    ),
    Quantity(
        "exceedance_probability",
        "exceedance_probabilities",
        "Chance of exceeding {level:,.12g}",
        least_tolerance=ROOT,
    ),
)
