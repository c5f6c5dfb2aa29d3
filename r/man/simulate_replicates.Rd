\name{simulate_replicates}
\alias{simulate_replicates}
\alias{one_replicate}
\title{Simulated data, with their truth}
\description{
\code{simulate_replicates} gives the very replicates that \code{\link{bench}} assesses with the same file and seed.
\code{one_replicate} picks one out as an estimator receives it, for writing and debugging one.
}
\usage{
simulate_replicates(file, replicates = 1, scenario = NULL, seed = NULL,
                    quiet = FALSE, ...)

one_replicate(x, replicate = x$truth$replicate[1])
}
\arguments{
\item{file, seed, quiet, ...}{As in \code{\link{bench}}.}
\item{replicates}{Which to simulate: one number, or a range such as \code{1:100}.}
\item{scenario}{Which of a study's scenarios, by name or by number.}
\item{x}{What \code{simulate_replicates} gave.}
\item{replicate}{The number of one of its replicates.}
}
\value{
\code{simulate_replicates} gives a list of the data frames in \code{\link{estimator}} and \code{truth}, each with a
column \code{replicate}, followed by what an estimator is told, such as \code{assumptions}.

\code{one_replicate} gives the arguments of an estimator, without the truth.
}
\examples{
if (has_isobath()) {
  simulated <- simulate_replicates("scenarios/well-mixed.yaml", 1:3)
  mine <- function(data, ...) sum(data$recaptures$tags)
  do.call(mine, one_replicate(simulated, 2))
}
}
