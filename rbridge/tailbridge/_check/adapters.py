"""The R calls that our numbers are checked against.

Each `call` is what R runs and what the user is shown, with the change from the package's
convention to ours written into it. It is a constant: the data reaches it only as variables.
"""

from dataclasses import dataclass
from typing import Literal

CALL_NOTATION = (
    "In the R calls, x is the data, n its length, k the level, u the (k+1)-th largest value, "
    "and y the excesses over u, divided by their median."
)
CLOSED_FORM = 1e-9
OPTIMISER = 1e-3
QUANTILE = 0.999

Quantity = Literal["gamma", "quantile", "rho", "beta", "k"]


@dataclass(frozen=True)
class Adapter:
    package: str
    method: str
    call: str
    quantity: Quantity = "gamma"
    # Whether the call takes all levels at once.
    vectorised: bool = True
    # An optimiser works on the values strictly above u, so ties with u lower its level.
    optimiser: bool = False

    @property
    def label(self) -> str:
        return f"{self.method} {QUANTILE} quantile" if self.quantity == "quantile" else self.method

    @property
    def has_levels(self) -> bool:
        return self.quantity in ("gamma", "quantile")


def _pareto_fit(package: str, call: str) -> Adapter:
    """The call returns the shape and the scale. It gets y, as optimisers stall in other units."""
    return Adapter(package, "port_ml", call, vectorised=False, optimiser=True)


ADAPTERS = (
    _pareto_fit(
        "evd",
        "evd::fpot(y, 0, std.err = FALSE, control = list(reltol = 1e-12))"
        '$estimate[c("shape", "scale")]',
    ),
    _pareto_fit("fExtremes", "fExtremes::gpdFit(y, u = 0)@fit$par.ests"),
    # It counts the threshold among its values, so its level k + 1 divides our sum by k + 1.
    Adapter(
        "fExtremes",
        "hill",
        'with(fExtremes::hillPlot(x, start = 2, doplot = FALSE, plottype = "xi"), '
        "y[match(k + 1, x)]) * (k + 1) / k",
    ),
    # Both return α = 1/γ.
    Adapter("laeken", "hill", "1 / laeken::thetaHill(x, k = k)", vectorised=False),
    Adapter("laeken", "moment", "1 / laeken::thetaMoment(x, k = k)", vectorised=False),
    # It returns the density's exponent, 1 + 1/γ.
    Adapter(
        "poweRlaw",
        "hill",
        "{m <- poweRlaw::conpl$new(x[x > u]); m$setXmin(u); "
        "1 / (poweRlaw::estimate_pars(m)$pars - 1)}",
        vectorised=False,
        optimiser=True,
    ),
    Adapter("evt0", "hill", 'evt0::mop(x, k, 0, "MOP")$EVI'),
    # Higher moments come from sums of powers of ln x, which lose their digits unless x is near 1.
    Adapter("evt0", "corrected_hill", 'evt0::mop(x / max(x), k, 0, "RBMOP")$EVI'),
    Adapter("evt0", "mean_of_order_p", 'evt0::mop(x, k, 0.5, "MOP")$EVI'),
    Adapter("evt0", "corrected_mean_of_order_p", 'evt0::mop(x / max(x), k, 0.5, "RBMOP")$EVI'),
    Adapter("evt0", "moment", 'evt0::other.EVI(x / max(x), k, "MO")$EVI'),
    Adapter("evt0", "generalized_hill", 'evt0::other.EVI(x, k, "GH")$EVI'),
    Adapter("evt0", "port_hill", 'evt0::PORT.Hill(x, k, 0.1, "PMOP")$PORT.EVI'),
    # These take the tail's probability, 1 - q.
    Adapter("evt0", "hill", f'evt0::mop.q(x, k, 0, 1 - {QUANTILE}, "MOP")$HQ', "quantile"),
    Adapter(
        "evt0", "port_hill", f'evt0::PORT.q(x, k, 0.1, 1 - {QUANTILE}, "PMOP")$PORT.HQ', "quantile"
    ),
    Adapter("evt0", "rho", 'evt0::mop(x / max(x), 1, 0, "RBMOP")$rho', "rho"),
    Adapter("evt0", "beta", 'evt0::mop(x / max(x), 1, 0, "RBMOP")$beta', "beta"),
    Adapter("ReIns", "hill", "ReIns::Hill(x[x > 0])$gamma[k]"),
    Adapter("ReIns", "moment", "ReIns::Moment(x[x > 0] / max(x))$gamma[k]"),
    # GPDmle runs this function at every level.
    _pareto_fit("ReIns", "ReIns::GPDfit(y)"),
    # It extrapolates from (k + 1)/(m + 1), with m positive values, where we take k/n.
    Adapter(
        "ReIns",
        "hill",
        f"ReIns::Quant(x[x > 0], ReIns::Hill(x[x > 0])$gamma, (1 - {QUANTILE}) * (k + 1) / k "
        "* n / (sum(x > 0) + 1))$Q[k]",
        "quantile",
        vectorised=False,
    ),
    # It does not bound k, and picks τ by a rule of its own, which its ρ gives away.
    Adapter(
        "tea",
        "plug_in",
        "with(tea::dAMSE(x[x > 0]), c(max(1, min(k0, sum(x > 0) - 1)), second.order.par[2]))",
        "k",
    ),
    # It counts the threshold among its values too.
    Adapter(
        "evir",
        "hill",
        'evir::hill(x, "xi", start = k + 1, end = k + 1, ci = FALSE)$y * (k + 1) / k',
        vectorised=False,
    ),
    _pareto_fit("evir", "evir::gpd(y, 0, control = list(reltol = 1e-12))$par.ests"),
)

_ON_DEBIAN = ("evd", "fExtremes", "laeken", "poweRlaw")
_NEAR_MISSES = {
    "mixed_moment": "evt0's mixed moment follows another formula, so it is no reference.",
}


def how_to_get(package: str) -> str:
    debian = f", or apt install r-cran-{package.lower()}" if package in _ON_DEBIAN else ""
    return f'Run install.packages("{package}") in R{debian}.'


def why_unchecked(method: str) -> str:
    return _NEAR_MISSES.get(method, "None of these R packages has this method.")
