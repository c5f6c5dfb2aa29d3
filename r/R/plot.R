# A first look at each kind of result, in base graphics. The command's report has the rest.

colours <- function(count) rep_len(unname(grDevices::palette.colors(9))[c(6, 7, 4, 2, 8, 3, 1, 9)], count)

rows_for <- function(table, quantity, preferred) {
  present <- unique(table$quantity)
  if (is.null(quantity)) quantity <- c(intersect(preferred, present), present)[1]
  if (!isTRUE(quantity %in% present)) fail("`quantity` must be one of: ", paste(present, collapse = ", "), ".")
  table[table$quantity == quantity, ]
}

title_of <- function(rows) gsub("_", " ", sub("_t$", " (t)", rows$quantity[1]))

# The series' own names, with the scenario's where there are several.
series_of <- function(rows, column) {
  names <- if (length(unique(rows$scenario)) > 1) paste0(rows[[column]], ": ", rows$scenario) else rows[[column]]
  factor(names, unique(names))
}

# An empty plot, in which the user's arguments win over ours.
open_plot <- function(ours, ...) {
  do.call(graphics::plot, utils::modifyList(c(ours, type = "n", bty = "l"), list(...)))
}

# A line and a band for each series; or, where there is only one x, a dot and a bar.
plot_intervals <- function(x, middle, lower, upper, series, label, reference = NULL, x_label = "Year", ...) {
  if (!any(is.finite(middle))) fail("There is nothing to plot: every estimate failed.")
  # One very wide interval would flatten all the rest.
  limits <- range(middle, lower, pmin(upper, 3 * max(middle, na.rm = TRUE)), reference, finite = TRUE)
  palette <- colours(nlevels(series))
  if (all(table(series) == 1)) {
    width <- min(max(graphics::strwidth(levels(series), "inches")) + 0.4, graphics::par("fin")[1] * 0.6)
    before <- graphics::par(mai = replace(graphics::par("mai"), 2, width))
    on.exit(graphics::par(before))
    y <- rev(seq_along(middle))
    open_plot(list(x = limits, y = c(0.5, length(y) + 0.5), xlab = label, ylab = "", yaxt = "n"), ...)
    graphics::axis(2, y, as.character(series), las = 1, tick = FALSE)
    graphics::abline(v = reference, lty = 2)
    graphics::segments(lower, y, pmin(upper, graphics::par("usr")[2]), y, col = palette[1], lwd = 2)
    return(graphics::points(middle, y, pch = 19, col = palette[1]))
  }
  headroom <- diff(limits) * 0.07 * min(nlevels(series), 6)
  open_plot(list(x = range(x), y = limits + c(0, headroom), xlab = x_label, ylab = label), ...)
  graphics::abline(h = reference, lty = 2)
  for (index in seq_len(nlevels(series))) {
    own <- which(as.integer(series) == index)
    band <- own[!is.na(lower[own] + upper[own])]
    graphics::polygon(
      c(x[band], rev(x[band])), c(lower[band], rev(pmin(upper[band], graphics::par("usr")[4]))),
      col = grDevices::adjustcolor(palette[index], 0.15), border = NA
    )
    if (length(band) == 1) graphics::segments(x[band], lower[band], y1 = min(upper[band], graphics::par("usr")[4]), col = palette[index])
    graphics::lines(x[own], middle[own], col = palette[index], lwd = 2, type = "o", pch = 20, cex = 0.7)
  }
  graphics::legend("topright", levels(series), col = palette, lwd = 2, bty = "n", cex = 0.85)
}

plot.isobath_bench <- function(x, quantity = NULL, ...) {
  rows <- rows_for(x$summary, quantity, c("vulnerable_biomass", "b0"))
  is_grid <- length(unique(rows$scenario)) > 1
  if (is_grid) rows <- rows[!duplicated(rows[c("scenario", "estimator")], fromLast = TRUE), ]
  plot_intervals(
    rows$year, rows$median_ratio, rows$ratio_lower, rows$ratio_upper, series_of(rows, "estimator"),
    paste("Estimate over truth:", title_of(rows)), 1, ...
  )
  invisible(x)
}

plot.isobath_assess <- function(x, quantity = NULL, ...) {
  rows <- rows_for(x$estimates, quantity, c("vulnerable_biomass", "ssb"))
  rows[rows$status != "ok", c("estimate", "lower", "upper")] <- NA
  plot_intervals(rows$year, rows$estimate, rows$lower, rows$upper, series_of(rows, "estimator"), title_of(rows), 0, ...)
  invisible(x)
}

plot.isobath_mse <- function(x, quantity = "status", ...) {
  rows <- rows_for(x$years, quantity, "status")
  reference <- if (rows$quantity[1] == "status") c(0.2, 0.5) else 0
  plot_intervals(rows$year, rows$median, rows$lower, rows$upper, series_of(rows, "procedure"), title_of(rows), reference, ...)
  invisible(x)
}

plot.isobath_design <- function(x, ...) {
  boxes <- x$by_box
  shares <- 100 * cbind(boxes$tags / sum(boxes$tags), boxes$stock_share, boxes$catch_share)
  at <- seq_len(nrow(boxes))
  open_plot(list(x = range(at), y = c(0, 1.2 * max(shares)), xlab = "Box", ylab = "Share (%)", xaxt = "n"), ...)
  graphics::axis(1, at, boxes$box, tick = FALSE)
  graphics::rect(at - 0.4, 0, at + 0.4, shares[, 1], col = colours(1), border = NA)
  graphics::matpoints(at, shares[, -1, drop = FALSE], pch = c(20, 1), col = c("black", colours(2)[2]))
  graphics::legend(
    "topright", c("tags", "stock", "catch"),
    pch = c(15, 20, 1), col = c(colours(1), "black", colours(2)[2]), bty = "n", horiz = TRUE
  )
  invisible(x)
}

plot.isobath_replicates <- function(x, quantity = NULL, ...) {
  rows <- rows_for(x$truth[!is.na(x$truth$year), ], quantity, c("ssb", "vulnerable_biomass"))
  open_plot(list(x = range(rows$year), y = c(0, max(rows$truth)), xlab = "Year", ylab = paste("True", title_of(rows))), ...)
  for (one in split(rows, rows$replicate)) {
    graphics::lines(one$year, one$truth, col = grDevices::adjustcolor(colours(1), 0.5))
  }
  invisible(x)
}
