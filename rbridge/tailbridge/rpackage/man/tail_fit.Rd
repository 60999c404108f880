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
         threshold = NULL, dates = NULL, censored = NULL, counts = NULL)
}
\arguments{
  \item{x}{A numeric vector, which may be integer, named or a time series, or a single column.
    \code{NA} is left out. A factor is refused. For the lower tail, give \code{-x}.}
  \item{method}{\code{"auto"}, or a name from \code{\link{tail_methods}}.}
  \item{k}{The number of values above the threshold, or a rule's name such as \code{"plug_in"}.
    \code{NULL} takes the method's default rule. With \code{"auto"} and a \code{k}, the fit is
    corrected Hill's, and says so.}
  \item{\dots}{Options of the method or the rule, by their full names: see
    \code{\link{tail_options}}. For flows, rain, wind and temperatures, give the default method
    \code{prior = "environmental"}.}
  \item{confidence}{The level of every interval.}
  \item{threshold}{An amount in place of \code{k}.}
  \item{dates, censored, counts}{As for \code{\link{tail_sample}}.}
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
  \item{warnings}{The texts of the warnings that the call gave.}
}
\seealso{\code{\link{quantile.tail_fit}}, \code{\link{confint.tail_fit}}, \code{\link{tail_path}}}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
tail_fit(claims)
tail_fit(claims, "corrected_hill", k = 200, tau = 0)
}
