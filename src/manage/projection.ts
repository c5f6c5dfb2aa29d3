import type { StockWithPast } from '../biology/single-area/stock.js';
import { mean, quantileOfSorted, tabulate } from '../statistics/vectors.js';
import { type Outcome, catchLimit, equilibriumHarvest, judge, underCatch } from './decision-rule.js';
import { drawFutures } from './futures.js';
import type { ProjectionOptions } from './options.js';

/** The median and the 2.5% and 97.5% quantiles, over the simulations. */
export interface Band {
  readonly median: number;
  readonly lower: number;
  readonly upper: number;
}

export interface ProjectedYear {
  readonly year: number;
  readonly ssb: Band;
  readonly status: Band;
}

export interface ProjectedCatch extends Omit<Outcome, 'margin'> {
  readonly catchTonnes: number;
  /** Less than `catchTonnes` where the stock cannot always yield it. */
  readonly meanTakenTonnes: number;
  readonly meetsRule: boolean;
  readonly years: readonly ProjectedYear[];
}

export interface Projection {
  readonly options: ProjectionOptions;
  /** 0 where even no fishing fails the rule, and Infinity where no catch does. */
  readonly catchLimitTonnes: number;
  readonly equilibrium: { readonly rate: number; readonly yieldTonnes: number };
  readonly past: readonly ProjectedYear[];
  /** The limit first, where it is finite, and then those asked for. */
  readonly catches: readonly ProjectedCatch[];
}

/** The future of a point fit, or of a posterior's draws, from the year after `lastYear`. */
export function project(stocks: readonly StockWithPast[], lastYear: number, options: ProjectionOptions): Projection {
  const futures = drawFutures(stocks, options);
  const b0s = futures.map(({ stock }) => stock.b0);
  const catchLimitTonnes = catchLimit(futures, options);

  function projectCatch(catchTonnes: number): ProjectedCatch {
    const paths = underCatch(futures, catchTonnes);
    const { margin, ...outcome } = judge(paths, options);
    const statuses = paths.map(({ status }) => status);
    const meanTakenTonnes = mean(paths.map((path) => mean(path.catchTonnes)));
    return {
      catchTonnes,
      meanTakenTonnes,
      ...outcome,
      meetsRule: margin >= 0,
      years: yearsOf(statuses, b0s, lastYear + 1),
    };
  }

  const pastStatuses = stocks.map(({ pastSsb, b0 }) => pastSsb.map((ssb) => ssb / b0));
  const firstYear = lastYear + 1 - pastStatuses[0].length;
  return {
    options,
    catchLimitTonnes,
    equilibrium: equilibriumHarvest(stocks, options),
    past: yearsOf(
      pastStatuses,
      stocks.map(({ b0 }) => b0),
      firstYear,
    ),
    catches: [...new Set([catchLimitTonnes, ...options.catches_t])].filter(Number.isFinite).map(projectCatch),
  };
}

function yearsOf(statuses: readonly (readonly number[])[], b0s: readonly number[], firstYear: number): ProjectedYear[] {
  return tabulate(statuses[0].length, (index) => ({
    year: firstYear + index,
    ssb: bandOf(statuses.map((status, path) => status[index] * b0s[path])),
    status: bandOf(statuses.map((status) => status[index])),
  }));
}

function bandOf(values: readonly number[]): Band {
  const sorted = Float64Array.from(values).sort();
  const [lower, median, upper] = [0.025, 0.5, 0.975].map((probability) => quantileOfSorted(sorted, probability));
  return { median, lower, upper };
}
