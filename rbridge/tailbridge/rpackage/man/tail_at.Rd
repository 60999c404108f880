\name{tail_at}
\alias{tail_at}
\title{Read a Trend at Another Point}
\description{
  The same fit, read at another year or at other values of its covariates.
}
\usage{
tail_at(.fit, ...)
}
\arguments{
  \item{.fit}{A result of \code{\link{tail_fit}} with a \code{trend}.}
  \item{\dots}{Values by name, such as \code{year = 2050}, or one named vector or list. A bare
    number is the year, or the only covariate. A covariate that is not named stays where the fit
    has it.}
}
\value{
  A \code{tail_fit}, whose levels, chances, parameters and plot are those at that point. With a
  trend on the year, the life of \code{\link{tail_design_life}} starts there.
}
\examples{
set.seed(1)
years <- 1961:2020
tides <- 0.005 * (years - 1960) - 0.1 * log(rexp(60))
fit <- tail_fit(tides, "gev", dates = years, trend = "location")
fit$parameters
return_level(tail_at(fit, year = 2030), 100)
}
