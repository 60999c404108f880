\name{predict.tail_fit}
\alias{predict.tail_fit}
\title{Predict from a Fitted Tail}
\description{Gives a risk measure with its interval, at each row of covariates if there is a trend.}
\usage{
\method{predict}{tail_fit}(object, newdata = NULL, type = NULL, ..., q = NULL, years = NULL,
        amount = NULL, per_year = NULL)
}
\arguments{
  \item{object}{A fit.}
  \item{newdata}{For a fit with a trend, a data frame with a column for each of its covariates.}
  \item{type}{\code{"quantile"}, \code{"expected_shortfall"}, \code{"return_level"} or
    \code{"exceedance_probability"}. By default it follows from the argument that is given. If none
    is, peaks and annual extremes get return levels, and other data gets quantiles.}
  \item{q}{The probabilities of quantiles or expected shortfalls; by default 0.99 and 0.999.}
  \item{years}{The periods of return levels; by default 10 and 100.}
  \item{amount}{The amounts whose chance of being exceeded is wanted.}
  \item{per_year}{As in \code{\link{return_level}}.}
  \item{\dots}{Not used.}
}
\value{A data frame of the covariates, the argument, \code{value}, \code{low} and \code{high}.}
\examples{
set.seed(1)
tides <- ts(0.005 * 1:60 - 0.1 * log(rexp(60)), start = 1961)
fit <- tail_fit(tides, "gev", trend = "location")
predict(fit, data.frame(year = c(1980, 2020)), years = 100)
}
