\name{tail_second_order}
\alias{tail_second_order}
\alias{tail_second_order_path}
\title{Second-Order Parameters}
\description{
Estimates rho and beta, which describe how the tail departs from Pareto, from the positive values.
}
\usage{
tail_second_order(x, ...)
tail_second_order_path(x, k = NULL, ...)
}
\arguments{
  \item{x}{A numeric vector, which may be integer, named or a time series, or a single column.
    \code{NA} is left out. A factor is refused. For the lower tail, give \code{-x}.}
  \item{k}{The levels; by default every valid one.}
  \item{\dots}{The options \code{tau}, \code{k1}, \code{rho}, \code{beta} and \code{rho_form}: see
    \code{\link{tail_options}}.}
}
\value{
A list of \code{rho}, \code{beta}, and the \code{tau} and level \code{k1} that they were estimated
at; or, for the path, a data frame of \code{k}, \code{rho} and \code{beta}.
}
\examples{
set.seed(1)
claims <- rexp(2000)^-0.5
str(tail_second_order(claims))
tail_second_order_path(claims, k = c(1900, 1950), tau = 1)
}
