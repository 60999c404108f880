# The way to Python. A request and its reply are raw vectors, whichever route carries them.

session <- new.env(parent = emptyenv())

call_python <- function(.name, ..., route = python_route()) {
  request <- list(name = .name, arguments = list(...))
  reply <- unserialize(route(serialize(request, NULL, xdr = FALSE, version = 2)))
  for (text in reply[["warnings"]]) {
    warning(warningCondition(text, class = "tailcore_warning"))
  }
  if (isTRUE(reply[["bad_input"]])) refuse(reply[["error"]])
  if (!is.null(reply[["error"]])) fail(reply[["error"]])
  reply[["value"]]
}

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "tailcore_error")))
}

refuse <- function(...) fail(..., class = "tailcore_input_error")

# tailbridge.expose() sets this option when Python is the host and R its guest.
host_route <- function() getOption("tailcore.host")

python_route <- function() {
  if (!is.null(host_route())) {
    return(host_route())
  }
  if (is.null(session$route)) session$route <- choose_route()
  session$route
}

# For work that starts processes of its own, which a Python inside R must not do.
own_process_route <- function() if (is.null(host_route())) process_route() else host_route()

# `tailgui install-r` writes this file.
tied_python <- function() {
  record <- system.file("python-path", package = "tailcore")
  if (!nzchar(record)) {
    return(NULL)
  }
  python <- readLines(record, n = 1)
  if (!file.exists(python)) {
    fail("The Python that tailcore was tied to, ", python, ", is gone; run tailgui install-r again.")
  }
  python
}

choose_route <- function() {
  python <- tied_python()
  # reticulate inside rpy2 crashes the process.
  if (identical(commandArgs()[1], "rpy2")) {
    if (is.null(python)) fail("R runs inside Python here; call tailbridge.expose() there first.")
    return(process_route(python))
  }
  if (is.null(python)) {
    return(tryCatch(reticulate_route(), error = function(error) {
      fail(
        "tailcore found no Python that has tailgui (", trimws(conditionMessage(error)),
        "); run tailgui install-r."
      )
    }))
  }
  if (!may_embed(python)) {
    return(process_route(python))
  }
  # Embedding fails where Python was built without a shared library.
  tryCatch(reticulate_route(python), error = function(error) process_route(python))
}

# An R session holds one Python at most, so one that the user chose is left in place.
may_embed <- function(python) {
  chosen <- if (reticulate::py_available()) {
    reticulate::py_config()$python
  } else {
    Sys.getenv("RETICULATE_PYTHON")
  }
  # The folders tell environments apart; their interpreters are links to one file.
  folder <- function(path) normalizePath(dirname(path), mustWork = FALSE)
  !nzchar(chosen) || folder(chosen) == folder(python)
}

reticulate_route <- function(python = NULL) {
  if (!is.null(python) && !reticulate::py_available()) {
    reticulate::use_python(python, required = TRUE)
  }
  # Old reticulate takes any pyproject.toml above the working directory for a Poetry project.
  withCallingHandlers(
    reticulate::import("tailbridge._surface")$answer,
    warning = function(w) if (grepl("Poetry", conditionMessage(w))) invokeRestart("muffleWarning")
  )
}

process_route <- function(python = tied_python(), module = "tailbridge._serve") {
  if (is.null(python)) python <- call_python("python")
  function(request) {
    files <- tempfile(c("request", "reply"))
    on.exit(unlink(files))
    writeBin(request, files[1])
    # -E and -P shut out the paths of another Python in this session, and the working directory.
    status <- system2(python, c("-E", "-P", "-m", module, shQuote(files)))
    if (status != 0) {
      fail(python, " ended with status ", status, "; if this recurs, run tailgui install-r again.")
    }
    readBin(files[2], "raw", file.size(files[2]))
  }
}
