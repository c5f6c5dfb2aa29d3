# Chapman's estimator as an outside program. It needs only jsonlite. Put your own estimator in place of `estimate`.

estimate <- function(request) {
  data <- request$data
  assumed <- request$assumptions
  years <- request$years
  detection <- data$rates$detection
  longest <- if (is.null(assumed$max_years_at_liberty)) Inf else assumed$max_years_at_liberty

  # The chance that a fish is alive and still tagged, by release year (rows) and later year (columns).
  liberty <- outer(years, years, function(released, now) now - released)
  kept <- (1 - assumed$initial_tag_loss) * exp(-assumed$tag_loss * liberty)
  if (assumed$double_tagged) kept <- kept * (2 - kept)
  survival <- kept * exp(-assumed$natural_mortality * liberty)

  back <- 0 * liberty
  back[cbind(match(data$recaptures$release_year, years), match(data$recaptures$recapture_year, years))] <-
    as.numeric(data$recaptures$tags)
  released <- data$releases$tags * (1 - data$rates$tagging_mortality)
  removed <- ifelse(back > 0, sweep(back / survival, 2, detection, "/"), 0)
  left <- released - removed %*% (liberty > 0)
  counts <- liberty >= assumed$min_years_at_liberty & liberty <= longest

  # Each year twice: in numbers and in tonnes.
  at <- match(request$recapture_years, years)
  n <- rep((colSums(left * ifelse(counts, survival, 0)) * detection)[at], 2)
  m <- rep(colSums(back * counts)[at], 2)
  fish <- data$catch$catch_numbers[at]
  caught <- c(fish, data$catch$catch_t[at])
  w <- caught / fish

  size <- (n + 1) * (caught + w) / (m + 1) - w
  data.frame(
    quantity = rep(c("vulnerable_numbers", "vulnerable_biomass"), each = length(at)),
    year = years[at],
    estimate = size,
    se = sqrt((n + 1) * (caught + w) * (n - m) * (caught - m * w) / ((m + 1)^2 * (m + 2))),
    lower = pmin(size, pmax(caught, n * caught / qgamma(0.975, m + 1))),
    upper = pmax(size, n * caught / qgamma(0.025, m)),
    status = ifelse(m > 0, "ok", "no_recaptures")
  )
}

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  request <- jsonlite::parse_json(line, simplifyVector = TRUE)
  reply <- if (request$type == "hello") {
    list(protocol = 1, tables = c("catch", "releases", "recaptures", "rates"))
  } else {
    tryCatch(
      list(id = request$id, estimates = estimate(request)),
      error = function(error) list(id = request$id, error = conditionMessage(error))
    )
  }
  # Without `digits`, jsonlite rounds to four decimals.
  writeLines(jsonlite::toJSON(reply, auto_unbox = TRUE, digits = NA, na = "string"))
  flush(stdout())
}
