# Simulated from a B0 of 5,000 t, with 29 recaptures and no composition.
data:
  catch: catch.csv
  releases: releases.csv
  recaptures: recaptures.csv
  length_bins:
    edges_cm: [30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200]
    plus_group: true
  tag_lengths:
    releases: releases-at-length.csv
    scanned: scanned-at-length.csv
    recaptures: recaptures-at-length.csv
    unlisted_pairs: not_recorded
estimators:
  - method: integrated
    natural_mortality: 0.13
    tagging_mortality: 0.1
    tag_loss: 0.0064
    max_age: 35
    min_tagging_age: 10
    steepness: 0.75
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21, cv: 0.1 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: logistic, a50: 10, ato95: 3 }
