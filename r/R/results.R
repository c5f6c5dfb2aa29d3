# A command's results: each table that it wrote, as a data frame.

# These stay text even where they look like numbers, as Subarea 48.10 does.
NAME_COLUMNS <- c(
  "scenario", "versus_scenario", "estimator", "versus_estimator", "procedure", "versus_procedure",
  "quantity", "status", "box", "case"
)

results_of <- function(command, file, flags, estimators, out, quiet, skip = NULL) {
  folder <- if (is.null(out)) tempfile(paste0("isobath-", command, "-")) else path.expand(out)
  text <- run_command(command, file, c(flags, out = folder), estimators, quiet)
  folder <- normalizePath(folder)
  files <- list.files(folder, "\\.csv$")
  if (!is.null(skip)) files <- grep(skip, files, value = TRUE, invert = TRUE)
  results <- lapply(file.path(folder, files), read_table)
  names(results) <- gsub("-", "_", sub("\\.csv$", "", files))
  manifest <- file.path(folder, "manifest.json")
  if (file.exists(manifest)) results$manifest <- jsonlite::read_json(manifest, simplifyVector = TRUE)
  report <- file.path(folder, "report.html")
  if (file.exists(report)) results$report <- report
  results$folder <- folder
  structure(results, text = text, class = c(paste0("isobath_", command), "isobath_results"))
}

read_table <- function(path) {
  table <- utils::read.csv(path, colClasses = "character", check.names = FALSE, encoding = "UTF-8")
  table[] <- Map(function(column, name) {
    if (!name %in% NAME_COLUMNS || is_stock_status(column, name)) column <- utils::type.convert(column, as.is = TRUE)
    if (is.logical(column) && all(is.na(column))) return(as.numeric(column))
    # isobath puts an apostrophe before text that a spreadsheet would run.
    if (is.character(column)) sub("^'('*\\s*[=+@-])", "\\1", column) else column
  }, table, names(table))
  table
}

# `status` is either the outcome of a fit or SSB over B0.
is_stock_status <- function(column, name) name == "status" && any(grepl("^[0-9]", utils::head(column)))

print.isobath_results <- function(x, ...) {
  cat(attr(x, "text"), "\n", sep = "")
  print_tables(x)
  if (!is.null(x$report)) cat("For the report: browseURL(x$report)\n")
  invisible(x)
}

print.isobath_replicates <- function(x, ...) {
  numbers <- range(x$truth$replicate)
  cat(sprintf("Replicates %d to %d, of the years %d to %d\n", numbers[1], numbers[2], min(x$years), max(x$years)))
  print_tables(x)
  invisible(x)
}

print_tables <- function(x) {
  tables <- names(Filter(is.data.frame, unclass(x)))
  writeLines(strwrap(paste("Data frames:", paste0("$", tables, collapse = ", ")), exdent = 2))
}
