# The default study's integrated model, for fit.R and estimator.R. They set `here`, this folder, and `arguments`, the
# first of which is the folder to compile it in.
suppressMessages(library(TMB))
model <- file.path(arguments[1], "toothfish")
if (!file.exists(dynlib(model))) {
  dir.create(arguments[1], showWarnings = FALSE, recursive = TRUE)
  file.copy(file.path(here, "toothfish.cpp"), arguments[1], overwrite = TRUE, copy.mode = FALSE)
  script <- sprintf("TMB::compile('%s.cpp', '-O2 -march=native', framework = 'TMBad', safebounds = FALSE)", model)
  stopifnot(system2("Rscript", c("-e", shQuote(script)), stdout = FALSE, stderr = FALSE) == 0)
}
dyn.load(dynlib(model))

ages <- 1:35
years <- 1995:2014
edges <- seq(30, 200, 10)
mean_length <- 194.6 * (1 - exp(-0.066 * (ages + 0.21)))
binned <- function(limits, means) sapply(means, function(mean) diff(pnorm(limits, mean, 0.1 * mean)))
by_length <- binned(c(-Inf, edges, Inf), mean_length)
biology <- list(
  weight = 2.5e-8 * mean_length^2.8 * 1.01^(2.8 * 1.8 / 2), maturity = 1 / (1 + 19^((10 - ages) / 3)),
  length_given_age = rbind(by_length[-1, ], by_length[1, ]), read_given_age = binned(c(-Inf, ages[-1] - 0.5, Inf), ages),
  natural_mortality = 0.13, steepness = 0.75, sigma = 0.6, tagging_mortality = 0.1, tag_loss = 0.0064, liberty = 6
)

# `table` gives a replicate's table by the name of its file.
observations <- function(table) {
  bin <- function(length) factor(ifelse(length < 30, 19, match(length, edges)), 1:19)
  year <- function(year) factor(year, years)
  counts <- function(formula, rows) unclass(xtabs(formula, rows))
  list(
    catch_t = table("catch")$catch_t,
    aged = counts(proportion * sample_size ~ age + year, table("composition-1")),
    released = counts(tags ~ bin(length_cm) + year(year), table("releases-at-length")[c("year", "length_cm", "tags")]),
    scanned = counts(fish ~ length_cm + year, table("scanned-at-length")),
    recaptured = counts(tags ~ factor(length_cm, edges) + year(release_year) + year(recapture_year), table("recaptures-at-length"))
  )
}

fit_model <- function(data) {
  start <- list(log_b0 = log(sum(data$catch_t)), log_a50 = log(6), log_ato95 = log(2), log_strength = rep(0, 14))
  objective <- MakeADFun(c(biology, data), start, DLL = "toothfish", silent = TRUE)
  suppressWarnings(fit <- nlminb(objective$par, objective$fn, objective$gr, control = list(iter.max = 500, eval.max = 1000)))
  sdreport(objective, fit$par)
}
