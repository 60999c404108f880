# Runs the comparisons' calls. rpy2 sources this file, and Rscript runs it. The request and the
# reply lie in the folder that TAILGUI_CHECK names, as Windows would pass arguments through a shell.

evaluate <- function(call, scope) {
  tryCatch(
    list(value = suppressWarnings(eval(str2lang(call), scope))),
    error = function(error) list(error = conditionMessage(error))
  )
}

as_scope <- function(variables, parent) list2env(as.list(variables), new.env(parent = parent))

dated <- function(sample) {
  if (!is.null(sample$dates)) sample$dates <- as.Date(sample$dates, origin = "1970-01-01")
  sample
}

shared_scope <- function(request) {
  # Under stats, so that no name in the user's profile takes the place of one of R's own.
  helpers <- new.env(parent = asNamespace("stats"))
  for (code in request$sources) eval(parse(text = code, keep.source = FALSE), helpers)
  as_scope(lapply(request$context, dated), helpers)
}

data_scope <- function(sample, shared) {
  scope <- as_scope(dated(sample), shared)
  # Among ties, a censored value ranks higher.
  flags <- scope$censored
  rows <- order(scope$series, flags, decreasing = TRUE)
  from <- if (is.null(scope$truncated_at)) rep(-Inf, length(rows)) else scope$truncated_at[rows]
  sorted <- list(x = scope$series[rows], x_censored = flags[rows], x_from = from, n = length(rows))
  list2env(sorted, scope)
}

case_scope <- function(case, data) {
  scope <- as_scope(case$given, data)
  # An environment, as `$` on a list would take options$q for options$quantile_method.
  scope$options <- as_scope(scope$options, emptyenv())
  local(envir = scope, {
    # A threshold that was given as an amount lies between two values.
    amount <- answer[["threshold"]]
    delayedAssign("u", if (isTRUE((k == n || amount > x[k + 1]) && amount < x[k])) amount else x[k + 1])
    delayedAssign("unit", median(x[x > u] - u))
    # The optimisers would drop a value that ties with the threshold.
    delayedAssign("y", pmax((x[seq_len(k)] - u) / unit, 1e-14))
  })
  scope
}

# One result for each figure.
run_case <- function(case, job, data) {
  scope <- case_scope(case, data)
  fitted <- if (nzchar(job$fit)) evaluate(job$fit, scope)
  scope$fit <- fitted$value
  lapply(case$figures, function(figure) {
    result <- fitted
    if (is.null(result$error)) {
      result <- evaluate(paste0("as.double(", figure$call, ")"), as_scope(figure$given, scope))
    }
    close <- isTRUE(abs(result$value[1] - figure$ours) <= job$tolerance)
    if (nzchar(figure$referee) && is.null(result$error) && !close) {
      result$likelihoods <- evaluate(figure$referee, as_scope(figure["ours"], scope))$value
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
      suppressWarnings(suppressMessages(loadNamespace(package)))
      list(version = utils::packageDescription(package)$Version)
    },
    error = function(error) list(problem = conditionMessage(error))
  )
}

run_peers <- function(message) {
  request <- unserialize(message)
  # Some of the functions cannot be kept from drawing.
  grDevices::pdf(NULL)
  scopes <- lapply(request$samples, data_scope, shared_scope(request))
  results <- lapply(request$jobs, function(job) {
    peer <- load_peer(job$package)
    data <- scopes[[job$sample]]
    c(peer, if (!is.null(peer$version)) list(cases = lapply(job$cases, run_case, job, data)))
  })
  reply <- list(r_version = as.character(getRversion()), results = results)
  serialize(reply, NULL, xdr = FALSE, version = 2)
}

if (sys.nframe() == 0) {
  files <- file.path(Sys.getenv("TAILGUI_CHECK"), c("request", "reply"))
  writeBin(run_peers(readBin(files[1], "raw", file.size(files[1]))), files[2])
}
