\name{tail_past_years}
\alias{tail_past_years}
\title{What Layers Would Have Paid in Past Years}
\description{
Applies layers to the dated claims of a fit, year by year. The fitted tail plays no part, and
censored claims are taken as they stand.
}
\usage{
tail_past_years(fit, limit, attachment, aggregate_deductible = 0,
                reinstatements = NULL, aggregate_limit = NULL)
}
\arguments{
  \item{fit}{The result of \code{\link{tail_fit}}, for claims with dates.}
  \item{limit, attachment, aggregate_deductible, reinstatements, aggregate_limit}{As for
    \code{\link{tail_layer}}: each is one number, or one for each layer.}
}
\value{
A data frame with a row for each layer and year, years without claims included.
  \item{layer}{A factor, whose levels are the row names that \code{\link{tail_layer}} gives.}
  \item{year, claims}{The calendar year, and its claims that reach the layer.}
  \item{loss}{What they cost the layer after its annual terms.}
  \item{weight}{What the year's claims are of a whole, fully reported year at the priced exposure.}
  \item{as_if}{The loss after annual terms, once the year's total has been divided by its weight.}
}
\examples{
set.seed(1)
fit <- tail_fit(rexp(500)^-0.5, "hill", k = 100, dates = rep(2021:2025, each = 100),
                exposure = setNames(c(80, 85, 90, 95, 100), 2021:2025))
years <- tail_past_years(fit, c(5, 10), c(5, 10), aggregate_limit = c(15, Inf))
xtabs(as_if ~ year + layer, years)
}
