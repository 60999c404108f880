\name{tail_sample}
\alias{tail_sample}
\alias{tail_read}
\alias{as.data.frame.tail_sample}
\alias{print.tail_sample}
\title{Values with What Is Known of Them}
\description{
  Every function that takes data takes a sample. \code{tail_read} reads one from a file as the
  window and \code{tailgui fit} do.
}
\usage{
tail_sample(x, dates = NULL, censored = NULL, counts = NULL,
            high = NULL, historic = NULL, covariates = NULL,
            truncated_at = NULL, period = NULL, exposure = NULL, as_of = NULL)
tail_read(path = NULL, ..., example = NULL)
}
\arguments{
  \item{x}{A numeric vector, a \code{ts}, \code{zoo} or \code{xts} series of one column, or a
    \code{Surv} object.}
  \item{dates}{When each value was observed: dates, times, \code{yearmon}, \code{yearqtr}, ISO text
    or whole years. They take the place of a series' own dates.}
  \item{censored}{\code{TRUE} where the real value is at least the one given.}
  \item{counts}{How many times each value occurred.}
  \item{high}{The upper end of a value that is known only as a range, and \code{NA} for one that
    is exact.}
  \item{historic}{Periods in which only floods above a threshold were noted: text such as
    \code{"1890-1929:18000"}, or a data frame, matrix or list of \code{first}, \code{last} and
    \code{threshold}. A year of theirs that has no value stayed below the threshold.}
  \item{covariates}{A data frame or a named list of numeric columns, for a \code{trend}. One named
    \code{year} is taken as time.}
  \item{truncated_at}{The amount from which alone each claim would have been recorded: its
    deductible, or the reporting threshold of its day. The values are gross, and none lies below its
    own. \code{NA} is no threshold. Chances and the number a year then refer to all claims from the
    lowest threshold up, recorded or not.}
  \item{period}{The time observed: text such as \code{"2016..2025-03-31"}, two years, or two dates.
    Both ends are included. By default the dates give it.}
  \item{exposure}{The premium or the policies of each year: numbers that are named by their years,
    or a data frame of \code{year}, \code{exposure} and perhaps \code{reported}, the share of that
    year's claims that are reported so far, from 0 to 1. Columns with other names are taken in that
    order.}
  \item{as_of}{The year whose exposure is priced. By default it is the year that the claims are
    indexed to by \code{\link{tail_indexed}}, or else their last.}
  \item{path}{A CSV, spreadsheet or project file.}
  \item{...}{The flags of \code{tailgui fit} that read or choose data, such as
    \code{column = "Paid"} or \code{header_row = 2}.}
  \item{example}{The name of a built-in series, in place of a path.}
}
\section{Series}{
A \code{zoo} or \code{xts} series brings the dates of its index. A month, a quarter or a year is
dated by its first day, and so is each value of a \code{ts} with a frequency of 12, 4 or 1.

A \code{ts} of weeks, trading days, days or hours, such as one with a frequency of 52, 260 or 365,
does not say on which day a value fell. Each value is placed in its year by \code{\link{time}}, and
data frames have a column \code{time} in place of \code{date}.

A \code{ts} has no dates if its times lie outside the years 1600 to 2499, as when they count from 1,
or if its frequency is not a year's, such as 7. \code{as.numeric(x)} drops the dates of any series.
}
\section{Surv objects}{
A status of 1 is an exact value, and 0 a censored one. \code{Surv(entry, x, status)} is truncated at
\code{entry}. An interval is a range, as with \code{high}. Left-censored values and several kinds of
event are refused.
}
\value{A \code{tail_sample}, which \code{as.data.frame} lays out; with \code{by}, a named list of them.
  The data frame has any historic periods as its attribute \code{historic}.}
\examples{
claims <- tail_sample(1 / runif(500)^0.5, dates = rep(2001:2020, each = 25))
return_level(tail_fit(claims), 50)

tail_sample(c(5000, 900, 1400, 700), dates = c(1913, 2001:2003), high = c(6000, NA, NA, NA),
            historic = data.frame(first = 1900, last = 2000, threshold = 4000))

tail_sample(c(120, 300, 260, 900), dates = c(2023, 2023, 2024, 2025),
            truncated_at = c(100, 100, 250, 250), period = "2023..2025-03-31",
            exposure = data.frame(year = 2023:2025, exposure = c(80, 90, 100),
                                  reported = c(1, 0.9, 0.5)))
}
