\name{quantile.tail_fit}
\alias{quantile.tail_fit}
\alias{expected_shortfall}
\alias{exceedance_probability}
\alias{return_level}
\alias{tail_measure}
\title{Risk Measures of a Fitted Tail}
\description{
The Value at Risk, the mean of the values beyond it, the chance that one observation exceeds a
level, and the value exceeded on average once in a number of years.
}
\usage{
\method{quantile}{tail_fit}(x, q = c(0.99, 0.999), ..., probs = q)
expected_shortfall(fit, q = c(0.99, 0.999))
exceedance_probability(fit, level)
return_level(fit, years, per_year = NULL)
tail_measure(fit, name, at)
}
\arguments{
  \item{x, fit}{The result of \code{\link{tail_fit}}.}
  \item{q, probs}{Probabilities of not being exceeded, under either name.}
  \item{level}{Values, in the data's units.}
  \item{name, at}{Any measure by its name, such as \code{"quantile"}, and its argument.}
  \item{years}{Return periods.}
  \item{per_year}{The number of observations a year.}
  \item{\dots}{Not used.}
}
\value{
A data frame with the columns \code{value}, \code{low} and \code{high}, and a row for each
probability, level or period. A warning explains any value that is infinite, undefined, far beyond
the data, or taken from the sample because it lies below the threshold.
}
\examples{
set.seed(1)
fit <- tail_fit(rexp(2000)^-0.5)
quantile(fit, 0.999)
quantile(fit, c(0.99, 0.995))$value
expected_shortfall(fit, 0.99)
exceedance_probability(fit, 50)
return_level(fit, c(10, 100), per_year = 200)
}
