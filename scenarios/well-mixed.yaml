# The self-test: south-georgia.yaml, changed to meet every estimator's assumptions. Any bias that is left is a bug or
# small-sample bias. Values marked "changed" are our assumptions; that file says which of the rest are published.
name: Well mixed
seed: 1
replicates: 1000
years: [1995, 2014]

area:
  boxes: south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]

population:
  model: age_structured
  natural_mortality: 0.13
  growth: { linf_cm: 194.6, k: 0.066, t0: -0.21, cv: 0.1 }
  weight: { a_t: 2.5e-8, b: 2.8 }
  maturity: { curve: logistic, a50: 10, ato95: 3 }
  max_age: 35
  b0_t: 100000
  recruitment:
    steepness: 0.75
    sigma: 0.6
    years: [1995, 2008] # changed: recruitment varies only where it is estimated
    standardise: true # changed: those strengths average 1, here and in the estimator

movement:
  model: mixed # changed: all fish are placed afresh each year

fishing:
  effort: { spread: area, thousand_hooks: 16000 } # changed: one harvest rate everywhere
  catch_t: 4400
  selectivity: { curve: logistic, a50: 6, ato95: 2 }

tagging:
  releases: { per_tonne: 1, years: [2000, 2014] }
  min_age: 10 # changed: Petersen and Chapman need every tagged fish fully selected
  tagging_mortality: 0.1
  tag_loss: 0.0064
  max_years_at_liberty: 6

observations:
  length_bins_cm: { from: 30, to: 200, width: 10 }
  ages_per_year: 500
  ageing_cv: 0.1

recapture: sampled

estimators:
  - petersen
  - chapman
  - integrated
