# Brandão et al. (2002), test (v): the CPUE trend is raised by 10% a year, taken here as CPUE × 1.1^(year − 1997).
# All else is as in aspm.yaml.
name: Prince Edward Islands, CPUE trend raised
data:
  catch: catch.csv
  indices:
    - name: cpue
      table:
        - { year: 1997, cpue: 2.601 }
        - { year: 1998, cpue: 1.0318 }
        - { year: 1999, cpue: 1.01882 }
        - { year: 2000, cpue: 0.605605 }
        - { year: 2001, cpue: 0.240112 }
estimators:
  - method: aspm
    label: cpue_up
    natural_mortality: 0.165
    steepness: 0.6
    max_age: 35
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: knife_edge, age: 10 }
    selectivity: { curve: knife_edge, age: 6 }
    msy: true
    projection: { catch_t: 400, years: 20 }
