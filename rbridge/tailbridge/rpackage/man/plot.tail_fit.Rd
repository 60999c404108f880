\name{plot.tail_fit}
\alias{plot.tail_fit}
\alias{plot.tail_sample}
\title{Plot a Fit or a Sample}
\description{Draws the plots by which a threshold is chosen and a fit is judged.}
\usage{
\method{plot}{tail_fit}(x, which = c("path", "tail"), ...)
\method{plot}{tail_sample}(x, which = c("mean_excess", "quantile"), ...)
}
\arguments{
  \item{x}{A fit, or a sample.}
  \item{which}{One or more of the plots below. A fit with a trend, with history or to annual minima
    gets only \code{"tail"} by default.}
  \item{\dots}{Graphical arguments. Those of \code{\link{plot.default}}, such as \code{main},
    \code{xlim} and \code{log}, set the frame. \code{lwd} and \code{lty} set the line, and
    \code{pch}, \code{cex} and \code{bg} the points. \code{col} colours both, or with two colours
    the line and then the points. \code{legend} is \code{FALSE} or a place such as \code{"top"}.}
}
\details{
\describe{
\item{\code{"path"}}{The estimate by k, with the fit marked.}
\item{\code{"tail"}}{The fitted tail over the largest values. With a trend, the values are moved to
  where it is read. With history, their chances allow for the historic periods.}
\item{\code{"mean_excess"}}{The mean excess over each threshold, and that of the fit. It is refused
  for a trend or history.}
\item{\code{"quantile"}}{For a fit, the values above the threshold against their fitted quantiles.
  If the sample is complete, a band shows where each value should lie if the fit is right. For a
  sample, the Pareto quantile plot, whose slope in a heavy tail is gamma.}
}
}
\value{\code{x}, invisibly.}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
plot(tail_sample(claims))
fit <- tail_fit(claims)
plot(fit)
plot(fit, "quantile", main = "Claims", col = c("black", "red"), pch = 1, log = "xy")
}
