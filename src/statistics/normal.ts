/** The standard normal's 97.5% quantile: a 95% interval is this many standard errors either way. */
export const NORMAL_975 = 1.959963984540054;
