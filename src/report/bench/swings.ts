// The last year's bias can hide the others', as when a closure turns an overestimate into an underestimate.
import { flatGroup, greatest, least, sort } from 'd3';
import type { StudyResults, Summary } from '../../study/score/results.js';
import { fixed, signedPercent } from '../shared/numbers.js';
import { namedLevels } from './factor-names.js';
import { MOST_ESTIMATORS_NAMED, listed, quantityName } from './words.js';

/** The extremes of many years are compared, so each is first moved this many Monte Carlo errors toward the other. */
const MARGIN = 3;
const LEAST_SWING = 0.05;

/** The years of one series in which its bias is highest and lowest, in order. */
interface Swing {
  readonly from: Summary;
  readonly to: Summary;
  readonly size: number;
}

/** A sentence on the biases that change over the years; nothing if none does. */
export function yearsFinding(
  { summary, factors, scenarios }: Pick<StudyResults, 'summary' | 'factors' | 'scenarios'>,
  leads: readonly Summary[],
): string | undefined {
  const swings = sort(swingsOf(summary, leads), ({ size }) => -size);
  if (swings.length === 0) return undefined;
  const isOneQuantity = leads.every(({ quantity }) => quantity === leads[0].quantity);
  const clause = ({ from, to }: Swing): string =>
    `from ${dated(from)} to ${dated(to)} for ${from.estimator}${isOneQuantity ? '' : `’s ${quantityName(from.quantity)}`}`;
  const widest = scenarios.find(({ name }) => name === swings[0].from.scenario);
  if (scenarios.length === 1 || !widest)
    return `The bias changes over the years: ${listed(swings.slice(0, MOST_ESTIMATORS_NAMED).map(clause))}.`;
  const changing = new Set(swings.map(({ from }) => from.scenario)).size;
  return (
    `In ${fixed(changing)} of the ${fixed(scenarios.length)} scenarios the bias changes over the years. ` +
    `The largest change is ${clause(swings[0])} (${namedLevels(factors, widest).join(', ')}).`
  );
}

function swingsOf(summary: readonly Summary[], leads: readonly Summary[]): Swing[] {
  const keyOf = ({ scenario, estimator, quantity }: Summary): string => JSON.stringify([scenario, estimator, quantity]);
  const leading = new Set(leads.map(keyOf));
  const atLeast = (row: Summary): number => row.rel_bias - MARGIN * row.rel_bias_mcse;
  const atMost = (row: Summary): number => row.rel_bias + MARGIN * row.rel_bias_mcse;
  const usable = summary.filter((row) => row.n > 1 && leading.has(keyOf(row)));
  return flatGroup(usable, keyOf).flatMap(([, rows]) => {
    const [high, low] = [greatest(rows, atLeast), least(rows, atMost)];
    if (!high || !low || atLeast(high) - atMost(low) < LEAST_SWING) return [];
    const [from, to] = sort([high, low], ({ year }) => year);
    return { from, to, size: high.rel_bias - low.rel_bias };
  });
}

function dated({ rel_bias, year, n, n_failed }: Summary): string {
  const basis = n_failed > 0 ? ` (when ${fixed(n_failed)} of ${fixed(n + n_failed)} replicates failed)` : '';
  return `${signedPercent(rel_bias)} in ${year}${basis}`;
}
