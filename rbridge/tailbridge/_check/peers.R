# Runs the adapters' calls. rpy2 sources this file, and Rscript runs it: peers.R REQUEST REPLY

pareto_log_likelihood <- function(shape, scale, y) {
  z <- shape * y / scale
  if (!is.finite(shape + scale) || scale <= 0 || any(z <= -1)) {
    return(-Inf)
  }
  -length(y) * log(scale) - if (shape == 0) sum(y) / scale else (1 + 1 / shape) * sum(log1p(z))
}

# Where R and we disagree on a generalized Pareto fit: both likelihoods, and the shape at the
# highest maximum that a patient search reaches from either answer. Below -1 there is none.
second_opinion <- function(ours, theirs, y) {
  height <- function(fit) pareto_log_likelihood(fit[1], fit[2], y)
  starts <- Filter(function(fit) is.finite(height(fit)), list(ours, theirs))
  peaks <- lapply(starts, function(fit) {
    for (restart in 1:3) {
      fit <- stats::optim(fit, height, control = list(fnscale = -1, reltol = 1e-14))$par
    }
    fit
  })
  peaks <- Filter(function(fit) fit[1] > -1, peaks)
  shape <- if (length(peaks) > 0) peaks[[which.max(vapply(peaks, height, 0))]][1] else NaN
  list(ours = height(ours), theirs = height(theirs), shape = shape)
}

variables_at <- function(x, k) {
  u <- x[k + 1]
  excesses <- if (length(k) == 1) x[x > u] - u else numeric()
  unit <- stats::median(excesses)
  list(x = x, n = length(x), k = k, u = u, y = excesses / unit, unit = unit)
}

evaluate <- function(call, variables) {
  tryCatch(
    list(values = as.double(suppressWarnings(eval(call, variables, globalenv())))),
    error = function(error) list(error = conditionMessage(error))
  )
}

# One result for each level.
run_job <- function(job, x) {
  call <- str2lang(job$call)
  if (length(job$k) == 0) {
    return(list(evaluate(call, list(x = x))))
  }
  if (job$vectorised) {
    together <- evaluate(call, variables_at(x, job$k))$values
    if (length(together) == length(job$k)) {
      return(lapply(together, function(value) list(values = value)))
    }
  }
  lapply(seq_along(job$k), function(i) {
    variables <- variables_at(x, job$k[i])
    result <- evaluate(call, variables)
    theirs <- result$values
    close <- isTRUE(abs(theirs[1] - job$ours[i]) <= job$tolerance)
    if (length(theirs) == 2 && length(variables$y) > 0 && !close) {
      ours <- c(job$ours[i], job$scales[i] / variables$unit)
      result$likelihoods <- second_opinion(ours, theirs, variables$y)
    }
    result
  })
}

load_peer <- function(package) {
  if (!nzchar(system.file(package = package))) {
    return(list(problem = ""))
  }
  tryCatch(
    {
      suppressMessages(loadNamespace(package))
      list(version = utils::packageDescription(package)$Version)
    },
    error = function(error) list(problem = conditionMessage(error))
  )
}

run_peers <- function(message) {
  request <- unserialize(message)
  # Some of the functions cannot be kept from drawing.
  grDevices::pdf(NULL)
  x <- sort(request$x, decreasing = TRUE)
  results <- lapply(request$jobs, function(job) {
    peer <- load_peer(job$package)
    c(peer, if (!is.null(peer$version)) list(levels = run_job(job, x)))
  })
  reply <- list(r_version = as.character(getRversion()), results = results)
  serialize(reply, NULL, xdr = FALSE, version = 2)
}

if (sys.nframe() == 0) {
  files <- commandArgs(trailingOnly = TRUE)
  writeBin(run_peers(readBin(files[1], "raw", file.size(files[1]))), files[2])
}
