# Brandão et al. (2002), test (ii) read another way: only the legal catch and the CPUE of 2000 and 2001 are doubled.
# All else is as in aspm.yaml.
name: Prince Edward Islands, whale predation on the legal catch
data:
  catch:
    - { year: 1997, catch_t: 24271.2 }
    - { year: 1998, catch_t: 2818.9 }
    - { year: 1999, catch_t: 1970.4 }
    - { year: 2000, catch_t: 4327.4 }
    - { year: 2001, catch_t: 1552 }
  indices:
    - name: cpue
      table:
        - { year: 1997, cpue: 2.601 }
        - { year: 1998, cpue: 0.938 }
        - { year: 1999, cpue: 0.842 }
        - { year: 2000, cpue: 0.91 }
        - { year: 2001, cpue: 0.328 }
estimators:
  - method: aspm
    label: whales_legal
    natural_mortality: 0.165
    steepness: 0.6
    max_age: 35
    growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 }
    weight: { a_t: 2.5e-8, b: 2.8 }
    maturity: { curve: knife_edge, age: 10 }
    selectivity: { curve: knife_edge, age: 6 }
    msy: true
    projection: { catch_t: 400, years: 20 }
