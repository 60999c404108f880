\name{tail_methods}
\alias{tail_methods}
\alias{tail_options}
\title{The Estimators and Their Options}
\description{The named estimators, and the options of each estimator and each rule for k.}
\usage{
tail_methods(every = FALSE)
tail_options()
}
\arguments{
  \item{every}{Whether to list the methods that have no path over k too, such as auto.}
}
\value{
Data frames. \code{tail_methods} has each method's \code{name}, \code{label}, \code{reference},
\code{advice}, \code{options}, \code{rules} (the default first) and \code{location_invariant}.
\code{tail_options} has the method or rule that an option is \code{of}, and its \code{name},
\code{default}, word \code{choices} and \code{help}. An empty default comes from the data.
}
\examples{
tail_methods()[c("name", "label")]
subset(tail_options(), of == "port_hill", c(name, default))
}
