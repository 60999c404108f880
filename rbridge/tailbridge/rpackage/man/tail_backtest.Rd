\name{tail_backtest}
\alias{tail_backtest}
\alias{print.tail_backtest}
\alias{coef.tail_backtest}
\alias{summary.tail_backtest}
\alias{print.summary.tail_backtest}
\alias{plot.tail_backtest}
\alias{as.data.frame.tail_backtest}
\title{Backtest a Value at Risk Model}
\description{
Forecasts each day from the \code{window} days before it, and tests the forecasts. A hit is a loss
above that day's Value at Risk. \code{as.data.frame} gives the daily forecasts.
}
\usage{
tail_backtest(losses, model = "filtered", q = 0.99, window = 1000, refit = 1, ...,
              volatility = "gjr", method = "auto", k = NULL, seed = 0, dates = NULL,
              horizon = 1, var = NULL, shortfall = NULL)

\method{coef}{tail_backtest}(object, ...)
\method{summary}{tail_backtest}(object, ...)
\method{print}{tail_backtest}(x, ...)
\method{plot}{tail_backtest}(x, ...)
\method{as.data.frame}{tail_backtest}(x, ...)
}
\arguments{
  \item{losses, volatility, method, k, dates}{As in \code{\link{tail_forecast}}.}
  \item{model}{\code{"filtered"} rolls \code{\link{tail_forecast}} and \code{"tail"} rolls
    \code{\link{tail_fit}}. \code{"historical"}, \code{"normal"} and \code{"ewma"} are the usual
    baselines.}
  \item{q}{The probability of the Value at Risk.}
  \item{window}{The days that each forecast rests on.}
  \item{refit}{The days from one fit to the next. Meanwhile the volatility follows the losses.}
  \item{seed}{For the shortfall test's bootstrap.}
  \item{horizon}{Tests the sums of so many days, in periods that do not overlap.}
  \item{var, shortfall}{Your own forecasts, one for each loss and made before it, as positive or
    as negative numbers. They are scored as the model \code{"given"}, on every day that has one.
    A dated series is matched to dated losses by date, and anything else by position.}
  \item{x, object}{A backtest.}
  \item{\dots}{Options of the method; for \code{plot}, graphical arguments, as in
    \code{\link{plot.tail_fit}}.}
}
\value{
A plain list of class \code{tail_backtest}.
  \item{days, hits, due}{The numbers of days, of hits, and of those that a right model expects.}
  \item{kupiec, independence, conditional_coverage, shortfall}{Lists of \code{statistic} and
    \code{p}: tests of the number of hits, their bunching, both, and their size.}
  \item{zone, recent_zone}{Basel's traffic light, over all days and over the last 250.}
  \item{quantile_loss}{Smaller is better, among models on the same days.}
  \item{passed, verdict}{Whether the first two tests pass at 5\%, and the result in words.}
  \item{next_value_at_risk, next_expected_shortfall}{For the day after the data.}

\code{coef} gives the hits, those due, their rate, the quantile loss and each test's p-value.
\code{summary} gives a list of the \code{backtest}, a table of its \code{tests} and, if the losses
are dated, a table of the hits in each of the \code{years}.
}
\examples{
losses <- -100 * diff(log(EuStockMarkets[, "DAX"]))
result <- tail_backtest(losses, refit = 20)
result
plot(result)
head(as.data.frame(result))
}
