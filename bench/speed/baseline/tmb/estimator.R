# The TMB model as an outside estimator: Rscript estimator.R BUILD_FOLDER. It needs the R package isobath.
arguments <- commandArgs(trailingOnly = TRUE)
here <- "."
source("model.R")

isobath::serve(function(data) {
  report <- fit_model(observations(function(name) data[[sub("composition_1", "compositions", chartr("-", "_", name))]]))
  slope <- as.vector(report$gradient.fixed)
  # What a Newton step would still take off the objective.
  gain <- drop(slope %*% report$cov.fixed %*% slope) / 2
  b0 <- report$value[[1]]
  spread <- exp(qnorm(0.975) * report$sd[[1]] / b0)
  data.frame(
    quantity = "b0", estimate = b0, se = report$sd[[1]], lower = b0 / spread, upper = b0 * spread,
    status = if (report$pdHess && gain < 1e-3) "ok" else "not_converged"
  )
})
