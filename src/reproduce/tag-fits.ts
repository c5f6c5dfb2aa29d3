// Integrated assessments that can be fitted only to their printed totals of tags, with stand-ins for the rest.
import { type EstimateRow, runAssessment } from '../assess/assessment.js';
import { assessmentOf } from '../assess/load.js';
import type { ModelAndData } from '../estimate/integrated/description.js';
import { estimatesAt, fitModel } from '../estimate/integrated/fit.js';
import { Model } from '../estimate/integrated/model.js';
import { withoutLastYears } from '../estimate/integrated/truncate.js';
import { readSettings, refuse } from '../input/settings.js';
import type { Observations } from '../observations/observations.js';
import { sum } from '../statistics/vectors.js';
import type { Comparison, InputCheck, Variant } from './comparison.js';
import type { Inputs } from './paper.js';

interface TagFits {
  readonly observations: Observations;
  /** The file's first integrated model. */
  readonly first: ModelAndData;
  /** The estimates of the estimator with this label. */
  fit(label: string): Fit;
}

interface Fit {
  /** Each is NaN where the fit failed. */
  of(quantity: string, year?: number): Pick<EstimateRow, 'estimate' | 'lower' | 'upper'>;
}

const FAILED = { estimate: NaN, lower: NaN, upper: NaN };

export async function loadTagFits({ files, path }: Inputs, file: string): Promise<TagFits> {
  const settings = await readSettings(files, path(file));
  const { observations, estimators, base } = await assessmentOf(files, settings);
  const lacking = (what: string): never => refuse(settings, ['estimators'], `none ${what}`, 'Keep it in your copy');
  return {
    observations,
    first: base ?? lacking('is the integrated model'),
    fit(label) {
      const estimator = estimators.find((each) => each.label === label) ?? lacking(`has the label "${label}"`);
      const rows = runAssessment({ observations, estimators: [estimator] }).filter(({ status }) => status === 'ok');
      return {
        of: (quantity, year) => rows.find((row) => row.quantity === quantity && row.year === (year ?? null)) ?? FAILED,
      };
    },
  };
}

/** B0 from the data up to `lastYear`. NaN where the fit failed, or the model does not have that year. */
export function b0UpTo(data: ModelAndData, lastYear: number): number {
  const [first, last] = data.description.years;
  if (lastYear < first || lastYear > last) return NaN;
  const model = new Model(withoutLastYears(data, last - lastYear));
  const [{ estimate, status }] = estimatesAt(fitModel(model), model.quantities([{ quantity: 'b0', year: null }]));
  return status === 'ok' ? estimate : NaN;
}

/** The tag tables as they were read, against their printed totals. */
export function tagTotals(
  table: string,
  { releases, recaptures }: Observations,
  printed: { readonly releases: number; readonly recaptures: number },
): InputCheck[] {
  return [
    { table, row: 'fish tagged', published: printed.releases, computed: sum(releases) },
    { table, row: 'fish recaptured', published: printed.recaptures, computed: sum(recaptures.map(sum)) },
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
export function selectivityTests(fits: TagFits, base: number): Variant[] {
  const note = 'How much selectivity matters: each curve that is not fitted here is moved by two years of age.';
  return ['younger', 'older'].map((label) => ({
    row: `B0, ${label} fish selected (t)`,
    base,
    computed: fits.fit(label).of('b0').estimate,
    decimals: 0,
    note,
  }));
}
