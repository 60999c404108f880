# Loads the package's own sources as library() would, with Python's function as the route.
function(folder, route) {
  declared <- parseNamespaceFile(basename(folder), dirname(folder))
  private <- new.env(parent = asNamespace("stats"))
  for (file in list.files(file.path(folder, "R"), full.names = TRUE)) sys.source(file, private)
  apply(declared$S3methods, 1, function(row) {
    package <- row[4]
    register <- function(...) {
      home <- if (is.na(package)) private else asNamespace(package)
      registerS3method(row[1], row[2], private[[paste(row[1:2], collapse = ".")]], home)
    }
    # A method for another package's generic waits until that package is loaded.
    if (!is.na(package)) setHook(packageEvent(package, "onLoad"), register)
    if (is.na(package) || isNamespaceLoaded(package)) register()
  })
  options(tailcore.host = route)
  if ("tailcore" %in% search()) detach("tailcore")
  exports <- c(declared$exports, ls(private, pattern = declared$exportPatterns))
  attach(mget(exports, private), name = "tailcore", warn.conflicts = FALSE)
  invisible()
}
