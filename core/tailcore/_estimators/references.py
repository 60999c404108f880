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
EVT0 = "Manjunath and Caeiro, the R package evt0"
