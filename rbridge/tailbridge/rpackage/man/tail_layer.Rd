\name{tail_layer}
\alias{tail_layer}
\title{Price Reinsurance Layers}
\description{
The yearly cost of layers that each pay \code{min(claim - attachment, limit)} of every claim, under
any fitted tail and a Poisson number of claims. No loading is added.
}
\usage{
tail_layer(fit, limit, attachment, per_year = NULL, aggregate_deductible = 0,
           reinstatements = NULL, reinstatement_cost = 0, aggregate_limit = NULL)
}
\arguments{
  \item{fit}{The result of \code{\link{tail_fit}}.}
  \item{limit, attachment}{Amounts; a limit of \code{Inf} is unlimited. These and the annual terms
    are each one number, or one for each layer.}
  \item{per_year}{Next year's expected number of claims like those in the data. By default it comes
    from the sample's dates, period and exposure, and the intervals include its error.}
  \item{aggregate_deductible}{Taken off the layer's total for the year.}
  \item{reinstatements}{How often the limit is restored in a year; by default without end.}
  \item{reinstatement_cost}{The share of the premium that restoring the whole limit costs, pro rata
    to amount: 1 for 100\%.}
  \item{aggregate_limit}{The most that the layer pays in a year; \code{Inf} or \code{NULL} for no
    such limit.}
}
\value{
A data frame with a row for each layer: its \code{limit}, \code{attachment} and
\code{burning_cost}, and these estimates, whose confidence limits end in \code{_low} and
\code{_high}.
  \item{count}{The claims a year above the attachment.}
  \item{loss, loss_on_line}{The expected loss before annual terms, and that over the limit.}
  \item{recovery, premium}{The expected loss after annual terms, and the initial pure premium.}
  \item{exhaustion}{The chance that a year uses up the aggregate limit, or the limit and all its
    reinstatements.}
  \item{standard_deviation, one_in_200}{Of a year's loss after annual terms; and that loss in the
    worst year of 200. Without any limit, the first is \code{Inf} where gamma is 1/2 or more.}
}
\seealso{\code{\link{tail_past_years}}, \code{\link{tail_indexed}}}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
fit <- tail_fit(pmin(claims, 20), "gpd", threshold = 3, censored = claims >= 20)
layers <- tail_layer(fit, c(5, 10), c(5, 10), per_year = 200, reinstatements = 1)
layers[c("loss", "loss_low", "loss_high", "premium", "burning_cost")]

capped <- tail_layer(fit, c(5, 10), c(5, 10), per_year = 200, aggregate_limit = c(30, Inf))
capped[c("recovery", "standard_deviation", "one_in_200")]
}
