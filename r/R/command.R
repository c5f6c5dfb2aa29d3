# Finding the isobath command, and running it.

GET_NODE <- "isobath needs Node.js. Install the current LTS release from https://nodejs.org, and start R again."
GET_ISOBATH <- paste(
  "In a clone of isobath, run `npm install`, `npm pack` and `npm install --global isobath-*.tgz` in a terminal.",
  "Or point R at a built copy: Sys.setenv(ISOBATH = \"/path/to/isobath/dist/isobath.js\")."
)

versions <- new.env()

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "isobath_error")))
}

# The program, and any words that come before isobath's own.
find_command <- function() {
  named <- Sys.getenv("ISOBATH")
  is_file <- utils::file_test("-f", named)
  path <- if (is_file) normalizePath(named) else unname(Sys.which(if (nzchar(named)) named else "isobath"))
  node <- unname(Sys.which("node"))
  if (!nzchar(path)) {
    what <- if (nzchar(named)) sprintf("ISOBATH is \"%s\", which is no command.", named) else "The isobath command is not on the path."
    fail(paste(c(what, if (!nzchar(node)) GET_NODE, GET_ISOBATH), collapse = "\n"))
  }
  # On Windows, npm's wrapper would pass the arguments through a shell.
  wrapped <- file.path(dirname(path), "node_modules", "isobath", "dist", "isobath.js")
  if (.Platform$OS.type == "windows" && file.exists(wrapped)) path <- wrapped
  if (!grepl("\\.js$", normalizePath(path))) return(path)
  if (!nzchar(node)) fail(GET_NODE)
  c(node, normalizePath(path))
}

isobath_version <- function() {
  command <- find_command()
  key <- paste(command, file.mtime(command), collapse = " ")
  if (is.null(versions[[key]])) {
    ran <- processx::run(command[1], c(command[-1], "--version"), error_on_status = FALSE)
    version <- package_version(sub("[-+].*", "", trimws(ran$stdout)), strict = FALSE)
    if (ran$status != 0 || is.na(version)) fail("isobath did not start: ", trimws(ran$stderr), "\n", GET_NODE)
    versions[[key]] <- version
  }
  versions[[key]]
}

# Releases that differ only in their last number work together.
checked_command <- function() {
  theirs <- isobath_version()
  ours <- utils::packageVersion("isobath")
  if (theirs[, 1:2] != ours[, 1:2]) {
    fail(
      "This R package is version ", format(ours), " and the isobath command is ", format(theirs), ". ",
      "Install both from one clone: run `npm install` and `R CMD INSTALL r` there."
    )
  }
  find_command()
}

has_isobath <- function() {
  tryCatch(is.character(checked_command()), isobath_error = function(error) FALSE)
}

# list(target_mcse = 0.01, mcmc = TRUE) as --target-mcse=0.01 --mcmc.
flags_of <- function(values) {
  if (!all(nzchar(names(values)))) fail("Name each further argument, as in target_mcse = 0.005.")
  unlist(Map(function(name, value) {
    flag <- paste0("--", gsub("_", "-", name))
    if (is.null(value) || isFALSE(value)) return(NULL)
    if (isTRUE(value)) return(flag)
    if (name == "columns") return(paste0("--column=", names(value), "=", value))
    if (length(value) != 1 || is.na(value)) fail("`", name, "` must be one value.")
    paste0(flag, "=", format(value, scientific = FALSE, digits = 15))
  }, names(values), values), use.names = FALSE)
}

# Gives what the command printed. Its progress shows as it runs, and its warnings and errors become R's.
run_command <- function(command, file, flags, estimators = NULL, quiet = FALSE) {
  program <- checked_command()
  scratch <- tempfile("isobath-input-")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  input <- input_of(file, scratch, default_name = if (command != "design") "From R")
  added <- added_estimators(estimators, scratch)

  said <- character()
  hear <- function(line, ...) {
    is_progress <- grepl("^[0-9]+/[0-9]+ \\w+$|^[^:]*\\.\\.\\.$|^Resuming", line)
    if (is_progress && !quiet) message(line)
    if (!is_progress && !startsWith(line, "Saved in ")) said <<- c(said, line)
  }
  ran <- processx::run(
    program[1], c(program[-1], command, input$argument, flags_of(flags), added$flags),
    stdin = input$stdin, env = c("current", added$env), stderr_line_callback = hear,
    error_on_status = FALSE, encoding = "UTF-8", windows_hide_window = TRUE
  )

  said <- in_r_terms(said, scratch)
  is_warning <- startsWith(said, "warning: ")
  for (line in said[is_warning]) warning(warningCondition(sub("warning: ", "", line), class = "isobath_warning"))
  rest <- paste(said[!is_warning], collapse = "\n")
  if (!identical(ran$status, 0L)) {
    fail(if (nzchar(rest)) rest else "isobath was stopped.", class = if (identical(ran$status, 2L)) "isobath_input_error")
  }
  if (nzchar(rest) && !quiet) message(rest)
  ran$stdout
}

# Without the files and lines that only this package wrote.
in_r_terms <- function(lines, scratch) {
  lines <- gsub(paste0(scratch, "/"), "", lines, fixed = TRUE)
  lines <- sub("^(warning: )?-(:[0-9]+)?: ", "\\1", lines)
  lines <- sub("^(warning: )?settings\\.scenario(:[0-9]+)?: ", "\\1scenario: ", lines)
  lines <- sub("^(warning: )?estimators\\.json:[0-9]+: ", "\\1estimators", lines)
  lines <- sub("^error: ", "", lines)
  lines[lines != "(add --help for usage)"]
}
