// What a study's measures leave out, other than failures, in the same words for the terminal and the report.
import { sum } from '../../statistics/vectors.js';
import type { StudyResults, Summary } from '../../study/score/results.js';
import { fixed } from '../shared/numbers.js';
import { counted, firstFew } from '../shared/phrases.js';

const MOST_NAMED = 5;

/** Nothing unless the study is unfinished. */
export function missingReplicatesText({
  manifest: { missing },
  scenarios,
}: Pick<StudyResults, 'manifest' | 'scenarios'>): string | undefined {
  if (!missing) return undefined;
  const saved = sum(scenarios.map(({ replicates }) => replicates));
  const absent = sum(missing.map(({ first, last }) => last - first + 1));
  const isGrid = scenarios.length > 1;
  const ranges = missing.map(
    ({ scenario, first, last }) => `${first}${last > first ? ` to ${last}` : ''}${isGrid ? ` of "${scenario}"` : ''}`,
  );
  const hasEmpty = scenarios.some(({ replicates }) => replicates === 0);
  return (
    `The study is unfinished: ${fixed(saved)} of ${counted(saved + absent, 'replicate')} ${saved === 1 ? 'was' : 'were'} ` +
    `saved and scored. Missing: ${firstFew(ranges, MOST_NAMED)}.` +
    (hasEmpty ? " Some scenarios have none, so a factor's levels may not be compared like with like." : '')
  );
}

/** Nothing if every usable estimate in `rows` has an interval. */
export function missingIntervalsText(rows: readonly Summary[]): string | undefined {
  const estimators = new Set(rows.filter((row) => row.n_no_interval > 0).map(({ estimator }) => estimator));
  if (estimators.size === 0) return undefined;
  const counts = [...estimators].map((estimator) => {
    const own = rows.filter((row) => row.estimator === estimator);
    return `${fixed(sum(own.map((row) => row.n_no_interval)))} of ${fixed(sum(own.map(({ n }) => n)))} for ${estimator}`;
  });
  return `Coverage leaves out the usable estimates that have no interval: ${firstFew(counts, MOST_NAMED)}.`;
}
