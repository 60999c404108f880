\name{tailcore-package}
\alias{tailcore}
\alias{tailcore-package}
\docType{package}
\title{Tail Index and Extreme Risk Estimation}
\description{
How heavy is the tail, how large is the rare event, and how sure can you be? Start with
\code{\link{tail_fit}}. The numbers come from the Python package of the same name, which
\command{tailgui install-r} ties this package to.
}
\section{Conventions}{
\describe{
\item{gamma}{The extreme value index, called xi in some packages.}
\item{alpha}{1/gamma, the exponent of the survival function. The density's is 1 + alpha.}
\item{k}{The number of values above the threshold, which is the (k+1)-th largest.}
\item{n}{All values that are not missing. Probabilities refer to n.}
}
}
\section{Conditions}{
Python's errors and warnings arrive with the same text. Errors have the class
\code{tailcore_error}, those that bad input causes also \code{tailcore_input_error}, and warnings
\code{tailcore_warning}.
}
\keyword{package}
