# What happens to the estimates when the fishery leaves the shallow ground where young fish live?
name: South Georgia with the shallows closed
scenario: ../scenarios/south-georgia-depth.yaml
replicates: 100

set:
  estimators:
    - chapman
    - { method: integrated, year_classes: { years: [1995, 2008] } }

cases:
  - { name: never closed, closures: [] }
  - { name: effort moved }
  - { name: effort lost, closures.*.effort: lost }
