line_colour <- "#1f5fa8"
band_colour <- "#d3e1f2"
mark_colour <- "#c2410c"

plot.tail_fit <- function(x, which = c("path", "tail"), ...) {
  # A path takes the values as alike and complete, so it says little about such a fit.
  if (missing(which) && (!is.null(x[["trend"]]) || has_history(x$x))) which <- "tail"
  which <- match.arg(which, several.ok = TRUE)
  if (length(which) > 1) {
    before <- graphics::par(mfrow = c(1, length(which)))
    on.exit(graphics::par(before))
  }
  for (panel in which) switch(panel, path = plot_choice(x, ...), tail = plot_tail(x, ...))
  invisible(x)
}

plot.tail_path <- function(x, ...) {
  if (!all(c("k", "gamma", "low", "high") %in% names(x))) {
    return(NextMethod())
  }
  draw_path(x, list(), ...)
  invisible(x)
}

# The user's graphical arguments win over the defaults.
open_plot <- function(defaults, ...) {
  defaults <- c(list(x = NA, y = NA, type = "n", bty = "l"), defaults)
  do.call(graphics::plot.default, utils::modifyList(defaults, list(...)), quote = TRUE)
}

draw_path <- function(path, defaults, ..., also = NULL) {
  # Even steps on both a plain and a logarithmic axis, so that a long path draws quickly.
  steps <- seq(0, 1, length.out = 2000)
  path <- path[sort(unique(ceiling(c(nrow(path)^steps, nrow(path) * steps[-1])))), ]
  if (!any(is.finite(path$gamma))) refuse("The path is undefined at every k; try another method.")
  # The wild first levels would flatten the rest.
  steady <- path[path$k >= min(10, stats::median(path$k)), c("gamma", "low", "high")]
  shown <- unlist(steady)
  middle <- quantile(c(shown[is.finite(shown)], stats::median(path$gamma, TRUE)), c(0.01, 0.99))
  open_plot(c(defaults, list(
    xlim = range(path$k),
    ylim = grDevices::extendrange(range(middle, also, finite = TRUE), f = 0.2),
    log = "x", xlab = "k, the number of values above the threshold",
    ylab = expression(paste("Extreme value index ", gamma))
  )), ...)
  draw_band(path$k, path$low, path$high)
  graphics::lines(path$k, path$gamma, col = line_colour, lwd = 1.5)
}

# One polygon for each stretch where the limits exist; an infinite limit runs off the plot.
draw_band <- function(at, low, high) {
  edges <- graphics::grconvertY(c(-1, 2), "npc")
  low <- pmax(low, edges[1])
  high <- pmin(high, edges[2])
  known <- !is.na(low + high)
  for (rows in split(which(known), cumsum(!known)[known])) {
    graphics::polygon(
      c(at[rows], rev(at[rows])), c(low[rows], rev(high[rows])),
      col = band_colour, border = NA
    )
  }
  graphics::box(bty = "l")
}

# Where a method has no path of its own, its answer is drawn over corrected Hill's, or else Hill's.
path_behind <- function(fit) {
  own <- tail_options()
  has_path <- fit$method %in% tail_methods()$name
  for (method in if (has_path) fit$method else c("corrected_hill", "hill")) {
    options <- fit$options[names(fit$options) %in% own$name[own$of == method]]
    path <- tryCatch(
      do.call(tail_path, c(list(fit$x, method, confidence = fit$confidence), options)),
      tailcore_input_error = function(error) NULL
    )
    if (any(is.finite(path$gamma))) {
      return(list(method = method, path = path))
    }
  }
  list(method = "port_ml", path = tail_path(fit$x, "port_ml", confidence = fit$confidence))
}

plot_choice <- function(fit, ...) {
  behind <- path_behind(fit)
  gamma <- fit$gamma
  path <- behind$path[behind$path$k >= min(5, fit$k), ]
  draw_path(path, list(main = "Estimate by k"), ..., also = c(gamma$low, gamma$high))
  graphics::segments(fit$k, gamma$low, fit$k, gamma$high, col = mark_colour, lwd = 2)
  graphics::points(fit$k, gamma$value, pch = 19, col = mark_colour)
  graphics::legend(
    "topright", c(paste(behind$method, "path"), paste0(fit$method, " fit, k = ", fit$k)),
    col = c(line_colour, mark_colour), lty = c(1, NA), pch = c(NA, 19), bty = "n", cex = 0.85
  )
}

plot_tail <- function(fit, ...) {
  drawn <- call_python("tail_plot", fit = recipe(fit))
  data <- list2DF(drawn$data)
  fitted <- list2DF(drawn$fitted)
  positive <- fit$threshold > 0
  if (positive) data <- data[data$value > 0, ]
  at <- fit[["trend"]][["at"]]
  where <- if (length(at) > 0) paste(" at", paste(names(at), signif(at, 6), collapse = ", "))
  open_plot(list(
    xlim = range(1 / data$chance, 1 / fitted$chance),
    ylim = range(data$value, data$high, fitted$value, finite = TRUE),
    log = if (positive) "xy" else "x", main = paste0("Fitted tail", where),
    xlab = "Exceeded once in so many observations", ylab = "Value"
  ), ...)
  draw_band(1 / fitted$chance, fitted$low, fitted$high)
  graphics::abline(h = fit$threshold, lty = 3, col = "grey40")
  ranges <- data[data$high > data$low, ]
  top <- pmin(ranges$high, graphics::grconvertY(1, "npc"))
  graphics::segments(1 / ranges$chance, ranges$low, 1 / ranges$chance, top, col = "grey25")
  graphics::points(1 / data$chance, data$value, pch = 20, cex = 0.7, col = "grey25")
  graphics::lines(1 / fitted$chance, fitted$value, col = line_colour, lwd = 2)
  graphics::legend(
    "topleft",
    c(if (is.null(at)) "data" else "data, moved there", paste("fit and", percent(fit$confidence), "interval"), "threshold"),
    col = c("grey25", line_colour, "grey40"), lty = c(NA, 1, 3), pch = c(20, NA, NA),
    bty = "n", cex = 0.85
  )
}
