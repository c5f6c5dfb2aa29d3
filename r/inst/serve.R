# Started by isobath, once for each thread: Rscript serve.R ESTIMATOR.rds
# The session is named apart, since where it runs is no part of what a study is.
local({
  session <- readRDS(Sys.getenv("ISOBATH_R_SESSION"))
  .libPaths(session$libraries)
  for (package in rev(session$packages)) suppressMessages(library(package, character.only = TRUE))
  for (path in session$compiled) dyn.load(path)
  saved <- readRDS(commandArgs(trailingOnly = TRUE))
  list2env(saved$globals, globalenv())
  setwd(session$folder)
  isobath::serve(saved$fun, saved$tables)
})
