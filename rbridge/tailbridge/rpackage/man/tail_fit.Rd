\name{tail_fit}
\alias{tail_fit}
\title{Estimate the Upper Tail}
\description{
Estimates the extreme value index with a confidence interval. The default method chooses the
threshold itself, and its intervals allow for that choice and for the remaining bias. A named
method gives textbook intervals, which ignore both.
}
\usage{
tail_fit(x, method = "auto", k = NULL, ..., confidence = 0.95, seed = 0,
         threshold = NULL, dates = NULL, censored = NULL, counts = NULL,
         high = NULL, historic = NULL, covariates = NULL, trend = NULL, at = NULL,
         truncated_at = NULL, period = NULL, exposure = NULL, as_of = NULL)
}
\arguments{
  \item{x}{A numeric vector or a single column, a \code{ts}, \code{zoo} or \code{xts} series, a
    \code{Surv} object, or a \code{\link{tail_sample}}, which says how dates and censoring are read.
    \code{NA} is left out. A factor is refused. For the lower tail, give \code{-x}.}
  \item{method}{\code{"auto"}, or a name from \code{\link{tail_methods}}.}
  \item{k}{The number of values above the threshold, or a rule's name such as \code{"plug_in"}.
    \code{NULL} takes the method's default rule. With \code{"auto"} and a \code{k}, the fit is
    corrected Hill's, and says so.}
  \item{\dots}{Options of the method or the rule, by their full names: see
    \code{\link{tail_options}}. For flows, rain, wind and temperatures, give the default method
    \code{prior = "environmental"}. The method \code{"bulletin_17c"} takes \code{low_outliers}
    (\code{"test"}, \code{"none"} or an amount), \code{regional_skew} and \code{regional_skew_mse}.}
  \item{confidence}{The level of every interval.}
  \item{threshold}{An amount in place of \code{k}.}
  \item{dates, censored, counts, high, historic, covariates}{As for \code{\link{tail_sample}}.}
  \item{truncated_at, period, exposure, as_of}{For a ledger of claims, as for
    \code{\link{tail_sample}}. Thresholds that differ need \code{"auto"}, \code{"hill"} or
    \code{"gpd"}.}
  \item{trend}{What moves with the covariates, or else with the year: \code{"location"},
    \code{"scale"}, \code{"both"} or \code{"proportional"}. The methods \code{"auto"}, \code{"gev"},
    \code{"gumbel"} and \code{"gpd"} fit it, to annual maxima or to the peaks of a dated series.}
  \item{at}{Where the trend is read: a year, or a named vector or list such as
    \code{c(year = 2050, SOI = 0)}. By default it is read at the last value's covariates.}
  \item{seed}{For the bootstrap rule. R's own random numbers are neither used nor changed.}
}
\value{
A plain list of class \code{tail_fit}. It holds the data, so it can be saved with
\code{\link{saveRDS}} and asked for quantiles in another session.
  \item{gamma, alpha}{Lists of \code{value}, \code{low}, \code{high} and \code{note}.}
  \item{method, rule, options, confidence, interval}{How the fit was made.}
  \item{k, threshold}{The level, and the (k+1)-th largest value.}
  \item{n, m, missing}{The counts of valid, positive and missing values.}
  \item{rho, beta, extremal_index}{\code{NaN} where they cannot be estimated.}
  \item{parameters}{A data frame of \code{value}, \code{low} and \code{high}, with a row for each
    parameter of a fit by likelihood or by Bulletin 17C. With a trend they are those at which it is
    read, and the slopes follow, as \code{location_per_year}.}
  \item{log_likelihood}{At its maximum, or at the posterior medians; \code{NULL} for other methods.}
  \item{trend}{\code{NULL}, or a list of its \code{kind}, the point \code{at}, the \code{p} of the
    test against no trend, the 100-year level's \code{change_per_decade} and
    \code{change_per_unit}, and the \code{former_period} of the level that had 100 years at the
    point \code{first}.}
  \item{low_outliers}{For Bulletin 17C, their \code{count} and \code{threshold}.}
  \item{warnings}{The texts of the warnings that the call gave.}
}
\seealso{\code{\link{quantile.tail_fit}}, \code{\link{confint.tail_fit}}, \code{\link{tail_path}},
  \code{\link{tail_at}}, \code{\link{vcov.tail_fit}}, \code{\link{predict.tail_fit}},
  \code{\link{plot.tail_fit}}}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
tail_fit(claims)
tail_fit(claims, "corrected_hill", k = 200, tau = 0)

floods <- c(5200, rlnorm(40, 7, 0.5))
tail_fit(floods, "bulletin_17c", dates = c(1913, 1981:2020), historic = "1900-1980:4000",
         regional_skew = -0.1, regional_skew_mse = 0.3)$parameters
}
