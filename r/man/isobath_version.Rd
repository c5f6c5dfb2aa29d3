\name{isobath_version}
\alias{isobath_version}
\alias{has_isobath}
\alias{isobath-package}
\title{Find the isobath command}
\description{
This package runs the \code{isobath} command, which needs Node.js. It looks in the environment variable
\env{ISOBATH}, which may name the command or \file{dist/isobath.js} in a built clone, and then on the path. The first two
numbers of the command's version must be those of the package.
}
\usage{
isobath_version()

has_isobath()
}
\value{
\code{isobath_version} gives the command's version, or an error that says how to install it. \code{has_isobath} says
whether a command of the right version was found.
}
\examples{
has_isobath()
}
