# Earl, T. and Readdy, L. (2021). Assessment of Patagonian toothfish (Dissostichus eleginoides) in Subarea 48.4. In the
# CCAMLR Stock Assessment Report 2022.
#
# The report prints no lengths or ages, so only B0 is fitted, to the totals of recaptures. Values marked "assumed" are
# ours, and are not tuned toward the printed B0. All others are published.
name: Patagonian toothfish, Subarea 48.4
data:
  catch: patagonian-catch.csv # Table 1, and the catch limit for 2021
  releases: patagonian-releases.csv # Table 3
  recaptures: patagonian-recaptures.csv # Table 3
estimators:
  - &base
    method: integrated
    label: base
    max_age: 50 # assumed
    natural_mortality: 0.13 # Table 4, with the weight, steepness and tag rates
    growth: { linf_cm: 202, k: 0.054, t0: 0, cv: 0.1 } # the estimates of Table 5; the cv is assumed
    weight: { a_t: 4.091e-9, b: 3.196 }
    maturity: { curve: logistic, a50: 12, ato95: 9.9 } # assumed: 50% and 95% on a line from 0 at age 1 to 1 at 23
    selectivity: { curve: logistic, a50: 13.6, ato95: 4.8 } # the estimates of Table 5
    steepness: 0.75
    year_classes: { form: constant } # assumed: the report estimates them from the ages, and finds a few very strong
    time_steps: # assumed: the lengths of the periods, by which the report shares out M and growth
      - { name: recruitment, mortality_share: 0.4167 }
      - { name: fishing, mortality_share: 0.3333, growth_years: 0.4167 }
      - { name: late, mortality_share: 0.25, growth_years: 0.75 }
    spawning: { step: fishing, share: 0.5 }
    fisheries: [{ name: fishery, step: fishing }]
    tagging_mortality: 0.1
    tag_loss: 0.0064
    growth_delay_years: 0.75
    max_years_at_liberty: 4 # assumed from section 9: our copy has lost the bold type that marks the tags used

  # How much selectivity matters.
  - <<: *base
    label: younger
    selectivity: { curve: logistic, a50: 11.6, ato95: 4.8 }
  - <<: *base
    label: older
    selectivity: { curve: logistic, a50: 15.6, ato95: 4.8 }
