# A function with all that it uses, for another R process. The same code gives the same bytes in every session,
# whether or not R has compiled it, so that a study can be resumed.

portable <- function(fun) {
  globals <- list()
  originals <- list()
  copies <- list()
  is_shared <- function(env) identical(env, emptyenv()) || identical(env, topenv(env, NULL))

  # An empty copy of an environment, filled as its variables turn out to be used.
  copy_of <- function(env) {
    if (is_shared(env)) return(env)
    at <- Position(function(original) identical(original, env), originals)
    if (!is.na(at)) return(copies[[at]])
    copy <- new.env(hash = FALSE, parent = copy_of(parent.env(env)))
    originals[[length(originals) + 1]] <<- env
    copies[[length(copies) + 1]] <<- copy
    copy
  }

  take <- function(name, env) {
    while (!is_shared(env) && !exists(name, env, inherits = FALSE)) env <- parent.env(env)
    if (!is_shared(env)) {
      copy <- copy_of(env)
      if (exists(name, copy, inherits = FALSE)) return()
      # Marked first, since a function may call itself.
      assign(name, NULL, copy)
      if (name == "...") eval(quote(list(...)), env)
      # An argument that was never given has no value to take.
      value <- tryCatch(list(get(name, env)), error = function(error) NULL)
      if (!is.null(value)) assign(name, carry(value[[1]]), copy)
    } else if (identical(env, globalenv()) && exists(name, env, inherits = FALSE) && !name %in% names(globals)) {
      globals[name] <<- list(NULL)
      value <- carry(get(name, env))
      globals[name] <<- list(value)
    }
  }

  carry <- function(value) {
    if (identical(class(value), "list")) return(lapply(value, carry))
    if (!identical(class(value), "function") || is.primitive(value) || isNamespace(environment(value))) return(value)
    env <- environment(value)
    for (name in free_names(value)) take(name, env)
    as.function(lapply(c(formals(value), list(body(value))), without_source), envir = copy_of(env))
  }

  fun <- carry(fun)
  list(fun = fun, globals = globals)
}

# utils::removeSource leaves the source of functions within functions.
without_source <- function(code) {
  if (is.null(code) || !(is.call(code) || is.pairlist(code))) return(code)
  parts <- as.list(code)
  if (is.call(code) && identical(parts[[1]], as.name("function"))) parts <- c(parts[1:3], list(NULL))
  parts <- lapply(parts, without_source)
  if (is.call(code)) as.call(parts) else as.pairlist(parts)
}

# The names that a function calls, or reads before it has set them.
free_names <- function(fun) {
  known <- character()
  free <- character()
  walk <- function(code) {
    if (is.name(code) && !as.character(code) %in% c("", known)) free <<- c(free, as.character(code))
    if (!is.call(code) && !is.pairlist(code)) return()
    head <- if (is.call(code) && is.name(code[[1]])) as.character(code[[1]]) else ""
    free <<- c(free, head)
    outer <- known
    if (head == "function") known <<- c(known, names(code[[2]]))
    if (head == "for") known <<- c(known, as.character(code[[2]]))
    is_assignment <- head %in% c("<-", "=") && is.name(code[[2]])
    parts <- as.list(code)
    if (is_assignment) parts <- parts[3]
    if (head %in% c("$", "@")) parts <- parts[2]
    for (part in parts) {
      if (!missing(part)) walk(part)
      # What one branch sets, the next may still read from outside.
      if (head %in% c("if", "switch")) known <<- outer
    }
    if (head %in% c("function", "for", "while", "local")) known <<- outer
    if (is_assignment) known <<- c(known, as.character(code[[2]]))
  }
  walk(call("function", formals(fun), body(fun)))
  setdiff(free, "")
}
