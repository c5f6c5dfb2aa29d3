need_isobath <- function() {
  if (nzchar(Sys.getenv("CI"))) expect_true(has_isobath()) else skip_if_not(has_isobath())
}

# Two boxes that hold 10,000 t together.
fishery <- function(...) {
  utils::modifyList(list(
    name = "48.10",
    years = c(2001, 2004),
    area = list(boxes = data.frame(
      box = c("a", "b"), area_km2 = 2000, width_km = 40, cpue_t_per_1000_hooks = 0.25, mean_weight_t = 0.01
    )),
    population = list(model = "static", catchability = 0.1, natural_mortality = 0.1),
    movement = list(model = "mixed"),
    fishing = list(effort = list(spread = "area", thousand_hooks = 2000)),
    tagging = list(releases = list(per_tonne = 1, years = c(2001, 2003))),
    estimators = list(list(method = "petersen", max_years_at_liberty = 1))
  ), list(...))
}

with_variable <- function(value, code) {
  before <- Sys.getenv("ISOBATH")
  on.exit(Sys.setenv(ISOBATH = before))
  Sys.setenv(ISOBATH = value)
  code
}

expect_plots <- function(result, ...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(result, ...)
  expect_gt(length(grDevices::recordPlot()[[1]]), 5)
}
