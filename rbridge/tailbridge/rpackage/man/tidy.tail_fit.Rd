\name{tidy.tail_fit}
\alias{tidy.tail_fit}
\alias{tidy.tail_forecast}
\alias{tidy.tail_backtest}
\alias{glance.tail_fit}
\alias{glance.tail_forecast}
\alias{glance.tail_backtest}
\title{Tidy a Fit, a Forecast or a Backtest}
\description{
Methods for \code{tidy} and \code{glance}, which are found once broom or generics is loaded.
}
\usage{
\method{tidy}{tail_fit}(x, conf.int = TRUE, conf.level = x$confidence, ...)
\method{tidy}{tail_forecast}(x, ...)
\method{tidy}{tail_backtest}(x, ...)
\method{glance}{tail_fit}(x, ...)
\method{glance}{tail_forecast}(x, ...)
\method{glance}{tail_backtest}(x, ...)
}
\arguments{
  \item{x}{A fit, a forecast or a backtest.}
  \item{conf.int}{Whether to give the intervals. They are the fit's own, and do not come from the
    standard errors.}
  \item{conf.level}{Their level.}
  \item{\dots}{Not used.}
}
\value{
A data frame. \code{tidy} gives a row for each parameter, or for each test of a backtest, and
\code{glance} gives one row. A standard error or a likelihood that the method does not have is
\code{NA}.
}
\examples{
if (requireNamespace("generics", quietly = TRUE)) {
  set.seed(1)
  fit <- tail_fit(rexp(2000)^-0.5, "gpd", k = 200)
  print(generics::tidy(fit))
  generics::glance(fit)
}
}
