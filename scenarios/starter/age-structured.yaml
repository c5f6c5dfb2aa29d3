# A made-up fishery around an island, to be replaced with yours. Fish are born, grow, move and are fished down.
#
#   isobath check scenario.yaml                  what will be simulated
#   isobath calibrate scenario.yaml              fit the movement to your boxes
#   isobath bench scenario.yaml --out results    how wrong the estimators are
#
# Paths are relative to this file. A table may be CSV, TSV or xlsx.
name: My fishery
seed: 1 # the same seed gives the same results
replicates: 200
years: [2008, 2024] # first and last

area:
  # One row a box, in order along the depth contour: each borders the next. width_km is its length along the contour.
  # A box holds area_km2 × CPUE / (catchability × mean_weight_t) fish. Weights are in tonnes: 7 kg is 0.007.
  boxes: boxes.csv
  junctions: [[1, 12]] # further links; this one closes the ring

population:
  model: age_structured # the boxes then set only where recruits settle and how fast fish move
  b0_t: 8000 # unfished spawning biomass
  natural_mortality: 0.13 # a year
  max_age: 35 # the plus group
  growth: { linf_cm: 194.6, k: 0.066, t0: -0.21, cv: 0.1 } # von Bertalanffy, and the CV of length at age
  weight: { a_t: 2.5e-8, b: 2.8 } # tonnes = a_t × cm^b
  maturity: { curve: logistic, a50: 10, ato95: 3 }
  recruitment:
    steepness: 0.75 # of the Beverton–Holt curve
    sigma: 0.6 # the standard deviation of log year-class strength

movement:
  model: lognormal # or none, mixed (perfectly, every year) or matrix
  cv: 0.656 # the standard deviation of log distance, over its mean; this is South Georgia's
  # Fish move less where they are dense. When your boxes change, paste a new rule from `isobath calibrate`.
  density_rule: { intercept: 2.888, slope: 0.0001862 }

fishing:
  effort: effort.csv # a year and box with no row count as zero
  pattern_year: 2024 # that year's rows serve for every year; remove this if the table has them all
  catch_t: 300 # the effort is scaled to this; or name a table with the columns year and catch_t
  selectivity: { curve: logistic, a50: 6, ato95: 2 } # by age

tagging:
  # A rule, or a table with the columns year, box and tags. For tags spread regardless of the fishing, try
  # { total: 800, spread: density }. The spread may also be even, area or catch.
  releases: { per_tonne: 3, years: [2014, 2024] }
  tagging_mortality: 0.1 # the share that die of being tagged
  tag_loss: 0.0064 # a year
  detection: 1 # the share of recaptured tags that are reported
  max_years_at_liberty: 6 # later recaptures are not used

observations:
  length_bins_cm: { from: 30, to: 200, width: 10 }
  ages_per_year: 300 # otoliths read from the catch
  ageing_cv: 0.1

# Each is told the true rates. Give it another to see what that mistake would cost.
estimators:
  - petersen
  - chapman
  - integrated # fits B0, selectivity and year classes to the tags and the ages
  # - { method: chapman, label: chapman_low_m, natural_mortality: 0.1 }
