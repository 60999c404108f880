# The plots of fits, paths and samples.

plot.tail_fit <- function(x, which = c("path", "tail"), ...) {
  # A path takes the values as alike and complete, and is about the largest of them.
  is_low <- identical(x[["events"]][["kind"]], "annual-minima")
  if (missing(which) && (!is.null(x[["trend"]]) || has_history(x$x) || is_low)) which <- "tail"
  panels <- list(
    path = plot_choice, tail = plot_tail, mean_excess = plot_mean_excess, quantile = plot_quantiles
  )
  which <- some_of(which, names(panels), "which")
  draw_panels(which, function(panel) panels[[panel]](x, ...))
  invisible(x)
}

plot.tail_sample <- function(x, which = c("mean_excess", "quantile"), ...) {
  which <- some_of(which, c("mean_excess", "quantile"), "which")
  draw_panels(which, function(panel) {
    switch(panel,
      mean_excess = draw_mean_excess(list(data = call_python("mean_excesses", x = x)), ...),
      quantile = plot_pareto_quantiles(x, ...)
    )
  })
  invisible(x)
}

plot.tail_path <- function(x, ...) {
  if (!all(c("k", "gamma", "low", "high") %in% names(x))) {
    return(NextMethod())
  }
  style <- style_of(...)
  # A path has no other points, so a symbol asks for them on its line.
  if (!is.null(style$pch)) style$type <- style$type %||% "o"
  draw_path(x, style, NULL, NULL, ...)
  invisible(x)
}

