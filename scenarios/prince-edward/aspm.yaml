# Brandão, A., Butterworth, D.S., Watkins, B.P. and Miller, D.G.M. (2002). A first attempt at an assessment of the
# Patagonian toothfish (Dissostichus eleginoides) resource in the Prince Edward Islands EEZ.
# The base case, and the sensitivity tests that keep its data. Each file beside this one changes the data.
name: Patagonian toothfish, Prince Edward Islands
data:
  catch: catch.csv # Table 2
  indices:
    - { name: cpue, table: cpue.csv } # Table 3
estimators:
  - &base # Table 4
    method: aspm
    label: base
    natural_mortality: 0.165
    steepness: 0.6
    max_age: 35
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: knife_edge, age: 10 }
    selectivity: { curve: knife_edge, age: 6 }
    msy: true
    projection: { catch_t: 400, years: 20 }
  - { <<: *base, label: no_future_catch, projection: { catch_t: 0, years: 20 } }
  - { <<: *base, label: future_catch_800, projection: { catch_t: 800, years: 20 } }
  - { <<: *base, label: low_steepness, steepness: 0.35 }
  - { <<: *base, label: high_steepness, steepness: 0.9 }
  - { <<: *base, label: low_mortality, natural_mortality: 0.13 }
  - { <<: *base, label: high_mortality, natural_mortality: 0.2 }
  - { <<: *base, label: survey_1200, known_biomass: { year: 2001, biomass_t: 1200 } }
  - { <<: *base, label: survey_2500, known_biomass: { year: 2001, biomass_t: 2500 } }
