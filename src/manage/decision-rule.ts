import type { z } from 'zod';
import { Population } from '../biology/single-area/population.js';
import { type Stock, fisheriesOf } from '../biology/single-area/stock.js';
import { lastInside } from '../statistics/line-search.js';
import { mean, quantileOfSorted, shares } from '../statistics/vectors.js';
import { type Future, type Path, drawFutures, follow } from './futures.js';
import { type Rule, catchLimitSettings, ruleFields } from './options.js';
import { type Extremes, quickProjector } from './quick-projection.js';

/** Of the search for a catch, as a share of B0, and for a harvest rate. */
const TOLERANCE = 1e-6;
/** The search starts at this share of B0, or this harvest rate, and doubles up to the last. */
const [FIRST_GUESS, LAST_GUESS] = [1 / 32, 4];

/** How a set of futures stands against the two parts of the rule. */
export interface Outcome {
  readonly medianFinalStatus: number;
  /** The share of futures in which SSB is ever below the limit. */
  readonly risk: number;
  /** At least 0 where the rule is met. Unlike the risk, it changes with the catch without jumps. */
  readonly margin: number;
  /** The part of the rule that is nearer to failing. */
  readonly binding: 'escapement' | 'depletion';
}

export function judge(paths: readonly Path[], rule: Rule): Outcome {
  const finals = Float64Array.from(paths, ({ status }) => status[status.length - 1]);
  return outcomeOf({ finals, lowest: Float64Array.from(paths, ({ status }) => Math.min(...status)) }, rule);
}

function outcomeOf({ finals, lowest }: Extremes, rule: Rule): Outcome {
  finals.sort();
  lowest.sort();
  const medianFinalStatus = quantileOfSorted(finals, 0.5);
  const depletedAllowed = Math.floor(rule.max_risk * lowest.length * (1 + Number.EPSILON));
  const [escapement, depletion] = [medianFinalStatus - rule.target_status, lowest[depletedAllowed] - rule.limit_status];
  return {
    medianFinalStatus,
    risk: lowest.filter((status) => status < rule.limit_status).length / lowest.length,
    margin: Math.min(escapement, depletion),
    binding: escapement <= depletion ? 'escapement' : 'depletion',
  };
}

export function underCatch(futures: readonly Future[], tonnes: number): Path[] {
  return futures.map((future) => {
    const fisheries = fisheriesOf(future.stock.cycle);
    return follow(future, (fishery, vulnerable) => (tonnes * fisheries[fishery].catchShare) / vulnerable);
  });
}

/**
 * The largest constant catch that meets the rule. It is 0 where even no fishing fails, and Infinity where no catch
 * does, as when the fishery cannot reach enough of the spawners.
 */
export function catchLimit(futures: readonly Future[], rule: Rule): number {
  const b0 = mean(futures.map(({ stock }) => stock.b0));
  return b0 * largestAllowed((share) => judge(underCatch(futures, share * b0), rule).margin);
}

/** The catch limit of any stock whose past year classes are taken as known. All stocks meet the same futures. */
export function limitFinder(
  settings: true | z.output<typeof catchLimitSettings>,
  usualSigma?: number,
): (stock: Stock) => number {
  const chosen = settings === true ? catchLimitSettings.parse({}) : settings;
  const recruitment_sigma = ruleFields.recruitment_sigma.parse(chosen.recruitment_sigma ?? usualSigma);
  const rule: Rule = { ...chosen, recruitment: 'lognormal', recruitment_sigma };
  let drawn: Future['strengths'][] | undefined;
  let projector: ReturnType<typeof quickProjector> | undefined;
  return (stock) => {
    drawn ??= drawFutures([stock], rule).map(({ strengths }) => strengths);
    const quickly = (projector ??= quickProjector(drawn))(stock);
    if (quickly) return stock.b0 * largestAllowed((share) => outcomeOf(quickly(share * stock.b0), rule).margin);
    const population = new Population(stock.cycle);
    return catchLimit(
      drawn.map((strengths) => ({ stock, population, strengths })),
      rule,
    );
  };
}

/**
 * The largest constant harvest rate that meets the rule in the long run, and its mean yield. Each future starts from
 * the equilibrium at that rate, runs for `rule.years` to take on the variation of recruitment, and is judged on as many
 * years again. The rate is the sum over fisheries, which keep the ratios that give their catch shares at present.
 */
export function equilibriumHarvest(stocks: readonly Stock[], rule: Rule): { rate: number; yieldTonnes: number } {
  const futures = drawFutures(stocks, rule, 2 * rule.years);
  const patterns = futures.map(effortPattern);
  const underRate = (rate: number): Path[] =>
    futures.map((future, index) => {
      const rates = patterns[index].map((share) => share * rate);
      const { status, catchTonnes } = follow(atEquilibrium(future, rates), (fishery) => rates[fishery]);
      return { status: status.slice(rule.years), catchTonnes: catchTonnes.slice(rule.years) };
    });
  const rate = largestAllowed((tried) => judge(underRate(tried), rule).margin);
  const yieldTonnes = rate < Infinity ? mean(underRate(rate).map(({ catchTonnes }) => mean(catchTonnes))) : NaN;
  return { rate, yieldTonnes };
}

function effortPattern({ stock, population }: Future): number[] {
  population.start(stock);
  population.recruit(1);
  population.fish(() => 0);
  return shares(
    fisheriesOf(stock.cycle).map(({ catchShare }, fishery) => catchShare / population.vulnerableTonnes[fishery] || 0),
  );
}

function atEquilibrium(future: Future, rates: readonly number[]): Future {
  const { b0, cycle, pendingSsb } = future.stock;
  const { ssb, numbers } = future.population.equilibrium(rates);
  const stock = { cycle, b0, numbers: numbers.map((fish) => fish * b0), pendingSsb: pendingSsb.map(() => ssb * b0) };
  return { ...future, stock };
}

function largestAllowed(marginAt: (x: number) => number): number {
  const known = new Map<number, number>();
  const margin = (x: number): number => {
    const value = known.get(x) ?? marginAt(x);
    known.set(x, value);
    return value;
  };
  let [inside, outside] = [0, FIRST_GUESS];
  while (margin(outside) >= 0) {
    if (outside >= LAST_GUESS) return Infinity;
    [inside, outside] = [outside, 2 * outside];
  }
  if (Number.isNaN(margin(inside))) return NaN;
  return margin(inside) < 0 ? 0 : lastInside(margin, inside, outside, TOLERANCE);
}
