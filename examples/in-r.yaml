# isobath bench examples/in-r.yaml --allow-external
name: Chapman, built in and written in R
scenario: ../scenarios/south-georgia-static.yaml
replicates: 200
set:
  estimators:
    - chapman
    - { method: external, label: chapman_r, command: [Rscript, chapman.R] }
