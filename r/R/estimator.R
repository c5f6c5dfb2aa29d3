# R functions as outside estimators.

estimator <- function(fun, tables = NULL, timeout_seconds = 3600, ...) {
  if (!is.function(fun)) fail("`fun` must be a function.", class = "isobath_input_error")
  structure(
    list(fun = fun, tables = tables, keys = list(timeout_seconds = timeout_seconds, ...)),
    class = "isobath_estimator"
  )
}

# The flags and variables that add `estimators` to a command. They allow no command but those written here.
added_estimators <- function(estimators, scratch) {
  if (length(estimators) == 0) return(NULL)
  if (is.function(estimators) || inherits(estimators, "isobath_estimator")) estimators <- list(estimators)
  labels <- if (is.null(names(estimators))) rep("", length(estimators)) else names(estimators)
  entries <- Map(entry_of, as.list(estimators), labels, seq_along(labels), scratch)
  list_file <- write_json(unname(entries), file.path(scratch, "estimators.json"))

  file.copy(system.file("serve.R", package = "isobath"), scratch)
  session_file <- file.path(scratch, "session.rds")
  saveRDS(this_session(), session_file)
  list(
    flags = paste0("--add-estimators=", list_file),
    # R CMD check sets R_TESTS to a file that only its own process can find.
    env = c(ISOBATH_ALLOW_EXTERNAL_IN = list_file, ISOBATH_R_SESSION = session_file, R_TESTS = "")
  )
}

entry_of <- function(given, label, index, scratch) {
  if (is.function(given)) given <- estimator(given)
  if (!inherits(given, "isobath_estimator")) {
    entry <- if (is.character(given)) list(method = given) else given
    if (!is.list(entry) || identical(entry$method, "external")) {
      fail(
        "Each of `estimators` must be a function, or the name or options of a built-in estimator.",
        class = "isobath_input_error"
      )
    }
    if (nzchar(label)) entry$label <- label
    return(as_settings(entry, scratch))
  }
  if (!nzchar(label)) {
    fail("Give each function a name, as in estimators = list(mine = my_function).", class = "isobath_input_error")
  }
  saved <- sprintf("%d-%s.rds", index, gsub("[^A-Za-z0-9_]", "_", label))
  saveRDS(c(portable(given$fun), list(tables = given$tables)), file.path(scratch, saved), compress = FALSE, version = 2)
  command <- c(file.path(R.home("bin"), "Rscript"), "--no-init-file", "serve.R", saved)
  keys <- given$keys
  if (!is.null(keys$files)) keys$files <- normalizePath(keys$files, mustWork = FALSE)
  as_settings(c(list(method = "external", label = label, command = command), keys), scratch)
}

this_session <- function() {
  libraries <- unique(c(dirname(system.file(package = "isobath")), .libPaths()))
  compiled <- vapply(getLoadedDLLs(), function(library) library[["path"]], "")
  is_users <- file.exists(compiled) & !grepl("[/\\\\](libs|modules|bin|lib)[/\\\\]", compiled)
  list(libraries = libraries, packages = .packages(), compiled = unname(compiled[is_users]), folder = getwd())
}
