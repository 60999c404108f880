\name{floods}
\alias{floods}
\alias{tail_peaks}
\alias{tail_annual_maxima}
\alias{tail_annual_minima}
\alias{tail_over_duration}
\alias{tail_design_life}
\title{Floods: Peaks, Annual Maxima, Low Flows and Design Life}
\description{
  The events of a dated series, for \code{\link{tail_fit}} and \code{\link{return_level}}.
}
\usage{
tail_peaks(x, threshold = NULL, run_length = NULL, dates = NULL)
tail_annual_maxima(x, year_start = 1, dates = NULL, least_coverage = 0.85)
tail_annual_minima(x, year_start = 4, dates = NULL, least_coverage = 0.85)
tail_over_duration(x, days, total = FALSE, dates = NULL)
tail_design_life(fit, years, life)
}
\arguments{
  \item{x}{A dated series or \code{\link{tail_sample}}, or a numeric vector with \code{dates}.}
  \item{dates}{When each value was observed.}
  \item{threshold}{Peaks lie above it. By default it gives 1.5 to 3 peaks a year.}
  \item{run_length}{Large values more than this many days apart are separate events. By default
    it is chosen from the data.}
  \item{year_start}{The first month of the year, by number or English name.}
  \item{least_coverage}{The share of a year, or of a seasonal gauge's open season, that must have
    been observed.}
  \item{days}{The duration of the running mean.}
  \item{total}{\code{TRUE} for the running total, as for rain.}
  \item{fit}{A result of \code{tail_fit}.}
  \item{years}{Return periods.}
  \item{life}{The design life in years.}
}
\details{
  An incomplete year is left out, with a warning if it holds a large value.

  On peaks, the T-year level is exceeded on average once in T years. On annual maxima it has a
  chance of 1 in T each year, and on annual minima that chance of being undercut.

  The methods \code{"gev"}, \code{"gev_lmoments"}, \code{"gumbel"} and \code{"log_pearson3"} fit
  annual maxima, and \code{"gpd"} fits peaks.
}
\value{
  A \code{tail_sample}, whose \code{notes} say how it was made and list the years left out.
  \code{tail_design_life} gives the chance of at least one event beyond each return level.
}
\examples{
days <- seq(as.Date("1990-10-01"), as.Date("2020-09-30"), by = "day")
flow <- tail_sample(exp(stats::filter(rnorm(length(days)) / 2, 0.8, "recursive")), days)
return_level(tail_fit(flow, prior = "environmental"), 100) # the default design flood
return_level(tail_fit(tail_peaks(flow, threshold = 6, run_length = 5), "gpd"), 100)
fit <- tail_fit(tail_annual_maxima(flow, "October"), "gev")
tail_design_life(fit, 100, life = 50)
return_level(tail_fit(tail_annual_minima(tail_over_duration(flow, 7))), 10) # the 7Q10
}
