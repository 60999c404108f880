\name{tail_fit-methods}
\alias{as.data.frame.tail_fit}
\alias{coef.tail_fit}
\alias{confint.tail_fit}
\alias{logLik.tail_fit}
\alias{nobs.tail_fit}
\alias{print.summary.tail_fit}
\alias{print.tail_fit}
\alias{summary.tail_fit}
\alias{vcov.tail_fit}
\title{Look at a Fitted Tail}
\description{The usual methods for the result of \code{\link{tail_fit}}.}
\usage{
\method{coef}{tail_fit}(object, ..., parameters = FALSE)
\method{confint}{tail_fit}(object, parm = c("gamma", "alpha"), level = object$confidence, ...)
\method{vcov}{tail_fit}(object, ...)
\method{logLik}{tail_fit}(object, ...)
\method{nobs}{tail_fit}(object, ...)
\method{as.data.frame}{tail_fit}(x, ...)
\method{print}{tail_fit}(x, ...)
\method{summary}{tail_fit}(object, q = c(0.99, 0.999), ...)
\method{print}{summary.tail_fit}(x, digits = 4, ...)
}
\arguments{
  \item{object, x}{A fit, or its summary.}
  \item{parameters}{\code{TRUE} for the parameters of the fitted law, in the order of \code{vcov}.}
  \item{parm}{The parameters by name, or \code{gamma} and \code{alpha} by position.}
  \item{level}{The confidence level; by default the fit's own.}
  \item{q}{The probabilities of the quantiles and expected shortfalls.}
  \item{digits}{Significant digits in the tables.}
  \item{\dots}{Not used.}
}
\details{
For \code{"gpd"}, \code{"gev"} and \code{"gumbel"}, \code{vcov} is the inverse of the observed
information, which needs gamma above -0.5. For the default method on peaks or annual maxima, it is
the posterior covariance. For any other estimator with a path over k, it is the asymptotic variance
of gamma, which ignores bias and the choice of k. Other fits have none, and give an error.

\code{logLik}, and so \code{\link{AIC}} and \code{\link{BIC}}, answer for \code{"gpd"},
\code{"port_ml"}, \code{"hill"}, \code{"gev"} and \code{"gumbel"}. Above a threshold the likelihood
is that of the k largest values, so compare only fits at the same threshold.
}
\value{
\code{coef} gives \code{gamma} and \code{alpha}, and \code{confint} a matrix of limits.
\code{nobs} gives the number of all values, whereas the attribute \code{nobs} of \code{logLik}
counts those in the likelihood. \code{as.data.frame} gives the \code{value}, \code{low} and
\code{high} of each \code{parameter}. \code{summary} gives a list of the \code{fit}, the tables
\code{quantile} and \code{expected_shortfall}, and their \code{notes}.
}
\seealso{\code{\link{predict.tail_fit}}, \code{\link{plot.tail_fit}}, \code{\link{tidy.tail_fit}}}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
fit <- tail_fit(claims)
coef(fit)[["gamma"]]
confint(fit, "gamma", level = 0.9)
summary(fit)

pareto <- tail_fit(claims, "gpd", k = 200)
cbind(estimate = coef(pareto, parameters = TRUE), error = sqrt(diag(vcov(pareto))))
AIC(pareto, tail_fit(claims, "hill", k = 200))
}
