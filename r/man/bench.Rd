\name{bench}
\alias{bench}
\alias{mse}
\title{Run a simulation study}
\description{
\code{bench} simulates a scenario or a study many times, assesses each replicate, and scores the estimates against the
truth. \code{mse} runs a study that has \code{management}, in which each assessment sets the catch.
}
\usage{
bench(file = "scenarios/south-georgia.yaml", replicates = NULL,
      estimators = NULL, seed = NULL, threads = NULL, out = NULL,
      allow_external = FALSE, keep_replicates = TRUE, quiet = FALSE, ...)

mse(file, replicates = NULL,
    estimators = NULL, seed = NULL, threads = NULL, out = NULL,
    allow_external = FALSE, keep_replicates = TRUE, quiet = FALSE, ...)
}
\arguments{
\item{file}{The path of a YAML file, or a named list with the same keys. In a list, a data frame may stand for any
table, a study's \code{scenario} may be a list too, and paths start from the working folder. A path that begins with
\file{scenarios/} or \file{bench/} and does not exist means the file that comes with isobath.}
\item{replicates, seed}{In place of the file's.}
\item{estimators}{A named list of functions, run beside the file's estimators: see \code{\link{estimator}}. An item may
also be the name of a built-in estimator, or a list of its options. In \code{mse}, a procedure uses one by giving its
name as \code{estimator}.}
\item{threads}{How many to run on; by default, one for each core.}
\item{out}{A folder for the results and the report. The same call resumes a study there. By default it is a temporary
folder, which R removes when it ends.}
\item{allow_external}{Whether estimators in \code{file} with \code{method: external} may run their commands. Functions
in \code{estimators} do not need it.}
\item{keep_replicates}{Whether to read the table of every replicate, which can be large.}
\item{quiet}{Whether to hide the progress.}
\item{...}{Any other flag of the command, with \code{_} for \code{-}, such as \code{target_mcse = 0.005} or
\code{backend = "reference"}. \code{columns = c(hooks = "ANZUELOS")} gives \code{--column}.}
}
\value{
A list with a data frame for each CSV file that the command writes, the \code{manifest}, and the paths \code{report} and
\code{folder}. \code{bench} gives \code{summary}, \code{differences}, \code{failures}, \code{scenarios} and
\code{replicates}. \code{mse} gives \code{performance} and \code{years}, among others.

Bad input is an error of class \code{isobath_input_error}. Input that is allowed but doubtful gets a warning of class
\code{isobath_warning}.
}
\seealso{\code{\link{plot.isobath_bench}}, \code{vignette("isobath")}}
\examples{
if (has_isobath()) {
  result <- bench("scenarios/well-mixed.yaml", replicates = 10, threads = 1)
  subset(result$summary, quantity == "b0")
}
}
