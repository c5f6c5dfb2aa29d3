// Years at the end of the data in which nothing was seen, as when a closed loop has closed the fishery.
import type { Context } from '../../../observations/assumptions.js';
import type { Observations } from '../../../observations/observations.js';
import type { Options } from './schema.js';

/** How many years follow the last with a catch or a survey. */
export function idleYears(observations: Observations): number {
  const { years, catchTonnes, fisheries = [], compositions = [], indices = [], abundancesAtLength = [] } = observations;
  const surveyed = [...compositions, ...indices, ...abundancesAtLength]
    .filter(({ source }) => !fisheries.some(({ name }) => name === source))
    .flatMap((series) => series.years);
  return years.length - 1 - years.findLastIndex((year, index) => catchTonnes[index] > 0 || surveyed.includes(year));
}

/**
 * With the last `count` year classes taken as average. Where no data bear on a year class, its estimate would sink to
 * the mode of its prior, and a stock that is left alone would never be seen to recover.
 */
export function withFewerYearClasses(options: Options, context: Context, count: number): [Options, Context] {
  const { year_classes } = options;
  const { stock } = context.assumptions;
  const shortened = ([first, last]: readonly [number, number]): [number, number] => [
    first,
    Math.max(first, last - count),
  ];
  return [
    { ...options, year_classes: { ...year_classes, years: year_classes.years && shortened(year_classes.years) } },
    {
      ...context,
      assumptions: {
        ...context.assumptions,
        stock: stock && { ...stock, recruitmentYears: shortened(stock.recruitmentYears) },
      },
    },
  ];
}
