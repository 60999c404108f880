"""The automatic method: a Bayesian average of power-law, thinning, exponential and bounded tails.

`origin` and `slopes` measure the data, `prior` and `posterior` weigh the tails, `rise`, `limits`
and `kinds` pool them, and `single` and `batch` join those steps. See docs/auto.md.
"""

from tailcore._auto.kinds import in_words
from tailcore._auto.prior import PRIORS, Prior
from tailcore._auto.single import fit_curve
from tailcore._base.intervals import critical_value
from tailcore._base.options import Option
from tailcore._checks import any_tail_warnings
from tailcore._data.clustering import clustering
from tailcore._data.sample import Sample
from tailcore._method import Fitted, Method, Request

PRIOR_OPTION = Option(
    "prior",
    "word",
    "general",
    "Which tails are taken as usual. Flows, rain, wind and temperatures are environmental: they "
    "thin out faster than claims do, and their return levels count peaks.",
    choices=tuple(PRIORS),
)


def fitted(sample: Sample, request: Request, prior: Prior | None = None) -> Fitted:
    """A `prior` takes the place of the one that the request names."""
    prior = prior or PRIORS[request.options.get("prior", "general")]
    inflation = clustering(sample).variance_inflation
    curve, k, centre, verdict = fit_curve(
        sample._ordered, critical_value(request.confidence), inflation, prior
    )
    return Fitted(
        verdict.gamma,
        k,
        curve,
        "calibrated",
        any_tail_warnings(sample, curve, k, centre),
        tuning={"centre": centre} if centre else {},
        rho=verdict.rho,
        beta=verdict.beta,
        variance_inflation=inflation,
        tail_kind=in_words(verdict.weights),
    )


AUTO = Method(
    "auto",
    "Automatic",
    "The tailgui manual, The automatic method (docs/auto.md)",
    "The default: it weighs heavy, light and bounded tails by the evidence, and needs no k.",
    options=(PRIOR_OPTION,),
    _fit=fitted,
    _published=False,
    _takes_censored=True,
    _takes_truncated=True,
    _stand_ins=("corrected_hill", "gpd"),
)
