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
  # Both ends of a path are wild.
  shown <- quantile(paths[[measure]], if (measure == "rmse") c(0, 0.9) else c(0.03, 0.97))
  style <- style_of(...)
  each <- function(given, default) rep_len(if (is.null(given)) default else given, length(curves))
  colours <- each(style$col, grDevices::palette.colors()[c(6, 7, 4, 8, 2, 3, 1)])
  widths <- each(style$lwd, 2)
  dashes <- each(style$lty, 1)
  symbols <- each(style$pch, 1)
  type <- style$type %||% if (is.null(style$pch)) "l" else "o"
  open_plot(list(
    x = paths$k, y = c(shown, grDevices::extendrange(shown, f = c(0.05, 0.2))),
    main = paths$parent[1], xlab = "k, the number of values above the threshold", ylab = measure
  ), ...)
  for (i in seq_along(curves)) {
    graphics::lines(
      curves[[i]]$k, curves[[i]][[measure]], type = type,
      col = colours[i], lwd = widths[i], lty = dashes[i], pch = symbols[i], cex = style$cex %||% 1
    )
  }
  keys <- lapply(seq_along(curves), function(i) {
    list(label = names(curves)[i], col = colours[i], lwd = widths[i], lty = dashes[i])
  })
  draw_legend(style, "top", keys)
  invisible(x)
}
