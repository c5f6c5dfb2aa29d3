data: { catch: catch.csv, indices: [{ name: cpue, table: index.csv, cv: 0.2 }] }
estimators:
  - {
      method: aspm,
      natural_mortality: 0.13,
      steepness: 0.75,
      growth: { linf_cm: 150, k: 0.08, t0: 0 },
      weight: { a_t: 1.0e-8, b: 3 },
      maturity: { curve: logistic, a50: 10, ato95: 3 },
    }
