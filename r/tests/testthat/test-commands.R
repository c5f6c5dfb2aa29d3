test_that("a function is scored beside the built-in, its errors are counted, and the study resumes", {
  need_isobath()
  survival <- function(assumptions) exp(-assumptions$natural_mortality)
  mine <- function(data, assumptions) {
    cat("a stray line, and half of")
    back <- with(data$recaptures, sum(tags[release_year == 2003 & recapture_year == 2004]))
    if (back %% 4 == 0) stop("a \"multiple\" of four")
    estimate <- data$releases$tags[3] * survival(assumptions) * data$catch$catch_t[4] / back
    data.frame(quantity = "vulnerable_biomass", year = 2004, estimate = estimate)
  }
  out <- tempfile()
  result <- bench(fishery(), 40, list(mine = mine), threads = 2, out = out, quiet = TRUE)

  last <- subset(result$replicates, quantity == "vulnerable_biomass" & year == 2004)
  ours <- subset(last, estimator == "mine")
  theirs <- subset(last, estimator == "petersen")
  is_ok <- ours$status == "ok"
  expect_equal(ours$estimate[is_ok], theirs$estimate[is_ok], tolerance = 1e-12)
  expect_equal(result$failures$status, "error: a \"multiple\" of four")
  expect_equal(subset(result$summary, estimator == "mine")$n_failed, sum(!is_ok))
  expect_identical(unique(result$summary$scenario), "48.10")
  expect_output(print(result), "mine +vulnerable_biomass")
  expect_plots(result)

  said <- capture_messages(bench(fishery(), 42, list(mine = mine), threads = 1, out = out))
  expect_match(said, "Resuming: 40 of 42", all = FALSE)
})

test_that("a function does not let the file's own commands run", {
  need_isobath()
  given <- fishery()
  given$estimators <- list(list(method = "external", command = c("no-such-program", "x")))
  expect_error(
    bench(given, 2, list(mine = function(data) NULL)), "^estimators\\[1\\].command: .*allow_external",
    class = "isobath_input_error"
  )
})

test_that("bad input is an R error with isobath's message", {
  need_isobath()
  expect_error(bench(fishery(tagging = list(tag_loss = -1))), "^tagging.tag_loss: ", class = "isobath_input_error")
  expect_error(bench(fishery(), estimators = list(function(data) 1)), "a name")
})

test_that("simulated replicates are data frames, with their truth", {
  need_isobath()
  simulated <- simulate_replicates(fishery(), 2:3, quiet = TRUE)
  expect_equal(unique(subset(simulated$truth, quantity == "vulnerable_biomass")$truth), 10000)
  expect_equal(unique(simulated$catch$replicate), 2:3)
  given <- one_replicate(simulated, 3)
  expect_equal(given$data$catch$catch_t, rep(500, 4))
  expect_null(given$data$truth)
  expect_equal(given$assumptions$natural_mortality, 0.1)
  expect_plots(simulated)
})

test_that("assess takes data frames, long ones too, and a function", {
  need_isobath()
  data <- list(
    catch = data.frame(year = 2001:2002, catch_t = 50),
    releases = data.frame(year = 2001, tag_id = 1:400),
    recaptures = data.frame(release_year = 2001, recapture_year = 2002, tags = 10)
  )
  tagged <- function(data) data.frame(quantity = "tags", year = NA, estimate = sum(data$releases$tags))
  given <- list(data = data, assumptions = list(natural_mortality = 0), estimators = "petersen")
  result <- suppressWarnings(assess(given, list(tagged = tagged)))
  expect_equal(subset(result$estimates, quantity %in% c("vulnerable_biomass", "tags"))$estimate, c(400 * 50 / 10, 400))
  expect_plots(result)
})

test_that("design spreads the tags evenly over two like boxes", {
  need_isobath()
  given <- list(scenario = fishery(movement = list(model = "none")), tags_per_year = 400, cases = list())
  result <- design(given, replicates = 20, quiet = TRUE)
  expect_equal(result$by_box$tags[1], result$by_box$tags[2], tolerance = 0.02)
  expect_plots(result)
})

test_that("a function sets the catch in a closed loop", {
  need_isobath()
  mine <- function(data, years) data.frame(quantity = "vulnerable_biomass", year = max(years), estimate = 10 * max(years))
  procedure <- list(name = "mine", estimator = "mine", rule = list(harvest_rate = 0.1))
  study <- list(scenario = "scenarios/south-georgia.yaml", management = list(until = 2017, procedures = list(procedure)))
  result <- mse(study, 2, list(mine = mine), threads = 1, quiet = TRUE)
  expect_equal(subset(result$years, quantity == "limit_t" & year > 2014)$median, c(2014, 2014, 2016))
  expect_type(result$replicates$status, "double")
  expect_plots(result)
})

test_that("a missing command, or one of another version, says what to do", {
  expect_error(with_variable(tempfile(), bench()), "npm install")
  skip_on_os("windows")
  old <- tempfile()
  writeLines(c("#!/bin/sh", "echo 0.1.0"), old)
  Sys.chmod(old, "755")
  expect_error(with_variable(old, bench()), "the isobath command is 0.1.0")
  expect_false(with_variable(old, has_isobath()))
})
