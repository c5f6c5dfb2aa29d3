// An integrated model's results in sentences and columns, for the terminal and the report alike.
import type { ModelResults } from '../../../assess/analyse.js';
import type { EstimateRow } from '../../../assess/assessment.js';
import type { BaseModel } from '../../../assess/base-model.js';
import type { Profile } from '../../../estimate/integrated/analyses/profile.js';
import type { Restart } from '../../../estimate/integrated/analyses/restarts.js';
import type { Retrospective } from '../../../estimate/integrated/analyses/retrospective.js';
import { CONVERGENCE } from '../../../inference/minimise.js';
import { toFigures } from '../../../statistics/scalars.js';
import { fixed, signedPercent, significant } from '../../shared/numbers.js';
import { counted, firstFew } from '../../shared/phrases.js';
import { type TextColumn, printable } from '../../shared/text-table.js';
import { type Component, cohortNames, componentsOf } from './components.js';
import { parameterRecords, weightOf } from './records.js';

const MOST_NAMED = 4;
const TITLES = new Map([
  ['b0', 'B0 (t)'],
  ['ssb', 'SSB (t)'],
  ['status', 'SSB / B0'],
  ['vulnerable_biomass', 'Vulnerable biomass (t)'],
  ['year_class_strength', 'Year-class strength'],
  ['harvest_rate', 'Harvest rate'],
  ['catch_limit', 'Catch limit (t)'],
]);

export function shortTitle(quantity: string): string {
  return TITLES.get(quantity) ?? quantity;
}

export function someOf(names: readonly string[]): string {
  return firstFew(names, MOST_NAMED);
}

/** The last row of each estimator and quantity. */
export function latestRows(rows: readonly EstimateRow[]): EstimateRow[] {
  return [...new Map(rows.map((row) => [JSON.stringify([row.estimator, row.quantity]), row])).values()];
}

/** Without the columns that would be the same, or empty, in every row. */
export function latestColumns(rows: readonly EstimateRow[]): TextColumn<EstimateRow>[] {
  const numeric = (title: string, key: 'estimate' | 'se' | 'lower' | 'upper'): TextColumn<EstimateRow> => ({
    title,
    cell: (row) => fixed(row[key], significant(row.estimate, 3).split('.')[1]?.length ?? 0),
  });
  const columns: (TextColumn<EstimateRow> | false)[] = [
    rows.some(({ estimator }) => estimator !== rows[0].estimator) && {
      title: 'estimator',
      cell: ({ estimator }) => estimator,
      align: 'left',
    },
    { title: '', cell: ({ quantity }) => shortTitle(quantity), align: 'left' },
    { title: 'year', cell: ({ year }) => String(year ?? '') },
    numeric('estimate', 'estimate'),
    ...(rows.some(({ se }) => !Number.isNaN(se))
      ? [numeric('se', 'se'), numeric('lower 95%', 'lower'), numeric('upper 95%', 'upper')]
      : []),
    { title: 'status', cell: ({ status }) => status, align: 'left' },
  ];
  return columns.filter((column) => column !== false);
}

/** Whether the fit can be trusted, and on what grounds. */
export function verdict({ model, fit }: ModelResults): string {
  const size = counted(model.parameters.list.filter(({ lower, upper }) => lower < upper).length, 'parameter');
  if (!fit) return `Not fitted: evaluated at the values given for its ${size}.`;
  const gradient = `largest gradient ${fit.largestGradient.toExponential(1)} (limit ${CONVERGENCE.gradient})`;
  const hessian = `Hessian ${fit.verdict === 'singular_hessian' || !fit.covariance ? 'not ' : ''}positive definite`;
  const opening = fit.status === 'ok' ? 'Converged' : `Do not use this fit (${fit.status})`;
  return `${opening}: ${size}, ${gradient}, ${hessian}.`;
}

