\name{tail_forecast}
\alias{tail_forecast}
\alias{print.tail_forecast}
\alias{plot.tail_forecast}
\alias{quantile.tail_forecast}
\alias{coef.tail_forecast}
\alias{summary.tail_forecast}
\alias{print.summary.tail_forecast}
\alias{predict.tail_forecast}
\alias{as.data.frame.tail_forecast}
\title{The Next Day's Value at Risk}
\description{
Fits the volatility of daily losses, then the tail of the residuals. \code{quantile} and
\code{\link{expected_shortfall}} then answer for the next day, or for the sum of
\code{horizon} days, with intervals.
}
\usage{
tail_forecast(losses, volatility = "gjr", ..., method = "auto", k = NULL,
              confidence = 0.95, seed = 0, dates = NULL, horizon = 1)

\method{quantile}{tail_forecast}(x, ...)
\method{predict}{tail_forecast}(object, q = c(0.99, 0.999), type = "quantile", ...)
\method{coef}{tail_forecast}(object, ...)
\method{summary}{tail_forecast}(object, q = c(0.975, 0.99), ...)
\method{as.data.frame}{tail_forecast}(x, ...)
\method{print}{tail_forecast}(x, ...)
\method{plot}{tail_forecast}(x, q = 0.99, ...)
}
\arguments{
  \item{losses}{One a day, oldest first, in any unit: numbers, a series or a
    \code{\link{tail_sample}}. Gains are negative: from prices, give \code{-diff(log(prices))}.}
  \item{volatility}{\code{"gjr"}, \code{"garch"} or \code{"ewma"}.}
  \item{method, k, confidence, seed}{As in \code{\link{tail_fit}}, for the residuals.}
  \item{dates}{One for each loss. A warning says so if the last losses are missing.}
  \item{horizon}{The days whose losses are summed. Beyond one day the model is simulated.}
  \item{x, object}{A forecast.}
  \item{type}{\code{"quantile"} or \code{"expected_shortfall"}.}
  \item{q}{Probabilities. For \code{plot}, that of the Value at Risk that is drawn over the losses.
    That line is fitted to the same days; \code{\link{tail_backtest}} tests forecasts.}
  \item{\dots}{Options of the method; for \code{quantile}, the probabilities; for \code{plot},
    graphical arguments, as in \code{\link{plot.tail_fit}}.}
}
\value{
A plain list of class \code{tail_forecast}, which can be saved.
  \item{mean, sigma}{Of the next day's loss.}
  \item{horizon, after}{The days that are forecast, and the date that they follow.}
  \item{parameters}{\code{omega}, \code{a}, \code{b} and, for GJR, the extra weight \code{g} after
    a loss.}
  \item{dates, losses, sigmas}{Each day with its volatility.}
  \item{time}{In place of the dates, for a \code{ts} of weeks or days.}
  \item{residuals}{Their \code{\link{tail_fit}}.}
  \item{converged, warnings}{Whether the volatility's fit converged, and the call's warnings.}

\code{coef} gives the mean, the volatility's parameters and the residuals' \code{gamma}.
\code{summary} gives a list of the \code{forecast}, those \code{coefficients}, the tables
\code{quantile} and \code{expected_shortfall}, and their \code{notes}. \code{as.data.frame} gives
each day's loss, volatility and residual.
}
\references{
McNeil and Frey (2000), Estimation of tail-related risk measures for heteroscedastic financial
time series: an extreme value approach.
}
\examples{
tomorrow <- tail_forecast(-100 * diff(log(EuStockMarkets[, "DAX"])))
quantile(tomorrow, 0.99)
expected_shortfall(tomorrow, 0.975)
plot(tomorrow)
}
