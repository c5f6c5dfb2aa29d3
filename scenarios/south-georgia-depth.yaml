# South Georgia in three depth bands. Young fish live in the shallows, which are closed to fishing from 2005.
#
# All but the bands, the movement between them and the closure is as in south-georgia.yaml, which says what is published.
# Those three are assumed: this is no assessment of the real stock, nor the history of its closures.
name: South Georgia by depth
seed: 1
replicates: 200
years: [1995, 2014]

area:
  boxes: south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]
  depth_bands: # the boxes' areas are those between 500 and 1,500 m; we assume an even slope, fished evenly
    - { name: 500-750, area_share: 0.25, depth_m: 625 }
    - { name: 750-1100, area_share: 0.35, depth_m: 925 }
    - { name: 1100-1500, area_share: 0.4, depth_m: 1300 }

population:
  model: age_structured
  natural_mortality: 0.13
  growth: { linf_cm: 194.6, k: 0.066, t0: -0.21, cv: 0.1 }
  weight: { a_t: 2.5e-8, b: 2.8 }
  maturity: { curve: logistic, a50: 10, ato95: 3 }
  max_age: 35
  b0_t: 100000
  recruitment: { steepness: 0.75, sigma: 0.6 }

movement:
  model: lognormal
  by_age: # assumed
    - from_age: 1
      between_bands: { chance: 1, prefers: { depth_m: { curve: double_normal, mu: 600, sigma_l: 250, sigma_r: 250 } } }
    - from_age: 7
      between_bands:
        { chance: 0.3, prefers: { depth_m: { curve: double_normal, mu: 900, sigma_l: 300, sigma_r: 300 } } }
    - from_age: 12
      between_bands:
        { chance: 0.3, prefers: { depth_m: { curve: double_normal, mu: 1300, sigma_l: 400, sigma_r: 400 } } }

fishing:
  effort: south-georgia/effort-2004.csv
  pattern_year: 2004
  catch_t: 4400
  selectivity: { curve: logistic, a50: 6, ato95: 2 }

closures: # assumed
  - { years: [2005, 2014], where: { depth_m: { below: 750 } }, effort: moved }

tagging:
  releases: { per_tonne: 1, years: [2000, 2014] }
  tagging_mortality: 0.1
  tag_loss: 0.0064
  max_years_at_liberty: 6

observations:
  ages_per_year: 500
  ageing_cv: 0.1

estimators: [chapman, size_overlap]
