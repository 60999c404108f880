tail_simulate <- function(parent, n = 1000, runs = 1000, methods = c("hill", "corrected_hill"),
                          k = "all", quantiles = NULL, confidence = 0.95, replicates = NULL,
                          seed = 0, workers = NULL) {
  settings <- as_settings(
    list(
      parent = parent, n = n, runs = runs, confidence = confidence, replicates = replicates,
      seed = seed, workers = workers
    ),
    list(methods = methods, k = k, quantiles = quantiles)
  )
  study <- call_python("simulate", settings = settings, route = own_process_route())
  study$summary <- list2DF(study$summary)
  study$paths <- if (length(study$paths) > 0) list2DF(study$paths) else study$summary[0, ]
  structure(study, class = "tail_simulation")
}

tail_parents <- function() list2DF(call_python("parents"))

print.tail_simulation <- function(x, ...) {
  show_lines(x$text, wrap = startsWith(x$text, "Note: "))
  invisible(x)
}

summary.tail_simulation <- function(object, ...) object$summary

plot.tail_simulation <- function(x, measure = c("rmse", "bias", "mean", "coverage", "length"),
                                 ...) {
  measure <- match.arg(measure)
  paths <- x$paths[x$paths$target == "gamma" & is.finite(x$paths[[measure]]), ]
  if (nrow(paths) == 0) {
    refuse("The study has no ", measure, " by level; run it with levels in k, or k = \"all\".")
  }
  curves <- split(paths, factor(paths$method, unique(paths$method)))
  colours <- rep_len(grDevices::palette.colors()[c(6, 7, 4, 8, 2, 3, 1)], length(curves))
  # Both ends of a path are wild.
  shown <- quantile(paths[[measure]], if (measure == "rmse") c(0, 0.9) else c(0.03, 0.97))
  open_plot(list(
    xlim = range(paths$k), ylim = grDevices::extendrange(shown, f = c(0.05, 0.2)),
    main = paths$parent[1], xlab = "k, the number of values above the threshold", ylab = measure
  ), ...)
  for (i in seq_along(curves)) {
    graphics::lines(curves[[i]]$k, curves[[i]][[measure]], col = colours[i], lwd = 2)
  }
  graphics::legend("top", names(curves), col = colours, lwd = 2, bty = "n", cex = 0.85)
  invisible(x)
}
