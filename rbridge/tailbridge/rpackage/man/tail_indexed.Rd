\name{tail_indexed}
\alias{tail_indexed}
\title{Index Claims for Inflation}
\description{
Brings claims to the money of one year, by calendar year. A reporting threshold grows with them, so
the data is complete only above its largest indexed value. Claims below that are left out, and a
message says how many. If each claim has its own \code{truncated_at}, that is indexed with it
instead.
}
\usage{
tail_indexed(x, inflation = NULL, index = NULL, as_of = NULL, reporting_threshold = NULL)
}
\arguments{
  \item{x}{A \code{\link{tail_sample}} with dates.}
  \item{inflation}{A yearly rate, such as 0.05.}
  \item{index}{In place of a rate: numbers that are named by their years.}
  \item{as_of}{The year whose money is wanted; by default the sample's own \code{as_of}, or else the
    last in the data. Its exposure is priced too, unless the sample has an \code{as_of} of its own.}
  \item{reporting_threshold}{The amount from which claims were recorded. By default the smallest
    claim; 0 keeps them all.}
}
\value{A \code{\link{tail_sample}}, whose time observed is that of \code{x}.}
\examples{
claims <- tail_sample(c(100, 300, 105, 150), dates = c(2020, 2020, 2021, 2021))
tail_indexed(claims, index = c("2020" = 100, "2021" = 110))
}
