// The tag rates that may differ by year and fishery, as an estimator assumes them.
import { type Yearly, valueIn } from '../input/fields.js';
import type { Context } from '../observations/assumptions.js';
import type { ByYear, Observations } from '../observations/observations.js';
import { dot, shares } from '../statistics/vectors.js';
import { UnsuitableError } from './estimator.js';

/** In a calendar year, for one fishery or for any. */
export type Rate = (year: number, fishery?: string) => number;

/** For estimators that pool the fisheries. */
export type PooledRates = Readonly<Record<'detection' | 'taggingMortality', ByYear>>;

type Told = Omit<Context, 'recaptureYears'>;

/** An estimator's own option comes first, then what is assumed for the year, for the fishery, and in general. */
export function detectionOf(context: Told, option?: Yearly): Rate {
  refuseStrayYears(context, 'detection', option);
  const { tags, stock, detectionByYear } = context.assumptions;
  const fisheries = stock?.fisheries ?? [];
  return (year, name) => {
    const fishery = fisheries.find((each) => each.name === name || (name === undefined && fisheries.length === 1));
    return (
      valueIn(option, year) ??
      detectionByYear?.[year] ??
      fishery?.detectionByYear?.[year] ??
      fishery?.detection ??
      tags.detection
    );
  };
}

export function taggingMortalityOf(context: Told, option?: Yearly): Rate {
  refuseStrayYears(context, 'tagging_mortality', option);
  const { tags, taggingMortalityByYear } = context.assumptions;
  return (year) => valueIn(option, year) ?? taggingMortalityByYear?.[year] ?? tags.tagging_mortality;
}

/** A year's detection is the mean over the fisheries, weighted by that year's catches. */
export function pooledRatesOf(
  context: Told,
  options: { readonly detection?: Yearly; readonly tagging_mortality?: Yearly },
): (observations: Pick<Observations, 'years' | 'fisheries'>) => PooledRates {
  const [detection, dying] = [
    detectionOf(context, options.detection),
    taggingMortalityOf(context, options.tagging_mortality),
  ];
  return ({ years, fisheries = [] }) => ({
    taggingMortality: years.map((year) => dying(year)),
    detection: years.map((year, index) => {
      if (fisheries.length < 2) return detection(year, fisheries[0]?.name);
      const rates = fisheries.map(({ name }) => detection(year, name));
      if (rates.every((rate) => rate === rates[0])) return rates[0];
      return dot(rates, shares(fisheries.map(({ catchTonnes }) => catchTonnes[index]))) || detection(year);
    }),
  });
}

function refuseStrayYears({ years }: Told, key: string, option?: Yearly): void {
  const stray = Object.keys({ ...Object(option) }).find((year) => !years.includes(Number(year)));
  if (stray === undefined) return;
  throw new UnsuitableError(
    `${stray} is not among the years of the data`,
    `Use years from ${years[0]} to ${years.at(-1)}`,
    [key],
  );
}
