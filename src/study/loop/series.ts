// How a closed loop lays its results out as a batch, so that they are saved, resumed and merged like any study's.
//
// Each procedure has a series for each of YEARLY in each year, and then the two of OVERALL. `truth` holds what happened.
// Under the first three, `estimate` is that of the assessment whose data ended in that year. Under `catch_t` it is the
// limit, and the status is that of any assessment which was to set a new one in that year.
import { type Batch, type Result, resultAt } from '../run/batch.js';
import type { Series } from '../score/results.js';

export const ASSESSED = ['status', 'ssb', 'vulnerable_biomass'] as const;
export const YEARLY = [...ASSESSED, 'catch_t', 'tags'] as const;
/** The mean catch of the same rule when it is given the truth; and any tuned rate, with its error as `se`. */
export const OVERALL = ['catch_with_truth_t', 'harvest_rate'] as const;
export const NOT_ASSESSED = 'not_assessed';

/** One procedure in one replicate. */
export type Path = Readonly<
  Record<(typeof YEARLY)[number], readonly Result[]> & Record<(typeof OVERALL)[number], Result>
>;

export function loopSeries(procedures: readonly { readonly name: string }[], years: readonly number[]): Series[] {
  return procedures.flatMap(({ name: estimator }) => [
    ...YEARLY.flatMap((quantity) => years.map((year) => ({ estimator, quantity, year }))),
    ...OVERALL.map((quantity) => ({ estimator, quantity, year: null })),
  ]);
}

export function layoutOf(series: readonly Series[]): { procedures: string[]; years: number[] } {
  const [{ estimator, quantity }] = series;
  return {
    procedures: [...new Set(series.map((each) => each.estimator))],
    years: series.flatMap((each) =>
      each.estimator === estimator && each.quantity === quantity ? Number(each.year) : [],
    ),
  };
}

/** A path's results in the order of `loopSeries`. */
export function resultsAlong(path: Path): Result[] {
  return [...YEARLY.flatMap((quantity) => path[quantity]), ...OVERALL.map((quantity) => path[quantity])];
}

/** Of a batch's `index`th replicate, under its `procedure`th procedure, where a run has `years` years. */
export function pathAt(batch: Batch, index: number, procedure: number, years: number): Path {
  let at = procedure * (YEARLY.length * years + OVERALL.length);
  const next = (): Result => resultAt(batch, index, at++);
  return Object.fromEntries([
    ...YEARLY.map((quantity) => [quantity, Array.from({ length: years }, next)]),
    ...OVERALL.map((quantity) => [quantity, next()]),
  ]) as Path;
}