export function fitRemarks(results: ModelResults): string[] {
  const { base, fit } = results;
  const bounded = parameterRecords(results).flatMap(({ parameter, at_bound }) => (at_bound ? [parameter] : []));
  return [
    bounded.length > 0 && `On a bound: ${someOf(bounded)}.`,
    fit?.status === 'ok' &&
      fit.verdict === 'singular_hessian' &&
      'The data do not determine some combination of parameters. They bound B0 all the same.',
    fit?.profile && 'The intervals follow the likelihood profile of B0.',
    base.reweighting &&
      (fit ? `Reweighted ${counted(fit.rounds.length - 1, 'time')}.` : 'Reweighted once, at these values.'),
  ].filter((remark) => typeof remark === 'string');
}

/** The components of the objective, and their total. */
export function objectiveRows(results: ModelResults): Component[] {
  const { model, point } = results;
  const total = { name: 'total', value: model.objective.value(point), terms: [] };
  return [...componentsOf(model.terms(point), cohortNames(results)), total];
}

export function objectiveColumns({ model }: ModelResults): TextColumn<Component>[] {
  const weightText = ({ terms }: Component): string => {
    const weights = model.recorded.series
      .filter(({ name }) => terms.some((term) => term.name === name))
      .map((series) => weightOf(series, model.inputs.weights[series.name]));
    if (weights.length === 0) return '';
    const values = weights.map(({ value }) => value);
    const ends = new Set([Math.min(...values), Math.max(...values)].map((value) => toFigures(value, 3)));
    return `${weights[0].weight} ${[...ends].join(' to ')}`;
  };
  return [
    { title: 'component', cell: ({ name }) => name, align: 'left' },
    { title: 'objective', cell: ({ value }) => fixed(value, 3) },
    { title: 'weight', cell: weightText, align: 'left' },
  ];
}

export function restartSentence({ restarts = [], restarted }: ModelResults): string {
  const outcomes: [Restart['outcome'], string][] = [
    ['better', 'found a lower one'],
    ['worse', 'ended at a higher one'],
    ['not_converged', 'did not converge'],
  ];
  const countOf = (wanted: string): number => restarts.filter(({ outcome }) => outcome === wanted).length;
  const others = outcomes.flatMap(([outcome, words]) =>
    countOf(outcome) > 0 ? [`, ${countOf(outcome)} ${words}`] : [],
  );
  const closing = restarted ? ' The results are those of the best restart.' : '';
  return `Of ${counted(restarts.length, 'restart')}, ${countOf('same')} reached the first fit's objective${others.join('')}.${closing}`;
}

export function profileSentence({ parameter, lower, upper, points }: Profile): string {
  const ends = [points[0], points[points.length - 1]].map(({ value }) => significant(value, 3));
  const from = Number.isNaN(lower) ? `${ends[0]} or less` : significant(lower, 3);
  const to = Number.isNaN(upper) ? `${ends[1]} or more` : significant(upper, 3);
  return `The profile of ${parameter} gives a 95% interval of ${from} to ${to}.`;
}

export function rhoColumns({ peels }: Retrospective): TextColumn<Retrospective['rho'][number]>[] {
  return [
    { title: '', cell: ({ quantity }) => shortTitle(quantity).replace(' (t)', ''), align: 'left' },
    { title: "Mohn's rho", cell: ({ rho }) => signedPercent(rho) },
    { title: 'fits used', cell: (row) => `${row.peels} of ${peels.length - 1}` },
  ];
}

/** The blocks of a Casal2 configuration that take no part here: a line for each kind, with their labels. */
export function ignoredLines({ ignored = [] }: BaseModel): string[] {
  const labels = new Map<string, string[]>();
  for (const { field = '', reason } of ignored) {
    const [kind, ...label] = field.split(' ');
    const opening = `Ignored, since ${reason}: ${kind}`;
    labels.set(opening, [...(labels.get(opening) ?? []), label.join(' ')]);
  }
  return [...labels].map(([opening, all]) => printable(`${opening} ${all.filter(Boolean).join(', ')}`.trim()));
}
