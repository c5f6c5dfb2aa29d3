\name{design}
\alias{design}
\title{Recommend a tagging programme}
\description{Searches for how many fish to tag and where, and confirms the answer by simulation.}
\usage{
design(file, replicates = NULL, seed = NULL, threads = NULL, out = NULL,
       quiet = FALSE, ...)
}
\arguments{
\item{file}{The path of a design file or a scenario, or a list as in \code{\link{bench}}.}
\item{replicates, seed, threads, quiet}{As in \code{\link{bench}}.}
\item{out}{A folder for the design, its tables and its report. Nothing there is overwritten.}
\item{...}{Any other flag of the command, such as \code{estimator = "petersen"}.}
}
\value{
A list with a data frame for each table that the command writes, such as \code{by_box}, \code{comparison} and
\code{curves}, and the paths \code{report} and \code{folder}. The design itself is \file{design.yaml} in that folder, a
scenario for \code{\link{bench}}.
}
\examples{
\donttest{
if (has_isobath()) plot(design("scenarios/south-georgia-design.yaml"))
}
}
