# Loads the package's own sources as library() would, with Python's function as the route.
function(folder, route) {
  declared <- parseNamespaceFile(basename(folder), dirname(folder))
  private <- new.env(parent = asNamespace("stats"))
  for (file in list.files(file.path(folder, "R"), full.names = TRUE)) sys.source(file, private)
  for (row in seq_len(nrow(declared$S3methods))) {
    method <- declared$S3methods[row, 1:2]
    registerS3method(method[1], method[2], private[[paste(method, collapse = ".")]], private)
  }
  options(tailcore.host = route)
  if ("tailcore" %in% search()) detach("tailcore")
  exports <- c(declared$exports, ls(private, pattern = declared$exportPatterns))
  attach(mget(exports, private), name = "tailcore", warn.conflicts = FALSE)
  invisible()
}
