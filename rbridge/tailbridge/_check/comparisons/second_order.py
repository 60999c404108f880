"""ρ, β and the plug-in k: those of the sample, and those that a corrected Hill fit used."""

import numpy as np
from numpy.typing import NDArray

import tailcore
from tailbridge._check.comparisons.hill import has_usual_second_order
from tailbridge._check.declarations import OWN, Answer, Comparison, Quantity


def with_second_order(answer: Answer) -> Answer:
    """With corrected Hill's ρ and β as figures, unless they were given or change with k."""
    if answer["method"] != "corrected_hill":
        return answer
    estimated = (name for name in ("rho", "beta") if answer["options"].get(name) is None)
    second_order = {name: answer.get(name) for name in estimated}
    return {"gamma": answer["gamma"], "second_order": second_order, **answer}


def _rho(sample: tailcore.Sample, theirs: NDArray[np.float64]) -> tuple[int, float]:
    second = tailcore.second_order(sample)
    return second.k1, second.rho


def _beta(sample: tailcore.Sample, theirs: NDArray[np.float64]) -> tuple[int, float]:
    second = tailcore.second_order(sample)
    return second.k1, second.beta


def _plug_in(sample: tailcore.Sample, theirs: NDArray[np.float64]) -> tuple[int, float]:
    """A second value from R is its ρ, which gives away the τ that it picked."""

    def distance(tau: int) -> float:
        path = tailcore.second_order_path(sample, k=int(sample.m**0.999), tau=tau)
        return float(abs(path.rho[0] - theirs[1]))

    tau = min((0, 1), key=distance) if theirs.size > 1 else None
    k = tailcore.fit(sample, "hill", k="plug_in", tau=tau).k
    return k, float(k)


# It does not bound k, and picks τ by a rule of its own.
_TEA = "with(tea::dAMSE(x[x > 0]), c(max(1, min(k0, sum(x > 0) - 1)), second.order.par[2]))"
_BOUNDED = "Our R code keeps tea's k within the sample, and our own k takes the τ that tea picked."

DECLARED = (
    Quantity("rho", "second_order.rho", "ρ", has_unit=False),
    Quantity("beta", "second_order.beta", "β", has_unit=False),
    Comparison(
        "evt0",
        "corrected_hill",
        {"rho": "fit$rho", "beta": "fit$beta"},
        'evt0::mop(x / max(x), 1, 0, "RBMOP")',
        when=has_usual_second_order,
        surveyed=False,
        median_rule=True,
    ),
    Comparison(
        OWN,
        "corrected_hill",
        {"rho": "fit$rho", "beta": "fit$beta"},
        "own_second_order(x, options)",
        surveyed=False,
        median_rule=True,
    ),
    Comparison("evt0", "rho", {"rho": 'evt0::mop(x / max(x), 1, 0, "RBMOP")$rho'}, ours=_rho),
    Comparison("evt0", "beta", {"beta": 'evt0::mop(x / max(x), 1, 0, "RBMOP")$beta'}, ours=_beta),
    Comparison("tea", "plug_in", {"k": _TEA}, ours=_plug_in, our_part={"k": _BOUNDED}),
    Comparison(OWN, "rho", {"rho": "own_second_order(x)$rho"}, ours=_rho),
    Comparison(OWN, "beta", {"beta": "own_second_order(x)$beta"}, ours=_beta),
    Comparison(OWN, "plug_in", {"k": "own_plug_in(own_second_order(x))"}, ours=_plug_in),
)
