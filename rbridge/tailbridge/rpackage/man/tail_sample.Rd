\name{tail_sample}
\alias{tail_sample}
\alias{tail_read}
\alias{as.data.frame.tail_sample}
\alias{print.tail_sample}
\title{Values with Their Dates, Censoring and Counts}
\description{
  Every function that takes data takes a sample. \code{tail_read} reads one from a file as the
  window and \code{tailgui fit} do.
}
\usage{
tail_sample(x, dates = NULL, censored = NULL, counts = NULL)
tail_read(path = NULL, ..., example = NULL)
}
\arguments{
  \item{x}{A numeric vector.}
  \item{dates}{When each value was observed: dates, times, ISO text or whole years.}
  \item{censored}{\code{TRUE} where the real value is at least the one given.}
  \item{counts}{How many times each value occurred.}
  \item{path}{A CSV, spreadsheet or project file.}
  \item{...}{The flags of \code{tailgui fit} that read or choose data, such as
    \code{column = "Paid"} or \code{header_row = 2}.}
  \item{example}{The name of a built-in series, in place of a path.}
}
\value{A \code{tail_sample}, which \code{as.data.frame} lays out; with \code{by}, a named list of them.}
\examples{
claims <- tail_sample(1 / runif(500)^0.5, dates = rep(2001:2020, each = 25))
return_level(tail_fit(claims), 50)
}
