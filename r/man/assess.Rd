\name{assess}
\alias{assess}
\title{Run the estimators on real data}
\description{Runs the estimators that a study scores on a fishery's own tables.}
\usage{
assess(file, estimators = NULL, out = NULL, allow_external = FALSE,
       quiet = FALSE, ...)
}
\arguments{
\item{file}{The path of an assessment file or a Casal2 \file{.csl2}, or a list as in \code{\link{bench}}.}
\item{estimators, allow_external, quiet}{As in \code{\link{bench}}.}
\item{out}{A folder for the tables and the report. Nothing there is overwritten.}
\item{...}{Any other flag of the command, such as \code{mcmc = TRUE} or \code{taxon = "TOP"}.}
}
\value{
A list with the data frame \code{estimates}, one for each table of any further analyses, and the paths \code{report} and
\code{folder}.
}
\examples{
if (has_isobath()) {
  assess(list(
    data = list(
      catch = data.frame(year = 2020:2022, catch_t = c(40, 45, 50)),
      releases = data.frame(year = 2020:2021, tags = c(200, 220)),
      recaptures = data.frame(
        release_year = c(2020, 2020, 2021),
        recapture_year = c(2021, 2022, 2022),
        tags = c(7, 5, 9)
      )
    ),
    assumptions = list(natural_mortality = 0.13),
    estimators = "chapman"
  ))
}
}
