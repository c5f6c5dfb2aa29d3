# Brandão et al. (2002), test (iii): every illegal catch is halved.
# All else is as in aspm.yaml.
name: Prince Edward Islands, half the illegal catch
data:
  catch:
    - { year: 1997, catch_t: 13596.2 }
    - { year: 1998, catch_t: 1914.9 }
    - { year: 1999, catch_t: 1463.4 }
    - { year: 2000, catch_t: 2163.7 }
    - { year: 2001, catch_t: 776 }
  indices:
    - { name: cpue, table: cpue.csv }
estimators:
  - method: aspm
    label: half_illegal
    natural_mortality: 0.165
    steepness: 0.6
    max_age: 35
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: knife_edge, age: 10 }
    selectivity: { curve: knife_edge, age: 6 }
    msy: true
    projection: { catch_t: 400, years: 20 }
