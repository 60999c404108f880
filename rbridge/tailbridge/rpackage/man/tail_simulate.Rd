\name{tail_simulate}
\alias{tail_simulate}
\alias{tail_parents}
\alias{plot.tail_simulation}
\alias{print.tail_simulation}
\alias{summary.tail_simulation}
\title{A Monte Carlo Study of the Estimators}
\description{
Measures bias, root mean squared error and coverage on samples from a parent whose tail is known.
The study runs in a Python process of its own.
}
\usage{
tail_simulate(parent, n = 1000, runs = 1000, methods = c("hill", "corrected_hill"),
              k = "all", quantiles = NULL, confidence = 0.95, replicates = NULL,
              seed = 0, workers = NULL)
tail_parents()
\method{plot}{tail_simulation}(x, measure = c("rmse", "bias", "mean", "coverage", "length"), ...)
\method{print}{tail_simulation}(x, ...)
\method{summary}{tail_simulation}(object, ...)
}
\arguments{
  \item{parent}{A text such as \code{"burr:0.5,-1"}; \code{tail_parents} lists the kinds.}
  \item{n, runs}{The size of a sample, and the number of samples.}
  \item{methods}{Names of methods, with any options after a colon: \code{"corrected_hill:tau=0"}.}
  \item{k}{Levels, names of rules, and \code{"all"} for every level.}
  \item{quantiles}{Probabilities whose quantiles are measured too, by their logs.}
  \item{confidence}{The level of the intervals; \code{NULL} leaves them out, which is faster.}
  \item{replicates}{The number of groups behind the standard error of \code{reff}; 10 by default.}
  \item{seed}{The same seed gives the same numbers, with any number of workers.}
  \item{workers}{The number of processes; by default every core, once the study proves long.}
  \item{x, object}{A study.}
  \item{measure}{What is drawn by k, for the estimates of gamma.}
  \item{\dots}{For \code{plot}, arguments of \code{\link{plot.default}}.}
}
\value{
A plain list of class \code{tail_simulation}. The data frame \code{summary} has a row for each rule
and for each path at its optimal level, where \code{reff} is the first method's RMSE over this
one's. \code{paths} has a row for each fixed level, and \code{notes} says where runs gave no
estimate. \code{tail_parents} gives a data frame.
}
\examples{
study <- tail_simulate("frechet:1", n = 500, runs = 200, workers = 1)
study
plot(study)
tail_parents()
}
