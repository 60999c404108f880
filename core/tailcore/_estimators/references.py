"""The publications that define the estimators."""

THIRD_ORDER = (
    "Caeiro, Gomes and Rodrigues (2005), A comparative study of two classes of reduced bias "
    "estimators under a third order framework"
)
TWO_LIKELIHOODS = (
    "Gomes and Henriques Rodrigues, Asymptotic and finite sample comparison of two "
    "“maximum likelihood” tail index estimators"
)
JACKKNIFE = (
    "Gomes, Martins and Neves, Revisiting the role of the generalized jackknife methodology in "
    "the field of extremes"
)
LOCATION_INVARIANT = (
    "Li, Peng and Nadarajah (2008), A class of unbiased location invariant Hill-type estimators "
    "for heavy tailed distributions"
)
PORT = (
    "Araújo Santos, Fraga Alves and Gomes (2006), Peaks over random threshold methodology for "
    "tail index and quantile estimation"
)
HILL = "Hill (1975), A simple general approach to inference about the tail of a distribution"
COLES = "Coles (2001), An introduction to statistical modeling of extreme values"
EXTENDED_PARETO = (
    "Beirlant, Joossens and Segers (2009), Second-order refined peaks-over-threshold modelling "
    "for heavy-tailed distributions"
)
TRUNCATED_PARETO = (
    "Beirlant, Fraga Alves and Gomes (2016), Tail fitting for truncated and non-truncated "
    "Pareto-type distributions"
)
TRIMMED_HILL = (
    "Bhattacharya, Kallitsis and Stoev (2019), Data-adaptive trimming of the Hill estimator and "
    "detection of outliers in the extremes of heavy-tailed data"
)
PICKANDS = "Pickands (1975), Statistical inference using extreme order statistics"
EVT0 = "Manjunath and Caeiro, the R package evt0"
