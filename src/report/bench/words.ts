// A study's results in words.
import { greatest, group, least } from 'd3';
import { type Series, type StudyResults, type Summary, headlines } from '../../study/score/results.js';
import { fixed, percent, signedPercent } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { byInfluence, influenceOf } from './factors.js';

/** Error bands reach this many Monte Carlo errors each way, and a bias within them is not called one. */
export const ERRORS = 2;

/** The quantity that every built-in estimator gives, and so the one on which they are compared. */
const COMMON_QUANTITY = 'vulnerable_biomass';
export const MOST_ESTIMATORS_NAMED = 4;

const QUANTITY_NAMES = new Map([
  ['b0', 'B0'],
  ['ssb', 'spawning biomass'],
  ['status', 'stock status'],
  ['msy', 'MSY'],
  ['msy_level', 'MSY level'],
]);

export function quantityName(quantity: string): string {
  return QUANTITY_NAMES.get(quantity) ?? quantity.replaceAll('_', ' ');
}

export function targetName({ quantity, year }: Pick<Series, 'quantity' | 'year'>): string {
  return year === null ? quantityName(quantity) : `${quantityName(quantity)} in ${year}`;
}

/** One row for each scenario and estimator: its last vulnerable biomass, or else the first quantity that it gives. */
export function leadRows(summary: readonly Summary[]): Summary[] {
  const byEstimator = group(headlines(summary), ({ scenario, estimator }) => JSON.stringify([scenario, estimator]));
  return [...byEstimator.values()].map((rows) => rows.find(({ quantity }) => quantity === COMMON_QUANTITY) ?? rows[0]);
}

/** What these rows estimate, as far as they have it in common. */
export function commonTarget(rows: readonly Series[]): string {
  const quantities = [...new Set(rows.map(({ quantity }) => quantity))];
  const isOneTarget = quantities.length === 1 && rows.every(({ year }) => year === rows[0].year);
  return isOneTarget ? targetName(rows[0]) : `${listed(quantities.map(quantityName), 'or')} in the last year`;
}

/** The bias of each estimator in one scenario, in a sentence. */
export function scenarioFinding(leads: readonly Summary[]): string {
  const clauses = leads.slice(0, MOST_ESTIMATORS_NAMED).map((row) => `${row.estimator} ${verdict(row)}`);
  const how = leads.some(({ n }) => n > 1) ? 'on average ' : '';
  return `For ${commonTarget(leads)}, ${how}${listed(clauses)}${othersNote(leads.length)}.`;
}

function verdict({ n, n_failed, rel_bias: bias, rel_bias_mcse: error }: Summary): string {
  if (n === 0) return 'gave no usable estimate';
  const basis = n_failed > 0 ? ` in the ${fixed(n)} of ${fixed(n + n_failed)} replicates where it worked` : '';
  if (n === 1) return `is off by ${signedPercent(bias)} in its one usable replicate`;
  const isClear = Math.abs(bias) > ERRORS * error && /[1-9]/.test(percent(bias));
  if (!isClear) return `shows no clear bias (${signedPercent(bias)} ± ${percent(error)})${basis}`;
  return `is ${percent(Math.abs(bias))} too ${bias < 0 ? 'low' : 'high'}${basis}`;
}

/** The range of each estimator's bias over the scenarios, and the factor that moves it most, in a sentence. */
export function gridFinding(results: StudyResults, leads: readonly Summary[]): string {
  const byEstimator = [...group(leads, ({ estimator }) => estimator)];
  const clauses = byEstimator.slice(0, MOST_ESTIMATORS_NAMED).map(([estimator, rows]) => {
    const [lowest, highest] = [least, greatest].map((pick) => pick(rows, ({ rel_bias }) => rel_bias)?.rel_bias);
    if (lowest === undefined || highest === undefined) return `unknown for ${estimator}, which always failed`;
    const [from, to] = [lowest, highest].map((bias) => signedPercent(bias));
    return from === to ? `${from} for ${estimator}` : `from ${from} to ${to} for ${estimator}`;
  });
  const [first, second] = byInfluence(results, leads);
  const isClear = second !== undefined && influenceOf(results, leads, first) > influenceOf(results, leads, second);
  const strongest = isClear && results.factors[first];
  const opening = `Over ${counted(results.scenarios.length, 'scenario')}, the bias in ${commonTarget(leads)} is`;
  const closing = strongest ? `; the factor that moves it most is ${strongest.name}` : '';
  return `${opening} ${listed(clauses)}${othersNote(byEstimator.length)}${closing}.`;
}

function othersNote(estimators: number): string {
  const others = estimators - MOST_ESTIMATORS_NAMED;
  return others > 0 ? ` (with ${counted(others, 'more estimator')} below)` : '';
}

export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}
