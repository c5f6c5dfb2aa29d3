// The chance that a tagged fish in the catch is reported, as an estimator assumes it.
import type { Context } from '../observations/assumptions.js';
import type { Observations } from '../observations/observations.js';
import { dot, shares } from '../statistics/vectors.js';
import { type Yearly, rateIn } from '../tags/rates.js';
import { UnsuitableError } from './estimator.js';

/** In a calendar year, for one fishery or for any. */
export type Detection = (year: number, fishery?: string) => number;

/** An estimator's own option comes first, then what is assumed for the year, for the fishery, and in general. */
export function detectionOf({ assumptions, years }: Omit<Context, 'recaptureYears'>, option?: Yearly): Detection {
  const { tags, stock, detectionByYear } = assumptions;
  const stray = Object.keys({ ...Object(option) }).find((year) => !years.includes(Number(year)));
  if (stray !== undefined) {
    const remedy = `Use years from ${years[0]} to ${years.at(-1)}`;
    throw new UnsuitableError(`${stray} is not among the years of the data`, remedy, ['detection', stray]);
  }
  const byFishery = new Map<string | undefined, number>(stock?.fisheries.map((each) => [each.name, each.detection]));
  if (byFishery.size === 1) byFishery.set(undefined, [...byFishery.values()][0]);
  return (year, fishery) => rateIn(option, year) ?? detectionByYear?.[year] ?? byFishery.get(fishery) ?? tags.detection;
}

/** One rate a year, for estimators that pool the fisheries: their mean, weighted by that year's catches. */
export function pooledDetection(
  detection: Detection,
  { years, fisheries = [] }: Pick<Observations, 'years' | 'fisheries'>,
): number[] {
  return years.map((year, index) => {
    if (fisheries.length < 2) return detection(year, fisheries[0]?.name);
    const rates = fisheries.map(({ name }) => detection(year, name));
    if (rates.every((rate) => rate === rates[0])) return rates[0];
    return dot(rates, shares(fisheries.map(({ catchTonnes }) => catchTonnes[index]))) || detection(year);
  });
}
