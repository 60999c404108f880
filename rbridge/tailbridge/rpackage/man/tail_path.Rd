\name{tail_path}
\alias{tail_path}
\alias{plot.tail_path}
\title{An Estimator at Every Level}
\description{The estimate of the extreme value index by k, with textbook confidence limits.}
\usage{
tail_path(x, method = "hill", k = NULL, ..., confidence = 0.95, quantile = NULL)
\method{plot}{tail_path}(x, ...)
}
\arguments{
  \item{x}{A numeric vector or a single column, a \code{ts}, \code{zoo} or \code{xts} series, a
    \code{Surv} object, or a \code{\link{tail_sample}}, which says how dates and censoring are read.
    \code{NA} is left out. A factor is refused. For the lower tail, give \code{-x}.
    For \code{plot}, a path.}
  \item{method}{A name from \code{\link{tail_methods}}.}
  \item{k}{The levels; by default every valid one.}
  \item{\dots}{Options of the method, by their full names. For \code{plot}, graphical
    arguments, as in \code{\link{plot.tail_fit}}.}
  \item{confidence}{The level of the limits.}
  \item{quantile}{One probability, whose quantile is then estimated at each level too.}
}
\value{
A data frame in ascending order of \code{k}, with \code{gamma}, \code{low} and \code{high}, and on
request \code{quantile}, \code{quantile_low} and \code{quantile_high}. What is undefined is
\code{NaN}, as is a quantile below the level's threshold.
}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
plot(tail_path(claims, "weighted_hill"))
tail_path(claims, k = c(50, 100), quantile = 0.999)
}
