# An integrated assessment to copy. ITS DATA ARE SIMULATED, by simulation.yaml, and describe no real fishery.
# The true B0 is 20,000 t, and the true SSB in 2024 is 68% of that.
#
#   isobath assess assessment.yaml --out results
name: Integrated example (simulated data)

data:
  catch: catch.csv
  releases: releases.csv # rows that differ only in length are added up
  recaptures: recaptures.csv
  sexes: [male, female]
  length_bins: { edges_cm: [20, 40, 60, 80, 100, 120, 140, 160], plus_group: true }
  tag_lengths: { releases: releases.csv, scanned: scanned.csv, recaptures: recaptures.csv }
  compositions:
    - { name: longline_ages, source: longline, table: longline-ages.csv, ages: [1, 30] }
    - { name: survey_ages, source: survey, table: survey-ages.csv, ages: [1, 30] }
  indices:
    - { name: cpue, source: longline, table: cpue.csv, cv: 0.2 }
    - { name: survey_index, source: survey, table: survey-index.csv }

assumptions:
  natural_mortality: 0.13
  tagging_mortality: 0.1
  tag_loss: 0.0064 # a year
  max_years_at_liberty: 4

estimators:
  - &base
    method: integrated
    max_age: 30
    weight: { a_t: 1.0e-8, b: 3 } # tonnes = a_t × cm^b
    sexes:
      - name: male
        growth: { linf_cm: 140, k: 0.09, t0: -0.3, cv: 0.1 }
        maturity: { curve: logistic, a50: 10, ato95: 4 }
      - name: female
        growth: { linf_cm: 170, k: 0.075, t0: -0.3, cv: 0.1 }
        maturity: { curve: logistic, a50: 13, ato95: 5 }
    steepness: 0.75
    year_classes: { years: [2005, 2019], prior: { type: lognormal, sigma: 0.6 } }
    fisheries:
      - { name: longline, selectivity: { curve: logistic } } # values left out are estimated
    surveys:
      - { name: survey, selectivity: { curve: double_normal } }
    ageing_cv: 0.1
    reweighting: { upweighting: false } # or true; this way, no series counts for more than its sample size
  - { <<: *base, label: high_m, natural_mortality: 0.16 } # a sensitivity run: the same, but for M

# These apply to the first integrated model. Remove those that you do not need.
restarts: { count: 10 }
profiles: [b0]
retrospectives: { years: 5 }
mcmc: { chains: 4, draws: 500 }
projection: { catches_t: [0, 800] }
