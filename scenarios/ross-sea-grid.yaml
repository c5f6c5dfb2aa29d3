# Antarctic toothfish on a grid. They settle on the shelf, and move deeper and farther as they age.
#
# Published values: the 189 cells of 155.47 km, the catches and the releases are from the Ross Sea test case of NIWA's
# Spatial Population Model (github.com/alistairdunn1/SPM at f1a97a22), less 107 t caught outside the cells. The yearly
# releases equal Table 2 of Mormede et al. (2014b), CCAMLR Science 21: 19-37.
# Derived columns of cells.csv: nursery marks cells no deeper than 800 m; habitat_share is the share of a cell between
# 450 and 2,870 m; fished marks those with any catch or release.
# Assumed values are ours: this is no assessment of the real stock.
name: Ross Sea grid
seed: 1
replicates: 200
years: [1998, 2011] # published

area: { boxes: ross-sea-grid/cells.csv, layout: cells } # published
columns: { ignore: [hills, ssru, fished] }

population:
  model: age_structured
  natural_mortality: 0.13 # published
  growth: { linf_cm: 174.545, k: 0.091, t0: -0.117, cv: 0.1 } # published
  weight: { a_t: 1.051e-8, b: 3.036 } # published
  maturity: { curve: logistic, a50: 14, ato95: 6 } # assumed
  max_age: 30 # assumed, with one sex
  b0_t: 70000 # assumed
  recruitment: { steepness: 0.75, sigma: 0, settles_by: nursery } # assumed, but for the steepness

movement: # the form is that of Mormede et al.; every number is assumed
  model: preference
  by_age:
    - from_age: 1
      distance_km: 100
      prefers: { habitat_share: proportional, depth_m: { curve: double_normal, mu: 600, sigma_l: 300, sigma_r: 800 } }
    - from_age: 7
      distance_km: 150
      prefers: { habitat_share: proportional, depth_m: { curve: double_normal, mu: 1800, sigma_l: 1400, sigma_r: 700 } }
    - from_age: 16
      distance_km: 400
      prefers:
        { habitat_share: proportional, depth_m: { curve: double_normal, mu: 2600, sigma_l: 1500, sigma_r: 1500 } }

fishing:
  catch_by_box: ross-sea-grid/catch.csv # published
  selectivity: { curve: logistic, a50: 8, ato95: 3 } # assumed

tagging:
  releases: ross-sea-grid/releases.csv # published
  max_years_at_liberty: 6 # assumed, with no tag lost, missed or fatal

recapture: expected

estimators: [petersen]
