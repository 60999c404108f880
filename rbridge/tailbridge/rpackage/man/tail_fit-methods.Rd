\name{tail_fit-methods}
\alias{coef.tail_fit}
\alias{confint.tail_fit}
\alias{nobs.tail_fit}
\alias{plot.tail_fit}
\alias{print.summary.tail_fit}
\alias{print.tail_fit}
\alias{summary.tail_fit}
\title{Look at a Fitted Tail}
\description{The usual methods for the result of \code{\link{tail_fit}}.}
\usage{
\method{coef}{tail_fit}(object, ...)
\method{confint}{tail_fit}(object, parm = c("gamma", "alpha"), level = object$confidence, ...)
\method{nobs}{tail_fit}(object, ...)
\method{plot}{tail_fit}(x, which = c("path", "tail"), ...)
\method{print}{tail_fit}(x, ...)
\method{summary}{tail_fit}(object, q = c(0.99, 0.999), ...)
\method{print}{summary.tail_fit}(x, digits = 4, ...)
}
\arguments{
  \item{object, x}{A fit, or its summary.}
  \item{parm}{The parameters, by name or position.}
  \item{level}{The confidence level; by default the fit's own.}
  \item{which}{\code{"path"} draws the estimate by k with the fit marked, and \code{"tail"} the
    fitted tail over the largest values. A fit with a trend or with history gets only the second
    by default. Its values are moved to where the trend is read, and their chances allow for the
    historic periods.}
  \item{q}{The probabilities of the quantiles and expected shortfalls.}
  \item{digits}{Significant digits in the tables.}
  \item{\dots}{For \code{plot}, arguments of \code{\link{plot.default}}.}
}
\value{
\code{coef} gives \code{gamma} and \code{alpha}, and \code{confint} a matrix of their limits.
\code{summary} gives a list of the \code{fit}, the tables \code{quantile} and
\code{expected_shortfall}, and their \code{notes}.
}
\examples{
set.seed(1)
fit <- tail_fit(rexp(2000)^-0.5)
coef(fit)[["gamma"]]
confint(fit, "gamma", level = 0.9)
summary(fit)
plot(fit)
}
