// What Earl, Riley and Marsh (2022) print.

/** Biomass and the half-width of its interval, in tonnes. In 2013 no tag came back, and the table has a dash. */
export const TABLE_5 = [
  { year: 2010, biomass: 478, halfWidth: 213 },
  { year: 2011, biomass: 502, halfWidth: 320 },
  { year: 2012, biomass: 1300, halfWidth: 1029 },
  { year: 2013, biomass: null, halfWidth: null },
  { year: 2014, biomass: 3462, halfWidth: 3908 },
  { year: 2015, biomass: 656, halfWidth: 312 },
  { year: 2016, biomass: 1257, halfWidth: 604 },
  { year: 2017, biomass: 970, halfWidth: 517 },
  { year: 2018, biomass: 2002, halfWidth: 1295 },
  { year: 2019, biomass: 1245, halfWidth: 850 },
  { year: 2020, biomass: 1569, halfWidth: 1009 },
  { year: 2021, biomass: 706, halfWidth: 278 },
  { year: 2022, biomass: 611, halfWidth: 252 },
] as const;

export const PRINTED = { recentMean: 1110, longTermMean: 1052, yield: 42, recapturesUsed: 124 } as const;

/** The report's interval is this many standard errors either way. */
export const STANDARD_ERRORS = 1.965;
export const RECENT_YEARS = 5;
export const HARVEST_RATE = 0.038;
