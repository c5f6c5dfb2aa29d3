# How wrong is a single-area assessment when fish can live where nobody fishes? After Mormede et al. (2014b), whose
# movement parameters are not printed. Ours are assumed, and are not fitted to their results.
name: The range of Ross Sea fish
scenario: ../scenarios/ross-sea-grid.yaml
replicates: 100

set: # assumed
  recapture: sampled
  observations: { ages_per_year: 500, ageing_cv: 0.1 }
  estimators: [chapman, integrated]

cases:
  - name: the fished cells # 60 of them
    movement.by_age.*.prefers.fished: proportional
    columns.ignore: [hills, ssru]
  - name: suitable depths # the 145 cells with any ground between 450 and 2,870 m
  - name: free # all 189; each age still has a depth that it prefers
    movement.by_age.*.prefers.habitat_share: null
    columns.ignore: [hills, ssru, fished, habitat_share]
