\name{plot.isobath_bench}
\alias{plot.isobath_bench}
\alias{plot.isobath_mse}
\alias{plot.isobath_assess}
\alias{plot.isobath_design}
\alias{plot.isobath_replicates}
\alias{print.isobath_results}
\alias{print.isobath_replicates}
\title{Print and plot results}
\description{
\code{print} shows what the command prints, and names the data frames. \code{plot} draws:
\describe{
\item{for \code{bench}}{the median and middle 95\% of estimate over truth, by year; or for a study of several scenarios,
in the last year;}
\item{for \code{mse}}{each procedure's median and interval by year, with lines at a status of 20\% and 50\%;}
\item{for \code{assess}}{the usable estimates and their 95\% intervals;}
\item{for \code{design}}{each box's share of the tags, the stock and the catch;}
\item{for \code{simulate_replicates}}{the truth of each replicate.}
}
}
\usage{
\method{plot}{isobath_bench}(x, quantity = NULL, ...)
\method{plot}{isobath_mse}(x, quantity = "status", ...)
\method{plot}{isobath_assess}(x, quantity = NULL, ...)
\method{plot}{isobath_design}(x, ...)
\method{plot}{isobath_replicates}(x, quantity = NULL, ...)
\method{print}{isobath_results}(x, ...)
\method{print}{isobath_replicates}(x, ...)
}
\arguments{
\item{x}{A result.}
\item{quantity}{The one to draw, such as \code{"b0"}. Except for \code{mse}, the default is a biomass.}
\item{...}{For \code{\link[graphics]{plot.default}}, such as \code{main} or \code{ylim}.}
}
\value{\code{x}, invisibly.}
