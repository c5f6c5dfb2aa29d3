# The integrated model beside the same model in TMB, which is compiled on the first run:
#   isobath bench bench/speed/baseline/tmb/study.yaml --allow-external
name: Ours and TMB's
scenario: ../../../../scenarios/south-georgia.yaml
replicates: 50
set:
  estimators:
    - { method: integrated, year_classes: { years: [1995, 2008] } }
    - method: external
      label: tmb
      command: [Rscript, estimator.R, ../../../../build/tmb]
      files: [model.R, toothfish.cpp]
      timeout_seconds: 1200
