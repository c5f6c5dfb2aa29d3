// Integrated assessments that can be fitted only to their printed totals of tags, with stand-ins for the rest.
import { type EstimateRow, assessmentOf, runAssessment } from '../assess/assessment.js';
import { assumptionsOf } from '../assess/assumptions.js';
import { assessmentSchema } from '../assess/schema.js';
import { Model } from '../estimate/integrated/model.js';
import { describeModel } from '../estimate/integrated/options/describe.js';
import type { Options } from '../estimate/integrated/options/schema.js';
import { readSettings, refuse, validate } from '../input/settings.js';
import type { Observations } from '../observations/observations.js';
import { sum } from '../statistics/vectors.js';
import type { Comparison } from './comparison.js';
import type { Inputs } from './paper.js';

interface TagFits {
  readonly observations: Observations;
  /** The estimates of the estimator with this label; with `lastYear`, as if fishing had stopped after it. */
  fit(label: string, lastYear?: number): Fit;
  /** That estimator's model with B0 held at a given value, and so with nothing left to fit. */
  modelAt(label: string, b0Tonnes: number): Model;
}

interface Fit {
  /** Each is NaN where the fit failed. */
  of(quantity: string, year?: number): Pick<EstimateRow, 'estimate' | 'lower' | 'upper'>;
}

const FAILED = { estimate: NaN, lower: NaN, upper: NaN };

export async function loadTagFits({ files, path }: Inputs, file: string): Promise<TagFits> {
  const settings = await readSettings(files, path(file));
  const assessment = await assessmentOf(files, settings);
  const { estimators: choices, assumptions } = validate(settings, assessmentSchema);
  const indexOf = (label: string): number => {
    const index = choices.findIndex((each) => each.label === label && each.method === 'integrated');
    if (index >= 0) return index;
    const message = `no integrated estimator has the label "${label}"`;
    return refuse(settings, ['estimators'], message, 'Keep every label in your copy');
  };
  return {
    observations: assessment.observations,
    modelAt(label, b0_t) {
      const { observations } = assessment;
      const options = { ...(choices[indexOf(label)].options as Options), b0_t };
      const context = { years: observations.years, recaptureYears: [], assumptions: assumptionsOf(assumptions) };
      return new Model({ description: describeModel(options, context, observations), observations });
    },
    fit(label, lastYear = Infinity) {
      const estimator = assessment.estimators[indexOf(label)];
      const observations = unfishedAfter(assessment.observations, lastYear);
      const rows = runAssessment({ ...assessment, observations, estimators: [estimator] }).filter(
        ({ status }) => status === 'ok',
      );
      return {
        of: (quantity, year) => rows.find((row) => row.quantity === quantity && row.year === (year ?? null)) ?? FAILED,
      };
    },
  };
}

/** Recaptures are fitted only in years with a catch, so this leaves the later ones out. */
function unfishedAfter(observations: Observations, lastYear: number): Observations {
  const upTo = (values: readonly number[]): number[] =>
    values.map((value, index) => (observations.years[index] > lastYear ? 0 : value));
  return {
    ...observations,
    catchTonnes: upTo(observations.catchTonnes),
    releases: upTo(observations.releases),
    fisheries: observations.fisheries?.map(({ name, catchTonnes }) => ({ name, catchTonnes: upTo(catchTonnes) })),
  };
}

/** The tag tables as they were read, against their printed totals. */
export function tagTotals(
  table: string,
  { releases, recaptures }: Observations,
  printed: { readonly releases: number; readonly recaptures: number },
): Comparison[] {
  return [
    { table, row: 'fish tagged', published: printed.releases, computed: sum(releases), decimals: 0 },
    { table, row: 'fish recaptured', published: printed.recaptures, computed: sum(recaptures.map(sum)), decimals: 0 },
  ];
}

export function standIn(
  table: string,
  row: string,
  [published, computed]: readonly [number, number],
  note: string,
  decimals = 0,
): Comparison {
  return { table, row, published, computed, decimals, note, inputsUnpublished: true };
}

/** B0 with every assumed selectivity moved either way. */
export function selectivityTests(fits: TagFits, table: string, published: number): Comparison[] {
  const note = 'How much selectivity matters: each curve that is not fitted here is moved by two years of age.';
  return ['younger', 'older'].map((label) =>
    standIn(table, `B0, ${label} fish selected (t)`, [published, fits.fit(label).of('b0').estimate], note),
  );
}
