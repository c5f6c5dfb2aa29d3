# From R's lists and data frames to the settings that a file would hold.

# A longer data frame goes to a CSV file, which is read much faster.
MOST_ROWS_INLINE <- 200
# R cannot tell a list of one from a single value, and these keys always take a list.
LIST_KEYS <- c("estimators", "command", "files", "quantities", "closed_boxes", "curves")

input_of <- function(file, scratch, default_name) {
  if (is.character(file) && length(file) == 1 && !is.na(file)) {
    return(list(argument = sub("^-", "./-", path.expand(file))))
  }
  if (!is.list(file) || is.data.frame(file) || is.null(names(file))) {
    fail("`file` must be a path, or a named list with the keys that a file has.", class = "isobath_input_error")
  }
  if (!any(c("name", "casal2") %in% names(file))) file$name <- default_name
  list(argument = "-", stdin = write_json(as_settings(file, scratch), file.path(scratch, "settings.json")))
}

as_settings <- function(value, scratch, keys = character()) {
  key <- utils::tail(c("", keys), 1)
  if (is.function(value) || inherits(value, "isobath_estimator")) {
    fail(
      paste(keys, collapse = "."), " is a function. Give it in the argument `estimators`, under a name.",
      class = "isobath_input_error"
    )
  }
  if (is.data.frame(value)) {
    if (nrow(value) <= MOST_ROWS_INLINE || key %in% c("cases", "estimators", "procedures")) {
      return(as.data.frame(value, row.names = seq_len(nrow(value))))
    }
    path <- file.path(scratch, paste0(make.names(paste(keys, collapse = ".")), ".csv"))
    utils::write.csv(value, path, row.names = FALSE, fileEncoding = "UTF-8")
    return(path)
  }
  takes_list <- key %in% LIST_KEYS || identical(keys[-length(keys)], "factors")
  if (is.atomic(value) && !is.null(value) && (takes_list || !is.null(names(value)))) value <- as.list(value)
  if (!is.list(value)) return(value)
  steps <- if (is.null(names(value))) seq_along(value) else names(value)
  value[] <- Map(function(inner, step) as_settings(inner, scratch, c(keys, step)), value, steps)
  value
}

write_json <- function(value, path) {
  json <- jsonlite::toJSON(value, auto_unbox = TRUE, digits = NA, null = "null", rownames = FALSE, pretty = TRUE)
  writeLines(enc2utf8(json), path, useBytes = TRUE)
  path
}
