# Candy, S.G. and Constable, A.J. (2008). An integrated stock assessment for the Patagonian toothfish (Dissostichus
# eleginoides) for the Heard and McDonald Islands using CASAL. CCAMLR Science 15.
#
# The paper prints no survey, length or CPUE data and no biology, so only B0 is fitted, to the totals of recaptures.
# Values marked "assumed" are ours, and are not tuned toward the printed B0. All others are published.
name: Patagonian toothfish, Heard Island
data:
  # Table 1. Three cells are unreadable in our copy. The early and late catches of trawl_c in 2003 add up to 8 t and
  # are taken as 4 t each, and the survey's catch of 2000 is left out. Two cells in which our copy confuses 6 and 9
  # are set by the printed totals: trawl_c_early in 2001 and longline_d in 2007.
  catch: catch.csv
  releases: releases.csv # Table 2
  recaptures: recaptures.csv # Table 2. Those in the year of release leave the tagged fish, but are not fitted
estimators:
  - &base
    method: integrated
    label: base
    max_age: 35
    natural_mortality: 0.13 # assumed, as in the Ross Sea and Subarea 48.4
    growth: { linf_cm: 194.6, k: 0.04114, t0: -1.8, cv: 0.1 } # assumed: Brandão et al. (2002), Table 4, for this area
    weight: { a_t: 2.5e-8, b: 2.8 } # assumed: the same table, for South Georgia
    maturity: { curve: logistic, a50: 14, ato95: 3 } # assumed
    steepness: 1 # no stock–recruit curve
    year_classes: { form: constant } # assumed: the paper estimates 22 from the data that it does not print
    time_steps: # assumed: M is shared by the seasons' lengths, and fish grow only as they age
      - { name: early, mortality_share: 0.4167 }
      - { name: mid, mortality_share: 0.4167 }
      - { name: late, mortality_share: 0.1666 }
    spawning: { step: mid, share: 0.5 } # assumed
    tagging_mortality: 0.1
    tag_loss: 0 # the paper counts it in the detection
    tag_dispersion: 1.13
    fisheries:
      - name: trawl_b_mid
        step: mid
        detection: 0.9799
        selectivity: { curve: double_normal, mu: 6, sigma_l: 2, sigma_r: 4 } # assumed: immature fish
      - name: longline_c
        step: mid
        detection: 0.993
        selectivity: { curve: double_normal, mu: 10, sigma_l: 3, sigma_r: 8 } # assumed: larger fish, few mature
      - &b_early { name: trawl_b_early, step: early, selectivity_of: trawl_b_mid, detection: 0.9799 }
      - &b_late { name: trawl_b_late, step: late, selectivity_of: trawl_b_mid, detection: 0.9799 }
      - &c_early { name: trawl_c_early, step: early, selectivity_of: trawl_b_mid, detection: 0.9449 }
      - &c_mid { name: trawl_c_mid, step: mid, selectivity_of: trawl_b_mid, detection: 0.9449 }
      - &c_late { name: trawl_c_late, step: late, selectivity_of: trawl_b_mid, detection: 0.9449 }
      - &d { name: longline_d, step: mid, selectivity_of: longline_c, detection: 0.993 }
      - &e { name: longline_e, step: mid, selectivity_of: longline_c, detection: 0.993 }
      - &iuu { name: iuu, step: mid, selectivity_of: longline_c, detection: 1e-9 } # assumed: it reports no tags
      - &surveys
        name: surveys
        step: mid # assumed
        detection: 0.9848
        selectivity: { curve: double_normal_plateau, a1: 4.009, a2: 1.726, sigma_l: 1.164, sigma_r: 4.573 } # Table 4

  # How much the assumed selectivity matters.
  - <<: *base
    label: younger
    fisheries:
      - name: trawl_b_mid
        step: mid
        detection: 0.9799
        selectivity: { curve: double_normal, mu: 4, sigma_l: 2, sigma_r: 4 }
      - name: longline_c
        step: mid
        detection: 0.993
        selectivity: { curve: double_normal, mu: 8, sigma_l: 3, sigma_r: 8 }
      - *b_early
      - *b_late
      - *c_early
      - *c_mid
      - *c_late
      - *d
      - *e
      - *iuu
      - *surveys
  - <<: *base
    label: older
    fisheries:
      - name: trawl_b_mid
        step: mid
        detection: 0.9799
        selectivity: { curve: double_normal, mu: 8, sigma_l: 2, sigma_r: 4 }
      - name: longline_c
        step: mid
        detection: 0.993
        selectivity: { curve: double_normal, mu: 12, sigma_l: 3, sigma_r: 8 }
      - *b_early
      - *b_late
      - *c_early
      - *c_mid
      - *c_late
      - *d
      - *e
      - *iuu
      - *surveys
