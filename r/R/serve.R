# This end of the protocol for outside estimators.

PROTOCOL <- 1
# What an estimator is told beside its data.
TOLD <- c("assumptions", "years", "recapture_years", "length_bins", "options")

serve <- function(fun, tables = NULL) {
  input <- file("stdin", "r")
  on.exit(close(input))
  while (length(line <- readLines(input, n = 1, encoding = "UTF-8")) > 0) {
    request <- jsonlite::parse_json(line)
    reply <- if (request$type == "hello") greeting(tables) else answer(fun, request)
    while (sink.number() > 0) sink()
    # The empty line ends any that the estimator began.
    writeLines(c("", enc2utf8(reply)), useBytes = TRUE)
    flush(stdout())
  }
}

greeting <- function(tables) {
  wanted <- if (is.null(tables)) "null" else sprintf("[%s]", paste(json_values(tables), collapse = ","))
  sprintf('{"protocol":%d,"skip_other_lines":true,"tables":%s}', PROTOCOL, wanted)
}

answer <- function(fun, request) {
  outcome <- tryCatch(
    {
      set.seed(request$seed)
      data <- lapply(request$data, as_table)
      others <- told(request)
      taken <- names(formals(args(fun)))
      if (!"..." %in% taken) others <- others[names(others) %in% taken[-1]]
      sprintf('"estimates":[%s]', json_rows(do.call(function(...) fun(data, ...), others)))
    },
    error = function(error) paste0('"error":', json_values(paste(conditionMessage(error), collapse = " ")))
  )
  sprintf('{"id":%d,%s}', request$id, outcome)
}

told <- function(request) {
  sapply(TOLD, function(name) simplified(request[[name]]), simplify = FALSE)
}

# Numbers are doubles, since a product of R's integers soon overflows.
as_column <- function(values) {
  values[lengths(values) == 0] <- NA
  column <- unlist(values, use.names = FALSE)
  if (is.character(column)) column else as.numeric(column)
}

as_table <- function(columns) {
  table <- lapply(columns, as_column)
  attributes(table) <- list(names = names(columns), class = "data.frame", row.names = seq_along(table[[1]]))
  table
}

simplified <- function(value) {
  if (!is.list(value)) return(if (is.integer(value)) as.numeric(value) else value)
  is_vector <- length(value) > 0 && is.null(names(value)) && all(lengths(value) == 1) && !any(vapply(value, is.list, NA))
  if (is_vector) simplified(unlist(value)) else lapply(value, simplified)
}

# jsonlite would take longer over these than most estimators do, and keeps only 15 digits.
json_rows <- function(rows) {
  if (!is.list(rows) || !all(c("quantity", "estimate") %in% names(rows))) {
    stop("the function must return a data frame with the columns quantity, year and estimate")
  }
  if (!is.data.frame(rows)) rows <- as.data.frame(rows)
  if (nrow(rows) == 0) return("")
  fields <- Map(paste0, paste0(json_values(names(rows)), ":"), lapply(rows, json_values))
  paste0("{", do.call(paste, c(unname(fields), sep = ",")), "}", collapse = ",")
}

json_values <- function(values) {
  if (is.numeric(values)) {
    text <- sprintf("%.17g", as.numeric(values))
    text[is.infinite(values)] <- paste0('"', text[is.infinite(values)], '"')
  } else {
    text <- gsub("[[:cntrl:]]", " ", iconv(enc2utf8(as.character(values)), "UTF-8", "UTF-8", sub = "?"))
    text <- paste0('"', gsub('(["\\\\])', "\\\\\\1", text), '"')
  }
  text[is.na(values)] <- "null"
  text
}
