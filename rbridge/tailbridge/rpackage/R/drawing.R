# What all plots share: the frame, the marks and the legend, under the user's graphical arguments.

line_colour <- "#1f5fa8"
mark_colour <- "#c2410c"
data_colour <- "grey25"

# The arguments for what is drawn inside the frame. The others stay unevaluated, as panel.first must.
style_of <- function(..., col = NULL, bg = NULL, pch = NULL, cex = NULL, lwd = NULL, lty = NULL,
                     type = NULL, legend = TRUE, bty = "l", axes = TRUE, frame.plot = axes) {
  list(
    col = col, bg = bg, pch = pch, cex = cex, lwd = lwd, lty = lty, type = type, legend = legend,
    bty = if (frame.plot) bty else "n"
  )
}

# The frame spans `.frame$x` and `.frame$y`. The user's arguments win over its other entries. Those
# of style_of() are named here so that they do not reach plot.default().
open_plot <- function(.frame, ..., xlim = NULL, ylim = NULL, log = .frame$log %||% "",
                      main = .frame$main, xlab = .frame$xlab, ylab = .frame$ylab, bty = "l",
                      col, bg, pch, cex, lwd, lty, type, legend) {
  # An axis of dates places its ticks by all of the dates, not only by their range.
  x <- showable(.frame$x, "x", log)
  graphics::plot.default(
    c(range(x), x), rep_len(range(showable(.frame$y, "y", log)), length(x) + 2), type = "n",
    xlim = xlim, ylim = ylim, log = log, main = main, xlab = xlab, ylab = ylab, bty = bty, ...
  )
}

showable <- function(values, axis, log) {
  shown <- is.finite(values)
  if (grepl(axis, log, fixed = TRUE)) shown <- shown & as.double(values) > 0
  if (!any(shown)) {
    refuse("The ", axis, " axis has no positive value to show; take it out of log.")
  }
  values[shown]
}

# The first colour is the line's, and the second, or else the same one, the points'.
line_style <- function(style, lwd = 2) {
  list(col = style$col[1] %||% line_colour, lwd = style$lwd[1] %||% lwd, lty = style$lty[1] %||% 1)
}

point_style <- function(style, col = data_colour, pch = 20, cex = 0.7) {
  list(
    col = style$col[min(2, length(style$col))] %||% col, bg = style$bg[1] %||% NA,
    pch = style$pch[1] %||% pch, cex = style$cex[1] %||% cex
  )
}

draw <- function(x, y, type, look) {
  do.call(graphics::lines, c(list(x, y, type = type), look), quote = TRUE)
}

# One polygon for each stretch where the limits exist; an infinite limit runs off the plot.
draw_band <- function(at, low, high, style) {
  edges <- range(graphics::grconvertY(c(-1, 2), "npc"))
  within <- function(limit) pmin(pmax(limit, edges[1]), edges[2])
  known <- !is.na(at) & !is.na(low) & !is.na(high) & (!graphics::par("xlog") | at > 0)
  # An opaque tint of the line's colour, since some devices have no transparency.
  tint <- grDevices::rgb(t(0.2 * grDevices::col2rgb(line_style(style)$col) / 255 + 0.8))
  for (rows in split(which(known), cumsum(!known)[known])) {
    graphics::polygon(
      c(at[rows], rev(at[rows])), within(c(low[rows], rev(high[rows]))), col = tint, border = NA
    )
  }
  graphics::box(bty = style$bty)
}

# Each key is a label with the look of a line or of points.
draw_legend <- function(style, place, keys) {
  if (isFALSE(style$legend)) {
    return(invisible())
  }
  keys <- without_null(keys)
  part <- function(name) lapply(keys, function(key) key[[name]] %||% NA)
  graphics::legend(
    if (is.character(style$legend)) style$legend else place, legend = unlist(part("label")),
    col = vapply(part("col"), colour_code, ""), pt.bg = vapply(part("bg"), colour_code, ""),
    lty = vapply(part("lty"), dash_name, ""), lwd = unlist(part("lwd")), pch = unlist(part("pch")),
    bty = "n", cex = 0.85
  )
}

# Numbers and names cannot share a vector, so a legend gets each in one form.
colour_code <- function(colour) {
  parts <- grDevices::col2rgb(colour, alpha = TRUE)
  grDevices::rgb(parts[1], parts[2], parts[3], parts[4], maxColorValue = 255)
}

dash_name <- function(lty) {
  dashes <- c("solid", "dashed", "dotted", "dotdash", "longdash", "twodash")
  if (is.character(lty)) lty else if (is.na(lty) || lty == 0) "blank" else dashes[(lty - 1) %% 6 + 1]
}

threshold_look <- list(col = "grey40", lty = 3, lwd = 1)

draw_threshold <- function(...) do.call(graphics::abline, c(list(...), threshold_look))

# Several panels share the page. A single one keeps the user's layout, so that more can be added.
draw_panels <- function(which, draw_panel) {
  if (length(which) > 1) {
    before <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(which))))
    on.exit(graphics::par(before))
  }
  for (panel in which) draw_panel(panel)
}
