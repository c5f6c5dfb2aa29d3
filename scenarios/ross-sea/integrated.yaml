# Mormede, S., Dunn, A. and Hanchet, S.M. (2014). A stock assessment model of Antarctic toothfish (Dissostichus mawsoni)
# in the Ross Sea region incorporating multi-year mark-recapture data. CCAMLR Science 21.
#
# The paper prints no lengths or ages, so only B0 is fitted, to the totals of recaptures. Values marked "assumed" are
# ours, and are not tuned toward the printed B0. All others are published.
name: Antarctic toothfish, Ross Sea
data:
  years: [1995, 2013]
  catch: catch.csv # Table 2
  releases: releases.csv # Table B1, the selected trips
  recaptures: recaptures.csv # Table B1, whose diagonal holds recaptures within the season
estimators:
  - &base
    method: integrated
    label: base
    max_age: 50
    natural_mortality: 0.13 # the biology is Table 1, whose labels are shifted by a row
    sexes:
      - name: male
        growth: { linf_cm: 169.07, k: 0.093, t0: -0.256, cv: 0.102 }
        weight: { a_t: 1.387e-8, b: 2.965 }
        maturity: { curve: logistic, a50: 11.99, ato95: 5.25 }
      - name: female
        growth: { linf_cm: 180.2, k: 0.09, t0: 0.021, cv: 0.102 }
        weight: { a_t: 7.153e-9, b: 3.108 }
        maturity: { curve: logistic, a50: 16.92, ato95: 7.68 }
    steepness: 0.75
    year_classes: { form: constant }
    time_steps: # assumed: fish grow only as they age, at the end of the year
      - { name: summer, mortality_share: 0.5 }
      - { name: winter, mortality_share: 0.5 }
    spawning: { step: winter, share: 0.5 } # the share is assumed
    fisheries: # assumed: domed as the paper says, with young fish on the shelf and old ones in the north
      - &shelf { name: shelf, selectivity: { curve: double_normal, mu: 9, sigma_l: 3, sigma_r: 10 } }
      - &slope { name: slope, selectivity: { curve: double_normal, mu: 13, sigma_l: 4, sigma_r: 12 } }
      - { name: north, selectivity: { curve: double_normal, mu: 22, sigma_l: 6, sigma_r: 15 } }
    tagging_mortality: 0.1
    initial_tag_loss: 0.033
    tag_loss: 0.062
    double_tagged: true
    cohorts:
      - { years: [2001, 2003], double_tagged: false } # assumed: double tagging became routine in 2004
    growth_delay_years: 0.5
    max_years_at_liberty: 6
    tag_dispersion: 5.6
    # Assumed: only the selected trips' recaptures count, and their share of the catch is unpublished. All vessels tag
    # one fish a tonne, so we take their share of the releases: 23,626 / 32,755, times the printed detection of 0.988.
    detection: 0.7126

  # How much the assumptions matter.
  - <<: *base
    label: younger
    fisheries:
      - { name: shelf, selectivity: { curve: double_normal, mu: 7, sigma_l: 3, sigma_r: 10 } }
      - { name: slope, selectivity: { curve: double_normal, mu: 11, sigma_l: 4, sigma_r: 12 } }
      - { name: north, selectivity: { curve: double_normal, mu: 20, sigma_l: 6, sigma_r: 15 } }
  - <<: *base
    label: older
    fisheries:
      - { name: shelf, selectivity: { curve: double_normal, mu: 11, sigma_l: 3, sigma_r: 10 } }
      - { name: slope, selectivity: { curve: double_normal, mu: 15, sigma_l: 4, sigma_r: 12 } }
      - { name: north, selectivity: { curve: double_normal, mu: 24, sigma_l: 6, sigma_r: 15 } }
  - <<: *base
    label: all_scanned
    detection: 0.988

  # One of the paper's own tests.
  - <<: *base
    label: logistic_north
    fisheries:
      - *shelf
      - *slope
      - { name: north, selectivity: { curve: logistic, a50: 16, ato95: 4.4 } } # assumed: the dome's rising limb