# The frame also spans the values in `.also`.
draw_path <- function(.path, .style, .main, .also, ...) {
  # Even steps on both a plain and a logarithmic axis, so that a long path draws quickly.
  steps <- seq(0, 1, length.out = 2000)
  path <- .path[sort(unique(ceiling(c(nrow(.path)^steps, nrow(.path) * steps[-1])))), ]
  if (!any(is.finite(path$gamma))) refuse("The path is undefined at every k; try another method.")
  # The wild first levels would flatten the rest.
  steady <- path[path$k >= min(10, stats::median(path$k)), c("gamma", "low", "high")]
  shown <- unlist(steady)
  middle <- quantile(c(shown[is.finite(shown)], stats::median(path$gamma, TRUE)), c(0.01, 0.99))
  span <- range(middle, .also, finite = TRUE)
  open_plot(list(
    x = path$k, y = c(span, grDevices::extendrange(span, f = 0.2), stats::median(path$gamma, TRUE)),
    log = "x", main = .main, xlab = "k, the number of values above the threshold",
    ylab = expression(paste("Extreme value index ", gamma))
  ), ...)
  draw_band(path$k, path$low, path$high, .style)
  look <- c(line_style(.style, 1.5), point_style(.style)[-1])
  draw(path$k, path$gamma, .style$type %||% "l", look)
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

plot_choice <- function(.fit, ...) {
  style <- style_of(...)
  behind <- path_behind(.fit)
  gamma <- .fit$gamma
  path <- behind$path[behind$path$k >= min(5, .fit$k), ]
  draw_path(path, style, "Estimate by k", c(gamma$low, gamma$high), ...)
  mark <- point_style(style, mark_colour, 19, 1)
  graphics::segments(.fit$k, gamma$low, .fit$k, gamma$high, col = mark$col, lwd = line_style(style)$lwd)
  draw(.fit$k, gamma$value, "p", mark)
  draw_legend(style, "topright", list(
    c(label = paste(behind$method, "path"), line_style(style, 1.5)),
    c(label = paste0(.fit$method, " fit, k = ", .fit$k), mark)
  ))
}

# For a title: where the trend is read, if there is one.
where_read <- function(fit) {
  at <- fit[["trend"]][["at"]]
  if (length(at) > 0) paste(" at", paste(names(at), signif(at, 6), collapse = ", "))
}

data_label <- function(fit) if (is.null(fit[["trend"]])) "data" else "data, moved there"

plot_tail <- function(.fit, ...) {
  style <- style_of(...)
  drawn <- call_python("tail_plot", fit = recipe(.fit))
  data <- list2DF(drawn$data)
  fitted <- list2DF(drawn$fitted)
  open_plot(list(
    x = 1 / c(data$chance, fitted$chance), y = c(data$value, data$high, fitted$value),
    log = if (.fit$threshold > 0) "xy" else "x", main = paste0("Fitted tail", where_read(.fit)),
    xlab = "Exceeded once in so many observations", ylab = "Value"
  ), ...)
  draw_band(1 / fitted$chance, fitted$low, fitted$high, style)
  has_threshold <- !fits_every_value(.fit)
  if (has_threshold) draw_threshold(h = .fit$threshold)
  points <- point_style(style)
  ranges <- data[data$high > data$low, ]
  top <- pmin(ranges$high, max(graphics::grconvertY(0:1, "npc")))
  graphics::segments(1 / ranges$chance, ranges$low, 1 / ranges$chance, top, col = points$col)
  draw(1 / data$chance, data$value, style$type %||% "p", points)
  draw(1 / fitted$chance, fitted$value, "l", line_style(style))
  draw_legend(style, "topleft", list(
    c(label = data_label(.fit), points),
    c(label = paste("fit and", percent(.fit$confidence), "interval"), line_style(style)),
    if (has_threshold) c(label = "threshold", threshold_look)
  ))
}

plot_mean_excess <- function(.fit, ...) {
  draw_mean_excess(call_python("mean_excess_plot", fit = recipe(.fit)), ...)
}

draw_mean_excess <- function(.drawn, ...) {
  style <- style_of(...)
  data <- .drawn$data
  fitted <- .drawn[["fitted"]]
  is_shown <- is.finite(fitted$excess) & fitted$threshold <= max(data$threshold)
  open_plot(list(
    x = data$threshold, y = c(data$excess, fitted$excess[is_shown]),
    main = "Mean excess", xlab = "Threshold", ylab = "Mean excess over the threshold"
  ), ...)
  threshold <- .drawn[["threshold"]]
  if (!is.null(threshold)) draw_threshold(v = threshold)
  if (is.null(fitted)) {
    return(draw_alone(data$threshold, data$excess, style))
  }
  draw(data$threshold, data$excess, style$type %||% "p", point_style(style))
  draw(fitted$threshold, fitted$excess, "l", line_style(style))
  label <- if (any(is.infinite(fitted$excess))) "fit: the mean is infinite" else "fit"
  falls <- isTRUE(fitted$excess[1] > utils::tail(fitted$excess, 1))
  draw_legend(style, if (falls) "topright" else "topleft", list(
    c(label = if (.drawn$is_capped) "data, counted up to the cap" else "data", point_style(style)),
    if (!all(is.na(fitted$excess))) c(label = label, line_style(style)),
    if (!is.null(threshold)) c(label = "threshold", threshold_look)
  ))
}

# Points without a fitted line take the line's width and dashes too.
draw_alone <- function(x, y, style) {
  draw(x, y, style$type %||% "p", c(point_style(style), line_style(style, 1)[-1]))
}

plot_quantiles <- function(.fit, ...) {
  style <- style_of(...)
  drawn <- call_python("quantile_plot", fit = recipe(.fit))
  both <- range(drawn$fitted, drawn$observed, finite = TRUE)
  # On plain axes, the few largest values of a heavy tail would squeeze the rest into a corner.
  is_wide <- both[1] > 0 && both[2] > 10 * both[1]
  shown <- c(drawn$fitted, drawn$observed)
  open_plot(list(
    x = shown, y = shown, log = if (is_wide) "xy", main = paste0("Quantile plot", where_read(.fit)),
    xlab = "Fitted quantile", ylab = "Observed value"
  ), ...)
  has_band <- !is.null(drawn[["low"]])
  if (has_band) draw_band(drawn$fitted, drawn$low, drawn$high, style)
  draw(sort(shown), sort(shown), "l", line_style(style))
  draw(drawn$fitted, drawn$observed, style$type %||% "p", point_style(style))
  band <- if (has_band) paste(", with", percent(.fit$confidence), "range")
  draw_legend(style, "topleft", list(
    c(label = data_label(.fit), point_style(style)), c(label = paste0("fit", band), line_style(style))
  ))
}

plot_pareto_quantiles <- function(.sample, ...) {
  drawn <- call_python("pareto_plot", x = .sample)
  open_plot(list(
    x = drawn$exponential, y = drawn$log_value, main = "Pareto quantile plot",
    xlab = "Exponential quantile", ylab = "Logarithm of the value"
  ), ...)
  draw_alone(drawn$exponential, drawn$log_value, style_of(...))
}
