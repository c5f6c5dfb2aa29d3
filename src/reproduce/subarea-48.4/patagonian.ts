// The integrated assessment of Patagonian toothfish, as far as its printed inputs go.
import type { ModelAndData } from '../../estimate/integrated/description.js';
import { startingPoint } from '../../estimate/integrated/fit.js';
import { Model } from '../../estimate/integrated/model.js';
import { withoutIdleParameters } from '../../estimate/integrated/truncate.js';
import { equilibriumHarvest } from '../../manage/decision-rule.js';
import { stockReader } from '../../manage/fitted-stock.js';
import { projectionSchema } from '../../manage/options.js';
import type { Comparison } from '../comparison.js';
import type { Inputs, Reproduction } from '../paper.js';
import { loadTagFits, selectivityTests, standIn, tagTotals } from '../tag-fits.js';

const B0 = 955;
const LAST_YEAR = 2021;
/** Of future year classes, from section 11. */
const RECRUITMENT_SIGMA = 1;
const FUTURES = 200;

const TOTALS_ONLY =
  'Patagonian toothfish (Earl and Readdy 2021). The lengths and ages are unpublished. We fit B0 alone to the totals ' +
  'of recaptures, at the printed growth and selectivity. Our recruitment is constant, where the report finds a few ' +
  'very strong year classes in the 1990s and weak ones since.';
const PROFILE =
  "Where the report's likelihood profile of the tags alone is least: the nearest printed figure to our fit.";

export async function patagonianToothfish(inputs: Inputs): Promise<Reproduction> {
  const fits = await loadTagFits(inputs, 'patagonian.yaml');
  const base = fits.fit('base');
  const b0 = base.of('b0').estimate;
  const comparisons = [
    standIn('Table 6', 'B0 (t)', [B0, b0], TOTALS_ONLY),
    standIn('Section 9', 'B0 from the tags alone (t)', [1200, b0], PROFILE),
    standIn('Table 6', 'SSB in 2021 (t)', [616, base.of('ssb', LAST_YEAR).estimate], TOTALS_ONLY),
    standIn('Table 6', 'SSB / B0 in 2021', [0.65, base.of('status', LAST_YEAR).estimate], TOTALS_ONLY, 2),
    ...equilibrium(fits.first),
  ].map((row) => ({ ...row, table: `Patagonian, ${row.table}` }));
  return {
    comparisons,
    inputChecks: tagTotals('Patagonian, Table 3', fits.observations, { releases: 3941, recaptures: 488 }),
    variants: selectivityTests(fits, b0).map((variant) => ({ ...variant, row: `Patagonian ${variant.row}` })),
  };
}

/** The long-run harvest under the decision rule. It does not depend on our fit. */
function equilibrium({ description, observations }: ModelAndData): Comparison[] {
  const atPrintedB0 = withoutIdleParameters({ ...description, recruitment: { ...description.recruitment, b0: B0 } });
  const model = new Model({ description: atPrintedB0, observations });
  const rule = projectionSchema.parse({ recruitment_sigma: RECRUITMENT_SIGMA, simulations: FUTURES });
  const { rate, yieldTonnes } = equilibriumHarvest([stockReader(model, rule)(startingPoint(model))], rule);
  const note =
    `Under the decision rule over ${FUTURES} futures, at the printed B0, growth, selectivity and variation of ` +
    'recruitment. Maturity is assumed, and the report does not say how it ran its simulations.';
  return [
    standIn('Section 12', 'equilibrium F', [0.063, -Math.log1p(-rate)], note, 3),
    standIn('Section 12', 'equilibrium yield (t)', [31, yieldTonnes], note),
  ];
}
