# The made-up fishery behind the tables in this folder. They are its first replicate, rounded and without empty rows:
#
#   isobath simulate simulation.yaml --out simulated
name: The fishery of the integrated example
seed: 1
replicates: 200
years: [2005, 2024]

area:
  boxes:
    - { box: 1, area_km2: 400, width_km: 40, cpue_t_per_1000_hooks: 0.2, mean_weight_t: 0.01 }
    - { box: 2, area_km2: 400, width_km: 40, cpue_t_per_1000_hooks: 0.2, mean_weight_t: 0.01 }
movement: { model: mixed }

population:
  model: age_structured
  b0_t: 20000
  natural_mortality: 0.13
  max_age: 30
  weight: { a_t: 1.0e-8, b: 3 }
  sexes:
    - name: male
      growth: { linf_cm: 140, k: 0.09, t0: -0.3, cv: 0.1 }
      maturity: { curve: logistic, a50: 10, ato95: 4 }
    - name: female
      growth: { linf_cm: 170, k: 0.075, t0: -0.3, cv: 0.1 }
      maturity: { curve: logistic, a50: 13, ato95: 5 }
  recruitment: { steepness: 0.75, sigma: 0.6, years: [2005, 2019] }

fishing:
  name: longline
  effort: { thousand_hooks: 4000, spread: area }
  catch_t: 800
  selectivity: { curve: logistic, a50: 8, ato95: 3 }

tagging:
  releases: { per_tonne: 1, years: [2010, 2024] }
  tagging_mortality: 0.1
  tag_loss: 0.0064
  max_years_at_liberty: 4

observations:
  length_bins_cm: { from: 20, to: 160, width: 20 }
  ages_per_year: 300
  ageing_cv: 0.1
  cpue: { cv: 0.2 }
  surveys:
    - name: survey
      years: [2012, 2024]
      every_years: 2
      selectivity: { curve: double_normal, mu: 5, sigma_l: 2, sigma_r: 4 }
      cv: 0.15
      ages_per_year: 200

estimators: [chapman, integrated]
