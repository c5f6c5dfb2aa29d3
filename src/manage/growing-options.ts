// An estimator's options, for an assessment that ends in another year than the one that they were written for.

type Options = Readonly<Record<string, unknown>>;

/** Sections whose `years` name parameters to estimate. Those of `cohorts` name data, and stay as they are. */
const GROWING = ['year_classes', 'shifts'];
const BY_YEAR = ['detection', 'tagging_mortality', 'fixed', 'by_year', 'depths_km'];
/** An outside program's own. */
const UNTOUCHED = ['options', 'program'];

/**
 * Estimated year classes and shifts end as long before the last year of data as they did in `writtenFor`, so that the
 * last of them has been seen for as long. Values that are given for later years than `lastYear` wait for those years.
 */
export function optionsUpTo(options: Options, writtenFor: number, lastYear: number): Options {
  const adjusted = (value: unknown, key: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => adjusted(item, key));
    if (typeof value !== 'object' || value === null || UNTOUCHED.includes(key)) return value;
    const entries = Object.entries(value).map(([name, inner]): [string, unknown] => {
      if (name !== 'years' || !GROWING.includes(key) || !Array.isArray(inner)) return [name, adjusted(inner, name)];
      const [first, last] = inner;
      return [name, [first, Math.max(first, last + lastYear - writtenFor)]];
    });
    return Object.fromEntries(entries.filter(([name]) => !(BY_YEAR.includes(key) && Number(name) > lastYear)));
  };
  return adjusted(options, '') as Options;
}
