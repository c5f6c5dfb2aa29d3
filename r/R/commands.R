# One function for each command.

bench <- function(file = "scenarios/south-georgia.yaml", replicates = NULL, estimators = NULL, seed = NULL,
                  threads = NULL, out = NULL, allow_external = FALSE, keep_replicates = TRUE, quiet = FALSE, ...) {
  flags <- list(replicates = replicates, seed = seed, threads = threads, allow_external = allow_external, ...)
  results_of("bench", file, flags, estimators, out, quiet, skip = if (!keep_replicates) "^replicate")
}

mse <- function(file, replicates = NULL, estimators = NULL, seed = NULL,
                threads = NULL, out = NULL, allow_external = FALSE, keep_replicates = TRUE, quiet = FALSE, ...) {
  flags <- list(replicates = replicates, seed = seed, threads = threads, allow_external = allow_external, ...)
  results_of("mse", file, flags, estimators, out, quiet, skip = if (!keep_replicates) "^replicate")
}

assess <- function(file, estimators = NULL, out = NULL, allow_external = FALSE, quiet = FALSE, ...) {
  results_of("assess", file, list(allow_external = allow_external, ...), estimators, out, quiet)
}

design <- function(file, replicates = NULL, seed = NULL, threads = NULL, out = NULL, quiet = FALSE, ...) {
  results_of("design", file, list(replicates = replicates, seed = seed, threads = threads, ...), NULL, out, quiet)
}

simulate_replicates <- function(file, replicates = 1, scenario = NULL, seed = NULL, quiet = FALSE, ...) {
  if (!is.numeric(replicates) || length(replicates) == 0 || anyNA(replicates) || any(diff(replicates) != 1)) {
    fail("`replicates` must be one replicate's number, or a range such as 1:100.", class = "isobath_input_error")
  }
  ends <- paste(format(range(replicates), scientific = FALSE, trim = TRUE), collapse = "-")
  flags <- list(replicate = ends, scenario = scenario, seed = seed, json = TRUE, ...)
  all <- jsonlite::parse_json(run_command("simulate", file, flags, quiet = quiet))$replicates
  stacked <- function(table_in) {
    do.call(rbind, lapply(all, function(each) {
      table <- as_table(table_in(each))
      cbind(replicate = rep(each$replicate, nrow(table)), table)
    }))
  }
  tables <- sapply(names(all[[1]]$data), function(name) stacked(function(each) each$data[[name]]), simplify = FALSE)
  structure(c(tables, list(truth = stacked(function(each) each$truth)), told(all[[1]])), class = "isobath_replicates")
}

one_replicate <- function(x, replicate = x$truth$replicate[1]) {
  if (!isTRUE(replicate %in% x$truth$replicate)) fail("`replicate` must be one of those that were simulated.")
  tables <- Filter(is.data.frame, unclass(x)[names(x) != "truth"])
  data <- lapply(tables, function(table) `rownames<-`(table[table$replicate == replicate, -1, drop = FALSE], NULL))
  c(list(data = data), unclass(x)[TOLD])
}
