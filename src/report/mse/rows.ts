// A closed loop's measures as one row for each scenario and procedure, and the columns that show them.
import { groupBy } from '../../statistics/groups.js';
import type { LoopResults, Performance } from '../../study/loop/results.js';
import { fixed, percent, signedPercent, significant } from '../shared/numbers.js';

type Figure = Pick<Performance, 'value' | 'mcse'>;

export interface Row {
  readonly scenario: LoopResults['scenarios'][number];
  readonly procedure: LoopResults['scenarios'][number]['procedures'][number];
  of(measure: string): Figure;
}

export interface Shown {
  readonly measure: string;
  readonly title: string;
  /** For a value, and for its error. */
  readonly format: (value: number) => string;
  readonly formatError?: (value: number) => string;
}

export function tonnes(value: number): string {
  return Math.abs(value) >= 10 || Math.abs(value) < 0.005 ? fixed(value) : significant(value, 2);
}

const inWhole = (share: number): string => percent(share, 0);

export const SHOWN = {
  rate: { measure: 'harvest_rate', title: 'tuned rate', format: (rate) => percent(rate, 2) },
  catch: { measure: 'mean_catch_t', title: 'mean catch (t)', format: tonnes },
  forgone: { measure: 'catch_forgone', title: 'forgone', format: percent },
  variation: { measure: 'catch_variation', title: 'variation', format: percent },
  final: { measure: 'final_status', title: 'final status', format: percent },
  lowest: { measure: 'lowest_status', title: 'lowest status', format: percent },
  below50: { measure: 'below_50_final', title: 'ends under 50%', format: inWhole },
  below20: { measure: 'below_20_ever', title: 'ever under 20%', format: inWhole },
  bias: { measure: 'biomass_bias', title: 'bias', format: signedPercent, formatError: percent },
  failed: { measure: 'failed_assessments', title: 'failed', format: percent },
  tags: { measure: 'mean_tags', title: 'tags a year', format: fixed },
} as const satisfies Record<string, Shown>;

export function rowsOf({ scenarios, performance }: LoopResults): Row[] {
  const groups = groupBy(performance, ({ scenario, procedure }) => JSON.stringify([scenario, procedure]));
  return scenarios.flatMap((scenario) =>
    scenario.procedures.map((procedure) => {
      const own = groups.get(JSON.stringify([scenario.name, procedure.name])) ?? [];
      const of = (name: string): Figure => own.find(({ measure }) => measure === name) ?? { value: NaN, mcse: NaN };
      return { scenario, procedure, of };
    }),
  );
}

/** Those that some row has. */
export function present(shown: readonly Shown[], rows: readonly Row[]): Shown[] {
  return shown.filter(({ measure }) => rows.some((row) => !Number.isNaN(row.of(measure).value)));
}

/** Such as "41.2% ± 0.8". An error of nothing is left out. */
export function withError({ format, formatError = format }: Shown, { value, mcse }: Figure): string {
  if (Number.isNaN(value)) return '';
  return mcse > 0 ? `${format(value)} ± ${formatError(mcse).replace('%', '')}` : format(value);
}

export function isAssessed({ procedure }: Row): boolean {
  return procedure.estimator !== undefined && procedure.estimator !== 'truth';
}
