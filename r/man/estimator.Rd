\name{estimator}
\alias{estimator}
\alias{serve}
\title{Score an estimator written in R}
\description{
Give \code{\link{bench}}, \code{\link{mse}} or \code{\link{assess}} a function in \code{estimators}, and it is run beside
the built-in ones, in one R process for each thread. \code{estimator} adds settings to such a function.
\code{serve} is the last line of a script that a YAML file names with \code{method: external}.
}
\usage{
estimator(fun, tables = NULL, timeout_seconds = 3600, ...)

serve(fun, tables = NULL)
}
\arguments{
\item{fun}{A function of \code{data}, a list of data frames. It is also given any of \code{assumptions}, \code{years},
\code{recapture_years}, \code{length_bins} and \code{options} that it has arguments for. It returns a data frame of
\code{quantity}, \code{year}, \code{estimate} and any of \code{se}, \code{lower}, \code{upper} and \code{status}.}
\item{tables}{The names of the tables that it needs. Naming them saves time.}
\item{timeout_seconds}{The longest that one estimate may take.}
\item{...}{Other keys of an outside estimator: \code{quantities} and \code{years = c(first, last)} choose what is scored,
\code{options} is a list for \code{fun}, \code{files} names files that it reads, and rates such as
\code{natural_mortality} replace those that are assumed.}
}
\section{The data}{
\tabular{ll}{
\code{catch} \tab \code{year}, \code{catch_t}, \code{catch_numbers}\cr
\code{releases} \tab \code{year}, \code{tags}\cr
\code{recaptures} \tab \code{release_year}, \code{recapture_year}, \code{tags}; only those above 0\cr
\code{rates} \tab \code{year}, and the \code{detection} and \code{tagging_mortality} that are assumed\cr
\code{boxes} \tab \code{year}, \code{box}, \code{tags}, \code{catch_t}, \code{cpue_t_per_1000_hooks} and more
}
A stock with ages also has \code{compositions}, \code{indices}, \code{releases_at_length}, \code{scanned_at_length} and
\code{recaptures_at_length}, where the scenario samples them. \code{recaptures_by_box}, \code{area} and \code{movement} are
sent only if \code{tables} names them. \file{docs/external.md} in isobath's manual lists every table and column.
}
\section{The estimates}{
The quantities that have a truth are \code{vulnerable_numbers}, \code{vulnerable_biomass}, \code{b0}, \code{ssb} and
\code{status}. Biomass is in tonnes, and \code{year} is \code{NA} for \code{b0}.

The function is first tried on one replicate, to see which rows it returns. Return the same rows every time, with a
reason in \code{status} where there is no estimate. An error is counted in \code{failures} with its message, and the
study goes on.
}
\section{What the function can use}{
It takes with it the variables and functions that its code names, the attached packages, the working folder, and compiled
code that was loaded with \code{dyn.load}. It cannot take connections or pointers, such as the result of TMB's
\code{MakeADFun}, nor what it finds only by \code{get} or S3 dispatch. Random numbers are seeded from each replicate's data,
so results do not depend on the threads.
}
\value{\code{estimator} gives an item for \code{estimators}. \code{serve} returns when isobath has finished.}
\examples{
last_year <- function(data, assumptions, years, ...) {
  now <- max(years)
  tags <- data$releases$tags[data$releases$year == now - 1] *
    (1 - assumptions$tagging_mortality) * exp(-assumptions$natural_mortality)
  back <- with(data$recaptures,
               sum(tags[release_year == now - 1 & recapture_year == now]))
  data.frame(
    quantity = "vulnerable_biomass", year = now,
    estimate = tags * data$catch$catch_t[data$catch$year == now] / back,
    status = if (back > 0) "ok" else "no_recaptures"
  )
}
\donttest{
if (has_isobath()) {
  bench("scenarios/well-mixed.yaml", 50, list(last_year = last_year))
}
}
}
