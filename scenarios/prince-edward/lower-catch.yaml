# Brandão et al. (2002), test (i): the legal catch of 2001 is 400 t, not 600 t.
# All else is as in aspm.yaml.
name: Prince Edward Islands, lower catch in 2001
data:
  catch:
    - { year: 1997, catch_t: 24271.2 }
    - { year: 1998, catch_t: 2818.9 }
    - { year: 1999, catch_t: 1970.4 }
    - { year: 2000, catch_t: 2768.7 }
    - { year: 2001, catch_t: 752 }
  indices:
    - { name: cpue, table: cpue.csv }
estimators:
  - method: aspm
    label: lower_catch
    natural_mortality: 0.165
    steepness: 0.6
    max_age: 35
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: knife_edge, age: 10 }
    selectivity: { curve: knife_edge, age: 6 }
    msy: true
    projection: { catch_t: 400, years: 20 }
