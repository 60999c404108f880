# The steps of `tailgui install-r`, each in a new R session: Rscript install.R STEP ARGUMENTS

give_up <- function(...) {
  message(...)
  quit(save = "no", status = 1)
}

can_write <- function(folder) dir.exists(folder) && file.access(folder, 2) == 0

default_library <- function() {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1]][1]
  if (can_write(.libPaths()[1]) || is.na(personal)) .libPaths()[1] else path.expand(personal)
}

prepare <- function(record, library) {
  if (!nzchar(library)) library <- default_library()
  if (!nzchar(system.file(package = "reticulate", lib.loc = c(library, .libPaths())))) {
    give_up(
      "The R package reticulate is missing; run install.packages(\"reticulate\") in R ",
      "(on Debian: apt install r-cran-reticulate) and try again."
    )
  }
  dir.create(library, showWarnings = FALSE, recursive = TRUE)
  if (!can_write(library)) {
    give_up("The R library ", library, " cannot be written to; choose another with --library.")
  }
  writeBin(charToRaw(library), record)
}

install <- function(sources, library) {
  arguments <- c("CMD", "INSTALL", "-l", shQuote(c(library, sources)))
  quit(save = "no", status = system2(file.path(R.home("bin"), "R"), arguments))
}

try_it <- function(library) {
  .libPaths(c(library, .libPaths()))
  tryCatch(tailcore::tail_methods(), error = function(error) {
    give_up("The package was installed, but cannot reach Python: ", conditionMessage(error))
  })
}

arguments <- c(commandArgs(trailingOnly = TRUE), "")
invisible(switch(arguments[1],
  prepare = prepare(arguments[2], arguments[3]),
  install = install(arguments[2], arguments[3]),
  try = try_it(arguments[2])
))
