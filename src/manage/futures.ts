import { type Harvest, Population } from '../biology/single-area/population.js';
import type { Stock } from '../biology/single-area/stock.js';
import { lognormalMultiplier } from '../random/normal.js';
import { randomAt } from '../random/philox.js';
import { tabulate } from '../statistics/vectors.js';
import type { Rule } from './options.js';

/** Far from the streams of the operating models. */
const STREAMS = { future: 0x5046, assumed: 0x5041 };

/** One simulated future: a stock, and the strengths of the year classes to come. */
export interface Future {
  readonly stock: Stock;
  readonly population: Population;
  readonly strengths: readonly number[];
}

/** One value for each projected year. */
export interface Path {
  readonly status: readonly number[];
  readonly catchTonnes: readonly number[];
}

/**
 * The futures, spread evenly over `stocks`. Their random numbers depend on the seed and the simulation's number alone,
 * so every catch that is tried, and every stock, meets the same years of good and bad recruitment.
 */
export function drawFutures(stocks: readonly Stock[], rule: Rule, years = rule.years): Future[] {
  const populations: Population[] = [];
  return tabulate(rule.simulations, (simulation) => {
    const chosen = Math.floor((simulation * stocks.length) / rule.simulations);
    const stock = stocks[chosen];
    const population = (populations[chosen] ??= new Population(stock.cycle));
    const strengthsAt = (stream: number, length: number): number[] => {
      const random = randomAt(rule.seed, simulation, stream);
      const past = stock.strengths?.length ? stock.strengths : [1];
      return tabulate(length, () =>
        rule.recruitment === 'lognormal'
          ? lognormalMultiplier(random, rule.recruitment_sigma)
          : past[Math.floor(random() * past.length)],
      );
    };
    // The youngest age is still empty, and the plus group is no one year class.
    const assumed = [1, ...strengthsAt(STREAMS.assumed, Math.min(stock.assumedYearClasses ?? 0, population.ages - 2))];
    const numbers = stock.numbers.map((fish, index) => fish * (assumed[index % population.ages] ?? 1));
    return { stock: { ...stock, numbers }, population, strengths: strengthsAt(STREAMS.future, years) };
  });
}

export function follow({ stock, population, strengths }: Future, harvest: Harvest): Path {
  const [status, catchTonnes]: number[][] = [[], []];
  population.start(stock);
  for (const strength of strengths) {
    population.recruit(strength);
    population.fish(harvest);
    population.age();
    status.push(population.ssb / stock.b0);
    catchTonnes.push(population.catchTonnes);
  }
  return { status, catchTonnes };
}
